"""Random transfers on either bus, at any legal timing. None of them insists on an answer."""

from dataclasses import replace

from ledbench.check.bus_checkers import SHORT_START_HZ
from ledmodels.base.bus_timing import I2cTiming, SpiTiming
from rtl.common.chips import bits_of, facts


def _at_least(rng, limit, slack):
    return limit if rng.random() < 0.5 else limit + rng.randrange(slack)


class I2cTraffic:
    def __init__(self, bench, rng, clk_hz):
        self._bench, self._rng, self._i2c = bench, rng, bench.i2c
        self._short_starts = bench.chip.buses.short_start and clk_hz >= SHORT_START_HZ
        self._hold_after_short_start = 20 if clk_hz < 30_000_000 else 0  # lm2755-rulings.md

    @property
    def _address(self):
        return self._bench.wiring.address << 1

    @property
    def write_lands_ns(self):
        """From the call of `write` to when its first byte is taken."""
        return self._i2c.timing.start_hold + 26 * self._i2c.timing.bit + 400

    def retime(self):
        rng = self._rng
        slack = rng.choice([100, 100, 1_500, 9_000])
        low = _at_least(rng, rng.choice([1_300, 1_900]), slack)
        high = _at_least(rng, max(600, 2_500 - low), slack)
        shortest = facts(self._bench).data_hold_ns
        hold = rng.choice([shortest, low - 100, rng.randint(shortest, 900)])
        times = [_at_least(rng, limit, slack) for limit in (600, 600, 600, 1_300)]
        self._i2c.timing = I2cTiming(low, high, hold, *times)
        self._i2c.spikes = rng.choice([None, "scl", "sda"]) if hold < 600 else None
        if self._short_starts and not self._i2c.spikes and rng.random() < 0.5:
            hold = max(hold, self._hold_after_short_start)
            self._i2c.timing = I2cTiming(low, high, hold, 100, times[1], 100, times[3])

    async def write(self, register, *data):
        await self._send(self._address, register, *data)
        await self._i2c.stop()

    async def read(self, register, count):
        if self._rng.random() < 0.9:  # else from wherever the pointer stands
            await self._send(self._address, register)
            if self._rng.random() < 0.3:
                await self._i2c.stop()
        await self._send(self._address | 1)
        for left in reversed(range(count)):
            await self._i2c.read_byte(ack=left > 0)
        await self._i2c.stop()

    async def abort(self, register, byte, writing):
        message = (self._address, register, byte) if writing else (self._address | 1, 0xFF)
        levels = bits_of(*message)
        await self._i2c.start()
        for level in levels[: self._rng.randrange(1, len(levels))]:
            await self._i2c.bit(level)
        await self._rng.choice([self._i2c.stop, self._i2c.start])()
        await self._i2c.recover()

    async def pass_by(self, register, byte):
        """A write to another target. Or the chip becomes the other target."""
        bench, rng = self._bench, self._rng
        other = rng.choice([0, self._address ^ 2 << rng.randrange(7)])
        if rng.random() < 0.3:
            other, level = self._address, 1 - bench.wiring.address_pin
            bench.wiring = replace(bench.wiring, address_pin=level)
            await bench.set_pin(bench.chip.buses.address_pin, level)
        await self._send(other, register, byte)
        await self._i2c.stop()

    async def _send(self, *message):
        await self._i2c.start()
        for byte in message:
            await self._i2c.write_byte(byte)


class SpiTraffic:
    def __init__(self, bench, rng, clk_hz):
        self._bench, self._rng, self._spi = bench, rng, bench.spi

    @property
    def write_lands_ns(self):
        timing = self._spi.timing
        return timing.lead + 15 * timing.bit + timing.low + 200

    def retime(self):
        rng, limits = self._rng, facts(self._bench).spi_limits
        slack, idle_high = rng.choice([1, 1, 60, 1_500]), rng.random() < 0.5
        low, high = _at_least(rng, 35, slack), _at_least(rng, 35, slack)
        self._spi.timing = SpiTiming(
            low,
            high,
            lead=_at_least(rng, 35 * idle_high, slack),
            lag=_at_least(rng, 35 * (not idle_high), slack),
            gap=_at_least(rng, limits.gap, slack),
            idle_high=idle_high,
            data_setup=rng.choice([limits.data_setup, low]),
            data_hold=rng.choice([limits.data_hold, high]),
        )

    async def write(self, register, *data):
        await self._bench.write(register, *data)

    async def read(self, register, count):
        await self._bench.read(register, count)

    async def abort(self, register, byte, writing):
        """Any length: short frames, and ones that end inside a further byte."""
        frame = bytes([register << 1 & 0xFE | writing, byte, byte ^ 0xFF])
        await self._spi.frame(frame, self._rng.randrange(1, 24))

    async def pass_by(self, register, byte):
        """A write to another target, under another select."""
        bench, timing = self._bench, self._spi.timing
        for level in bits_of(register << 1 & 0xFE | 1, byte):
            bench.dut.scl.value = 0
            await bench.set_pin(bench.chip.buses.address_pin, int(level))
            await bench.wait(timing.low)
            bench.dut.scl.value = 1
            await bench.wait(timing.high)


TRAFFIC = {"i2c": I2cTraffic, "spi": SpiTraffic}
