"""Stand-Alone Mode."""

import pytest
from pytest import approx

from ledmodels.units import MS, US
from rtl.lp5520.helpers import (
    BOOST_STARTUP,
    CUE_NS,
    FRAME_NS,
    NORMAL,
    STANDBY,
    STARTUP,
    Frames,
    codes,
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


async def assert_levels(bench, frames, trace, rose, steps):
    """Each (hertz, percent, slots) shows in the first frame prepared two periods after it began.

    A wave is replaced as one of its periods ends, since a period of both has a duty of neither.
    """
    period_ns, shown = 100 * US, []
    for hertz, percent, _ in steps:
        await bench.wait((rose - bench.now) % period_ns)
        rose, period_ns = bench.now, round(1e9 / hertz)
        await bench.set_square("brc", hertz, percent / 100)
        await bench.wait(2 * period_ns)
        await frames.reach(CUE_NS)
        shown.append(bench.now - CUE_NS + FRAME_NS)
    await bench.wait(2 * FRAME_NS)
    await bench.sync()
    for begins, step in zip(shown, steps, strict=True):
        assert slots_in(spans_of(trace, "led_on.G", begins, begins + FRAME_NS)) == step[2], step


@pytest.mark.slow
@pytest.mark.checks("alone-entry", "alone-delay", "alone-settings", "alone-rates")
@pytest.mark.checks("alone-increasing", "alone-decreasing", "alone-recommended", "alone-response")
@pytest.mark.checks("alone-exit", "alone-bus", "fade-not-alone")
async def test_a_whole_run_from_brc(bench):
    trace, began = await bench.record(), bench.now
    await bench.set_square("brc", 10_000, 0.009)
    await bench.wait(31 * MS)
    await bench.sync()
    assert trace.values("mode") == [STANDBY, STARTUP, BOOST_STARTUP, NORMAL]
    assert trace.times("mode", NORMAL)[0] - began == approx(30 * MS, abs=US)
    assert codes(bench) == [0x55] * 3
    frames = Frames(bench, trace)

    steps = []
    for level, percent in enumerate(INCREASING):
        steps += [(10_000, percent - 0.1, SLOTS[level - 1] if level else 0)]
        steps += [(10_000, percent, SLOTS[level])]
    for level, percent in reversed(list(enumerate(DECREASING))):
        steps += [(10_000, percent, SLOTS[level + 1]), (10_000, percent - 0.1, SLOTS[level])]
    steps += [(10_000, 0.1, 31), (5_000, 99.9, 4095), (5_000, 1, 31)]
    steps += [(2_000, *step) for step in zip(RECOMMENDED_UP, SLOTS, strict=True)]
    steps += [(2_000, *step) for step in zip(RECOMMENDED_DOWN, SLOTS, strict=False)][::-1]
    steps += [(1_000, 60, 31), (50_000, 60, 31)]  # too slow and too fast to be measured
    await assert_levels(bench, frames, trace, began, steps)

    outputs = (await bench.measure(FRAME_NS)).outputs
    assert [outputs[led].frequency_hz for led in "RGB"] == approx([19_520] * 3, rel=0.005)
    assert bench.outputs["boost_level"] < 80, "the boost adapts"
    assert await bench.read(0x00, 7) == [0x10, 0x55, 0x55, 0x55, 0x00, 0x00, 0x04]

    await bench.write(0x00, 0xE0)  # overridden, but a correction works
    await bench.write(0x06, 0x00)
    await bench.write(0x0A, 0x40)
    await bench.set_pin("brc", 1)
    await bench.wait(FRAME_NS)
    assert await frames.settled_slots() == [2047, 4095, 4095], "held high, it is 100 %"

    await bench.set_pin("brc", 0)
    fell = bench.now
    await bench.wait(15 * MS + 2 * US)
    await bench.sync()
    assert trace.times("mode", STANDBY) == [approx(fell + 15 * MS, abs=US)]
    assert trace.times("led_on.G", 0)[-1] == approx(fell + 15 * MS, abs=US)


@pytest.mark.checks("brc-off", "alone-entry")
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
        await pulse_pin(bench, "brc", 1, US)
        assert await mode() == STANDBY

    await bench.set_pin("brc", 1)
    for pin in ("nrst", "por_n"):
        await pulse_pin(bench, pin, 0, 10 * US)
        assert await mode() == STANDBY, "high as the reset ends is no rise"
        await pulse_pin(bench, "brc", 0, US)
        assert await mode() == STARTUP


@pytest.mark.parametrize("clk_hz", [12_000_000, 48_000_000])
async def test_brc_rises_as_power_returns(bench):
    """It is a rise only from the cycle of `clk` that takes the release of por_n."""
    for turn in range(36):
        lead_ns = (0, 0, 15, 90)[turn % 4]
        await bench.set_pin("por_n", 0)
        await bench.set_pin("brc", 0)
        await bench.wait(US + 23 * turn)
        await bench.set_pin("brc", 1)
        await bench.wait(lead_ns)
        await bench.set_pin("por_n", 1)
        await bench.wait(2 * US)
        assert bench.outputs["mode"] in {0: [STARTUP], 90: [STANDBY]}.get(lead_ns, range(1, 3))
