from dataclasses import replace

import cocotb
import pytest

from ledmodels.base.units import US
from rtl.common.chips import facts, pulse_reset, round_trip, spi_chips

pytestmark = [spi_chips, pytest.mark.bench(bus="spi")]


def write_frame(address, byte):
    return bytes([address << 1 | 1, byte])


def read_frame(address):
    return bytes([address << 1, 0x00])


def level_at(trace, signal, time):
    earlier = [level for changed, level in trace.changes(signal) if changed <= time]
    return [trace.initial[signal], *earlier][-1]


def so_at(trace, time):
    """None while it floats."""
    return level_at(trace, "so", time) if level_at(trace, "so_oe", time) else None


@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000, 25_000_000])
@pytest.mark.checks("spi-limits", "spi-edges")
async def test_spi_limits(bench, clk_hz):
    """A 70 ns cycle with the table's lead, lag, set-up and hold times, in modes 0 and 3."""
    for idle_high in (False, True):
        bench.spi.timing = replace(facts(bench).spi_limits, idle_high=idle_high)
        if idle_high:
            bench.spi.timing = replace(bench.spi.timing, lead=35)
        else:
            bench.spi.timing = replace(bench.spi.timing, lag=35)
        await round_trip(bench, 0)
        trace = await bench.record()
        for phase in range(15):
            await bench.wait(7)
            await round_trip(bench, 0x55, 0xAA, phase)
            await round_trip(bench, 0xAA ^ phase)
        await bench.sync()

        assert min(trace.periods("scl")) == 70
        falls, deselects = trace.times("scl", 0), trace.times("sda", 1)
        for time, _ in trace.changes("so") + trace.changes("so_oe"):
            since_fall = min(time - fall for fall in falls if fall <= time)
            assert since_fall <= 20 or any(0 <= time - rise <= 10 for rise in deselects)


@pytest.mark.checks("spi-output-times")
async def test_so_is_valid_in_20_ns_and_free_in_10(bench):
    """A read is cut after each data bit, in modes 0 and 3. Its length moves it against `clk`."""
    scratch = facts(bench).scratch
    top_first = [0, 1, 0, 1, 1, 0, 1, 0]
    await bench.write(scratch, 0x5A)
    for idle_high in (False, True):
        bench.spi.timing = replace(bench.spi.timing, low=35, high=35, idle_high=idle_high)
        await bench.read(scratch)  # leaves SCK at its idle level
        for count in range(1, 9):
            trace = await bench.record()
            await bench.spi.frame(read_frame(scratch), 8 + count)
            await bench.sync()
            falls = [rise - 35 for rise in trace.times("scl", 1)[8 : 8 + count]]
            for since_fall in (20, 69):
                assert [so_at(trace, fall + since_fall) for fall in falls] == top_first[:count]
            [deselected] = trace.times("sda", 1)
            assert so_at(trace, deselected + 10) is None
            assert so_at(trace, bench.now) is None


@pytest.mark.checks("spi-frame")
async def test_each_bit_of_a_frame(bench):
    scratch = facts(bench).scratch
    await bench.spi.frame(bytes([scratch << 1 | 1, 0xD2]))
    assert await bench.spi.frame(bytes([scratch << 1, 0x4B])) == b"\xff\xd2"
    assert await bench.read(scratch) == [0xD2], "a frame with a 0 for its eighth bit wrote nothing"
    for bit in range(7):
        assert await bench.read(scratch ^ 1 << bit) != [0xD2], f"address bit {bit} counts"
    *_, default = defaults = facts(bench).first_defaults
    answer = await bench.spi.frame(read_frame(len(defaults) - 1))
    assert answer[1] == default, "a byte that no frame wrote shows the order of the bits"


@pytest.mark.checks("spi-so-floats")
async def test_so_is_driven_only_for_read_data(bench):
    trace = await bench.record()
    await bench.write(facts(bench).scratch, 0x00)
    await bench.sync()
    assert trace.values("so_oe") == [0]

    trace = await bench.record()
    assert await bench.spi.frame(bytes([facts(bench).scratch << 1, 0xFF])) == b"\xff\x00"
    await bench.sync()
    [driven] = trace.pulses("so_oe")
    assert driven.rise == trace.times("scl", 0)[7]
    assert driven.fall <= trace.times("sda", 1)[0] + 10


@pytest.mark.checks("spi-deselect")
async def test_a_short_frame_does_nothing(bench):
    scratch = facts(bench).scratch
    for idle_high in (False, True):
        bench.spi.timing = replace(bench.spi.timing, idle_high=idle_high)
        for bits in range(16):
            before = await bench.read(scratch)
            await bench.spi.frame(write_frame(scratch, 0xFF), bits)
            await bench.spi.frame(read_frame(scratch), bits)
            await bench.write(scratch + 1, bits)
            assert await bench.read(scratch, 2) == [*before, bits]


@pytest.mark.checks("spi-idle")
async def test_clocks_while_deselected_do_nothing(bench):
    """They carry whole frames for another target, or a few bits that would shift our next one."""
    scratch = facts(bench).scratch

    async def clock_with_ss_high(frame, bits):
        for index in range(bits):
            bench.dut.scl.value = 0
            await bench.set_pin("si_a0", int.from_bytes(frame, "big") >> 15 - index & 1)
            await bench.wait(35)
            bench.dut.scl.value = 1
            await bench.wait(35)
        bench.dut.scl.value = bench.spi.timing.idle_high
        await bench.wait(35)

    for idle_high in (False, True):
        bench.spi.timing = replace(bench.spi.timing, idle_high=idle_high)
        await round_trip(bench, 0x3C)
        for frame in (write_frame(scratch, 0xC3), read_frame(scratch)):
            trace = await bench.record()
            await clock_with_ss_high(frame, 16)
            await bench.sync()
            assert trace.values("so_oe") == [0]
            assert await bench.read(scratch) == [0x3C]
        for bits in range(1, 9):
            await clock_with_ss_high(b"\xff\xff", bits)
            await round_trip(bench, bits)


async def test_frames_in_reset_are_ignored(bench):
    scratch, default = facts(bench).scratch, facts(bench).scratch_default
    await bench.set_pin("nrst", 0)
    await bench.write(scratch, 0x55)
    assert await bench.read(scratch) == [0xFF], "SO is not driven"

    bench.spi.timing = replace(bench.spi.timing, low=500, high=500)
    frame = cocotb.start_soon(bench.write(scratch, 0x55))
    await pulse_reset(bench, 3 * US)
    await frame
    assert await bench.read(scratch) == [default]


async def test_a_reset_between_two_edges_of_sck_drops_the_frame(bench):
    scratch, default = facts(bench).scratch, facts(bench).scratch_default
    bench.spi.timing = replace(bench.spi.timing, low=2_000, high=500)
    for bits, writing in ((0, True), (8, True), (15, True), (10, False)):
        frame = cocotb.start_soon(bench.write(scratch, 0x55) if writing else bench.read(scratch))
        await bench.wait(2_500 * bits + 200)
        await pulse_reset(bench, 300)
        assert await frame == (None if writing else [default | 0x3F]), "SO is freed for good"
        assert await bench.read(scratch) == [default]


@pytest.mark.checks("spi-select")
async def test_if_sel_picks_the_bus(bench):
    await round_trip(bench, 0x5A)
    spi_wiring, bench.wiring = bench.wiring, replace(bench.wiring, bus="i2c")
    await bench.set_pin("si_a0", 0)
    bench.dut.scl.value = 1
    await bench.wait(2 * US)
    await bench.i2c.start()
    assert not await bench.i2c.write_byte(facts(bench).addresses[0] << 1)
    await bench.i2c.stop()

    await bench.set_pin("if_sel", 0)
    await bench.wait(US)
    assert await bench.read(facts(bench).scratch) == [0x5A]
    await round_trip(bench, 0xC3)

    await bench.spi.frame(write_frame(facts(bench).scratch, 0x00))
    assert await bench.spi.frame(read_frame(facts(bench).scratch)) == b"\xff\xff", "SO floats"
    await bench.set_pin("if_sel", 1)
    bench.wiring = spi_wiring
    await bench.wait(US)
    assert await bench.read(facts(bench).scratch) == [0xC3]
