"""Stand-Alone Mode."""

import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp5520.helpers import (
    BOOST_STARTUP,
    CUE_NS,
    FRAME_NS,
    LED_ON,
    NORMAL,
    STANDBY,
    STARTUP,
    Frames,
    codes,
    flat_image,
    pulse_pin,
    slots_in,
    spans_of,
)

pytestmark = pytest.mark.bench(bus="spi")

INCREASING = (1, 20, 35, 48, 58, 68, 82, 97)
DECREASING = (15, 28, 42, 52, 62, 75, 90)
RECOMMENDED_UP = (10, 28, 40, 53, 63, 75, 88, 99)
RECOMMENDED_DOWN = (10, 22, 32, 47, 58, 70, 85)
SLOTS = (31, 63, 127, 255, 511, 1023, 2047, 4095)


async def wrong_levels(bench, frames, trace, rose, steps):
    """Each (hertz, percent, slots) that the first frame prepared two periods later does not show.

    A wave is replaced as one of its periods ends, since a period of both has a duty of neither.
    """
    period_ns, shown = 100 * US, []
    for hertz, percent, _ in steps:
        await bench.wait((rose - bench.now) % period_ns)
        rose, period_ns = bench.now, round(1e9 / hertz)
        await bench.set_square("brc", hertz, percent / 100)
        await bench.wait(2 * period_ns + 14 * US)
        await frames.reach(CUE_NS)
        shown.append(bench.now - CUE_NS + FRAME_NS)
    await bench.wait(2 * FRAME_NS)
    await bench.sync()
    seen = [slots_in(spans_of(trace, "led_on.G", begins, begins + FRAME_NS)) for begins in shown]
    return {step for step, slots in zip(steps, seen, strict=True) if slots != step[2]}


async def start_alone(bench, hertz, percent):
    trace = await bench.record()
    await bench.set_square("brc", hertz, percent / 100)
    await bench.wait(31 * MS)
    await bench.sync()
    return Frames(bench, trace), trace


@pytest.mark.slow
@pytest.mark.checks("alone-increasing", "alone-decreasing", "alone-recommended", "alone-rates")
async def test_each_threshold_and_recommended_duty(bench):
    began = bench.now
    frames, trace = await start_alone(bench, 10_000, 0.9)
    rising, falling = [], []
    for level, percent in enumerate(INCREASING):
        rising += [(10_000, percent - 0.1, SLOTS[level - 1] if level else 0)]
        rising += [(10_000, percent, SLOTS[level])]
    for level, percent in reversed(list(enumerate(DECREASING))):
        falling += [(10_000, percent, SLOTS[level + 1]), (10_000, percent - 0.1, SLOTS[level])]
    extremes = [(10_000, 0.6, 31), (5_000, 99.6, 4095), (5_000, 1, 31)]
    recommended = [(2_000, *step) for step in zip(RECOMMENDED_UP, SLOTS, strict=True)]
    recommended += [(2_000, *step) for step in zip(RECOMMENDED_DOWN, SLOTS, strict=False)][::-1]
    unmeasured = [(1_000, 60, 31), (50_000, 60, 31)]  # too slow and too fast

    steps = [*rising, *falling, *extremes, *recommended, *unmeasured]
    wrong = await wrong_levels(bench, frames, trace, began, steps)
    assert not wrong.intersection(recommended)
    assert not wrong.intersection(rising)
    assert not wrong.intersection(falling)
    assert not wrong


@pytest.mark.bench(bus="i2c", options={"eeprom": flat_image([4095] * 3, (0x11, 0x22, 0x33))})
@pytest.mark.checks("alone-entry", "alone-delay", "alone-settings", "alone-exit", "alone-bus")
@pytest.mark.checks("fade-not-alone")
async def test_a_whole_run_from_brc(bench):
    await bench.set("vf", 18.5, "B")  # 19.75 V leaves it 1.25 V
    await bench.set_pin("s1_data", 0x5A3)
    trace, began = await bench.record(), bench.now
    await bench.set_square("brc", 2_000, 0.53)
    await bench.wait(33 * MS)
    await bench.sync()
    assert trace.times("mode", STARTUP) == [approx(began, abs=US)]
    lit = [trace.times(name, 1)[0] - began for name in LED_ON]
    assert all(30 * MS < delay < 31 * MS for delay in lit), "the second frame is the first lit"
    assert trace.values("mode") == [STANDBY, STARTUP, BOOST_STARTUP, NORMAL]
    assert trace.times("mode", NORMAL)[0] - began == approx(30 * MS, abs=US)
    frames = Frames(bench, trace)

    assert codes(bench) == [0x11, 0x22, 0x33]
    assert bench.outputs["boost_level"] / 4 == 19.75
    assert await frames.slots() == [255] * 3
    outputs = (await bench.measure(FRAME_NS)).outputs
    assert [outputs[led].frequency_hz for led in "RGB"] == approx([19_520] * 3, rel=0.005)
    assert await bench.read(0x00, 7) == [0x10, 0x55, 0x55, 0x55, 0x00, 0x00, 0x04]

    assert await bench.read(0x08, 2) == [0x05, 0xA3]
    await bench.write(0x0D, 0x03)
    await bench.write(0x40, 0x44)
    await bench.write(0x0A, 0x40)
    await bench.write(0x00, 0x20)  # slow PWM acts, but not the fade or the clear rgb_auto
    await bench.write(0x06, 0x00)
    assert await bench.read(0x0A) == [0x40]
    assert await frames.settled_slots() == [127, 255, 255], "the correction acts"
    assert codes(bench) == [0x11, 0x44, 0x33], "so does a current in the SRAM"
    assert len((await frames.spans())[0]) == 1, "one pulse a frame"
    assert bench.outputs["boost_level"] / 4 == 19.75, "the boost adapts without vout_auto"

    await bench.set_pin("brc", 1)
    await bench.wait(MS + US)
    assert await frames.settled_slots() == [2047, 4095, 4095], "held high, it is 100 % at once"

    await bench.write(0x00, 0x01)
    assert await frames.settled_slots() == [2047, 0, 0], "once an enable is set, they select"
    await bench.write(0x00, 0x40)
    assert await frames.settled_slots() == [0, 0, 0], "sequential mode waits for its triggers"
    await bench.write(0x00, 0x00)
    assert await frames.settled_slots() == [2047, 4095, 4095]

    await bench.set_pin("brc", 0)
    fell = bench.now
    await bench.wait(15 * MS + 2 * US)
    await bench.sync()
    assert trace.times("mode", STANDBY) == [approx(fell + 15 * MS, abs=US)]
    assert trace.times("led_on.G", 0)[-1] == approx(fell + 15 * MS, abs=US)


@pytest.mark.checks("alone-response", "alone-rates")
async def test_a_new_duty_takes_two_periods_and_a_bounce_is_none(bench):
    frames, _ = await start_alone(bench, 5_000, 10)

    async def slots_after(*periods):
        """The frame is prepared 20 µs after the last period, so a change would show at once."""
        await bench.set_pin("brc", 0)
        await frames.reach(CUE_NS - 20 * US - sum(map(sum, periods)))
        for levels_ns in (*periods, (20 * US, 50 * US)):
            for index, duration_ns in enumerate(levels_ns):
                await bench.set_pin("brc", 1 - index % 2)
                await bench.wait(duration_ns)
        return (await frames.slots())[1]

    for period_ns in (500 * US, 100 * US):
        dim, bright = ((period_ns * n // 100, period_ns * (100 - n) // 100) for n in (10, 99))
        assert await slots_after(dim, dim, bright) == 31, "one period is too few"
        assert await slots_after(dim, dim, bright, bright) == 4095, period_ns
        assert await slots_after(bright, bright, dim) == 4095, "one period is too few"
        assert await slots_after(bright, bright, dim, dim) == 31, period_ns

    dim, bright = (20 * US, 180 * US), (198 * US, 2 * US)
    assert await slots_after(dim, dim, (20 * US, 100, 100, 179_800)) == 31
    assert await slots_after(dim, dim, (100 * US, 499, 99_501), (100 * US, 499, 99_501)) == 31
    assert await slots_after(dim, bright, dim, bright) == 31
    assert await slots_after(dim, dim, (100 * US, 100 * US), bright) == 255, "as far as both agree"

    await bench.write(0x0B, 0x40)  # SPI works too
    assert (await frames.settled_slots())[1] == 127
    assert await bench.read(0x0A, 2) == [0x80, 0x40]


@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000, 48_000_000])
async def test_a_pulse_under_500_ns_does_not_start_the_chip(bench):
    for _ in range(25):
        await pulse_pin(bench, "brc", 1, 499)
        await bench.wait(US + 8)
    assert bench.outputs["mode"] == STANDBY
    await pulse_pin(bench, "brc", 1, 700)
    await bench.wait(US)
    assert bench.outputs["mode"] == STARTUP


@pytest.mark.checks("brc-off")
async def test_brc_off_and_resets(bench):
    async def mode():
        await bench.wait(2 * US)
        return bench.outputs["mode"]

    for brc_off in (0x08, 0x10):
        await bench.write(0x04, 0x00)
        await pulse_pin(bench, "brc", 1, US)
        assert await mode() == STARTUP
        await bench.write(0x04, brc_off)
        assert await mode() == STANDBY
        trace = await bench.record()
        await pulse_pin(bench, "brc", 1, US)
        await bench.wait(2 * US)
        await bench.sync()
        assert trace.values("mode") == [STANDBY]

    await bench.set_pin("brc", 1)
    for pin in ("nrst", "por_n"):
        await pulse_pin(bench, pin, 0, 10 * US)
        assert await mode() == STANDBY, "high as the reset ends is no rise"
        await pulse_pin(bench, "brc", 0, US)
        assert await mode() == STARTUP


@pytest.mark.parametrize("clk_hz", [12_000_000, 48_000_000])
async def test_brc_rises_as_power_returns(bench, clk_hz):
    """It is a rise only if it is taken after the sixth edge of `clk`, which ends the reset."""
    cycle_ns = 10**9 // clk_hz
    for turn in range(36):
        lag_ns = (6 * cycle_ns, 4 * cycle_ns, 4 * cycle_ns - 15, 2 * cycle_ns)[turn % 4]
        await bench.set_pin("por_n", 0)
        await bench.set_pin("brc", 0)
        await bench.wait(US + 23 * turn)
        await bench.set_pin("por_n", 1)
        await bench.wait(lag_ns)
        await bench.set_pin("brc", 1)
        await bench.wait(2 * US)
        expected = ([STARTUP], [STANDBY, STARTUP], [STANDBY, STARTUP], [STANDBY])[turn % 4]
        assert bench.outputs["mode"] in expected
