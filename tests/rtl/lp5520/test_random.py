"""Seeded random use, in which the scoreboard is the judge."""

import random

import pytest

from ledmodels.units import MS, US
from rtl.lp5520.helpers import CUE_NS, FRAME_NS, LED_ON, NORMAL, Frames, pulse_pin

IMAGE = random.Random(1).randbytes(128)
INSTANTS_NS = (0, CUE_NS, CUE_NS + 51_200)


class User:
    def __init__(self, bench, rng, trace, control):
        self.bench, self.rng, self.trace = bench, rng, trace
        self.control = control
        self.brc_waves = False

    async def pause(self):
        """Often such that a write or an edge lands within a few ticks of a frame's instants."""
        bench, rng = self.bench, self.rng
        await bench.sync()
        if self.trace.times("mode", NORMAL) and rng.random() < 0.2:
            lead_ns = rng.choice([200, {"spi": 1_500, "i2c": 66_500}[bench.wiring.bus]])
            instant = rng.choice(INSTANTS_NS) - lead_ns + rng.randrange(-400, 400)
            await Frames(bench, self.trace).reach(instant)
        else:
            await bench.wait(rng.randrange(rng.choice([1, US, 30 * US, 200 * US])))

    async def set_outputs(self):
        byte = self.rng.randrange(256) | self.rng.choice([0x00, 0x08, 0x0F, 0x0F])
        await self.bench.write(0x00, byte & self.rng.choice([0xFF, 0xDF, 0x1F]))

    async def set_operand(self):
        address = self.rng.choice([1, 2, 3, 5, 10, 11, 12, self.rng.randrange(0x40, 0x5E)])
        await self.bench.write(address, *self.rng.randbytes(3 if address >= 0x40 else 1))

    async def set_brightness(self):
        await self.bench.write(0x04, self.rng.randrange(32 if self.rng.random() < 0.2 else 8))

    async def set_control(self):
        await self.bench.write(0x06, self.control & 0x03 | self.rng.randrange(16) << 2)

    async def command_memory(self):
        await self.bench.write(0x0D, self.rng.randrange(4) | self.rng.choice([0, 0, 0x10, 0x70]))

    async def read(self):
        # A load that BRC starts in the middle of an SPI frame may show old bytes or new.
        addresses = [0x00, 0x08, 0x09, 0x0D] + [0x3F, 0x5D] * (not self.brc_waves)
        await self.bench.read(self.rng.choice(addresses), self.rng.randint(1, 3))

    async def move_pwm_pin(self):
        pin = f"pwm_in.{self.rng.choice('RGB')}"
        if self.rng.random() < 0.2:
            hertz = self.rng.choice([400, 1_220.703125, 9_000, 77_777])
            await self.bench.set_square(pin, hertz, self.rng.uniform(0.1, 0.9))
        else:
            await pulse_pin(self.bench, pin, int(self.rng.random() < 0.3), US)
        await self.bench.wait(US)

    async def move_analog_input(self):
        pin, top = self.rng.choice(
            [("s1_data", 4096), ("s2_data", 4096), ("headroom_low", 2), ("headroom_high", 2)]
        )
        await self.bench.set_pin(pin, self.rng.randrange(top))

    async def move_brc(self):
        self.brc_waves = self.rng.random() < 0.7
        if self.brc_waves:
            hertz = self.rng.choice([1_220.703125, 39_062.5, self.rng.uniform(2_000, 10_000)])
            await self.bench.set_square("brc", hertz, self.rng.uniform(0.02, 0.98))
        else:
            await self.bench.set_pin("brc", self.rng.randrange(2))
        await self.bench.wait(US)

    async def interrupt(self):
        pin, level = self.rng.choice([("nrst", 0), ("por_n", 0), ("tsd", 1)])
        await pulse_pin(self.bench, pin, level, 10 * US + self.rng.randrange(100))
        await self.bench.wait(2 * US)

    async def change_mode(self):
        await self.bench.write(0x00, self.rng.choice([0x17, 0x17, 0x0F]))
        await self.bench.write(0x05, 18, self.rng.choice([0, 1, 1, 1, 3]))
        await self.bench.write(0x0D, self.rng.choice([0x00, 0x20, 0x40]) | self.rng.randrange(4))

    async def act(self, duration_ns, *more):
        actions = [self.set_outputs, self.set_operand, self.move_pwm_pin, self.read] * 2
        actions += [self.set_brightness, self.set_control, self.command_memory]
        actions += [self.move_analog_input, *more]
        end = self.bench.now + duration_ns
        while self.bench.now < end:
            await self.pause()
            await self.rng.choice(actions)()


@pytest.mark.slow
@pytest.mark.bench(options={"eeprom": IMAGE})
@pytest.mark.parametrize(("bus", "clk_hz"), [("spi", 10_000_000), ("i2c", 12_000_000)])
async def test_random_use(bench, bus, clk_hz, rng):
    trace = await bench.record()
    user = User(bench, rng, trace, control=rng.choice([0x01, 0x03]))
    await user.move_analog_input()
    await bench.write(0x00, 0x0F, 0x55, 0x55, 0x55, 0x07, 0x00, user.control)
    await bench.wait((30 if user.control & 0x02 else 10) * MS + 2 * FRAME_NS)
    await bench.sync()
    assert any(trace.times(name, 1) for name in LED_ON)
    await user.act(20 * MS)
    await user.act(12 * MS, user.move_brc, user.move_brc)
    await user.act(4 * MS, user.move_brc, user.interrupt, user.change_mode)
