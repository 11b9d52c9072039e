"""A disabled output is dark at once, and starts again as it first did, wherever it was stopped."""

import pytest

from ledmodels.base.units import US
from rtl.lm2755.helpers import BASES, LEDS, PERIOD_NS, start, write_at


@pytest.mark.checks("enable-bits")
async def test_each_output_stops_alone(bench):
    await start(bench, 0x87)
    for level in (1, 2, 4, 8, 16, 31):
        for base in BASES.values():
            await bench.write(base + 9, level)
        for index, stopped in enumerate(LEDS):
            await bench.write(0x10, 0x87 ^ 1 << index)
            trace = await bench.capture(PERIOD_NS)
            for led in LEDS:
                assert trace.values(f"led_active.{led}") == [led != stopped]
                assert max(trace.values(f"led_on.{led}")) == (led != stopped)


async def test_a_stop_cuts_the_pulse_at_every_level(bench):
    """It comes 1 us into the period, and level 1 lasts 2.1 us."""
    for first in range(1, 12):
        for index, led in enumerate(LEDS):
            await bench.write(BASES[led] + 9, first + 10 * index)
        trace, origin = await start(bench, 0x87)
        stop = origin + 2 * PERIOD_NS + US
        await write_at(bench, stop, 0x10, 0x00)
        await bench.sync()
        for led in LEDS:
            assert trace.changes(f"led_on.{led}")[-1] == (stop, 0), (first, led)


@pytest.mark.parametrize(
    ("general", "slot_ns", "slots"), [(0x87, 100, 500), (0xC7, 1000, 32)], ids=["internal", "sync"]
)
async def test_a_stop_on_any_beat_leaves_nothing_behind(bench, general, slot_ns, slots):
    """The beats are the ticks around a period's start, in which the outputs share an adder.

    Each duty leaves most of a slot over, so a kept remainder would lengthen the next first pulse.
    D2 and D3 stop while the periods go on, and D1's stop ends the periods.
    """
    period = slot_ns * slots
    await bench.set_square("sync", 1e6)
    for base, level in zip(BASES.values(), (8, 23, 26), strict=True):
        await bench.write(base + 9, level)
    for beat in (*range(-200, 600, 100), 0):
        trace, ready = await start(bench, general)
        [origin] = trace.times("led_on.D3", 1)
        assert 0 <= origin - ready < slot_ns, beat
        early, late = origin + 3 * period + beat, origin + 6 * period + beat
        await write_at(bench, early, 0x10, general & 0xC1)
        await write_at(bench, late, 0x10, general & 0xC0)
        await bench.sync()
        for led, in_512ths, stop in (("D1", 45, late), ("D2", 220, early), ("D3", 302, early)):
            lit = [periods * slots * in_512ths // 512 * slot_ns for periods in range(8)]
            expected = [
                (rise, min(rise + lit[index + 1] - lit[index], stop))
                for index, rise in enumerate(range(origin, stop, period))
            ]
            assert trace.pulses(f"led_on.{led}") == expected, (beat, led)
