"""Brightness Level Control, on both clocks."""

from itertools import accumulate

import pytest
from pytest import approx

from ledmodels.base.units import US
from rtl.lm2755.helpers import (
    BASES,
    DUTIES,
    LEDS,
    PERIOD_NS,
    lit_times,
    start,
    wait_until,
    write_at,
)

IN_512THS = [round(512 * duty) for duty in DUTIES]


@pytest.mark.parametrize(
    ("general", "slot_ns", "slots"), [(0x07, 100, 500), (0x47, 1000, 32)], ids=["internal", "sync"]
)
@pytest.mark.checks("levels", "level-zero", "sync-limit")
async def test_all_32_levels_on_every_output(bench, general, slot_ns, slots):
    """Over any run of periods the lit time is less than one slot from the duty's."""
    period = slot_ns * slots
    if general & 0x40:
        await bench.set_square("sync", 1e6)
    await bench.write(0xA9, 1)
    trace, origin = await start(bench, general)
    await wait_until(bench, origin + period)
    origin = trace.times("led_on.D1", 1)[0]
    for turn in range(32):
        levels = {led: (turn + 11 * index) % 32 for index, led in enumerate(LEDS)}
        for led, level in levels.items():
            await bench.write(BASES[led] + 9, level)
        first = bench.now + period - (bench.now - origin) % period
        await wait_until(bench, first + 16 * period + US)
        for led, level in levels.items():
            totals = accumulate(lit_times(trace, led, first, 16, period))
            for periods, total in enumerate(totals, 1):
                assert abs(total - periods * period * IN_512THS[level] / 512) < slot_ns, level


@pytest.mark.checks("levels", "pwm-frequency")
async def test_mean_currents_follow_the_equation(bench):
    for led, level in zip(LEDS, (1, 20, 30), strict=True):
        await bench.write(BASES[led] + 9, level)
    _, origin = await start(bench, 0x07)
    await wait_until(bench, origin + PERIOD_NS)
    outputs = (await bench.measure(128 * PERIOD_NS)).outputs
    assert [outputs[led].frequency_hz for led in LEDS] == approx([20_000] * 3)
    assert [outputs[led].mean_ma for led in LEDS] == approx([0.848, 6.276, 18.0], abs=20 / 1024)


async def test_a_new_level_never_flashes(bench):
    """From 45 us to 5.5 us, at each part of the period and on the ticks around its start."""
    await bench.write(0xA9, 30)
    trace, origin = await start(bench, 0x01)
    for turn, phase in enumerate([-100, 0, 100, 200, 300, 400, *range(2_700, 50_000, 2_800)]):
        begins = origin + (6 * turn + 2) * PERIOD_NS
        await write_at(bench, begins + phase, 0xA9, 10)
        await write_at(bench, begins + 3 * PERIOD_NS, 0xA9, 30)
        await bench.sync()
        old = 1 if phase <= 0 else 2
        widths = lit_times(trace, "D1", begins - PERIOD_NS, 4)
        assert widths == approx([45_000] * old + [5_470] * (4 - old), abs=100), phase


@pytest.mark.parametrize("clk_hz", [12_000_000, 25_000_000, 48_000_000])
async def test_times_do_not_depend_on_clk(bench):
    await bench.write(0xA9, 24)
    trace, origin = await start(bench, 0x01)
    await bench.wait(300 * US + 13 * PERIOD_NS)
    await bench.sync()
    rises = trace.times("led_on.D1", 1)
    assert rises[:13] == approx([origin + period * 50 * US for period in range(13)], abs=100)
    assert [pulse.width for pulse in trace.pulses("led_on.D1")[:12]] == approx(
        [23_915] * 12, abs=200
    )


async def test_a_moment_of_heat_starts_a_new_period(bench):
    await bench.write(0xA9, 1)
    _, origin = await start(bench, 0x81)
    await wait_until(bench, origin + PERIOD_NS + 10 * US)
    await bench.set_pin("tsd", 1)
    await bench.wait(US)
    await bench.set_pin("tsd", 0)
    assert (await bench.capture(US)).times("led_on.D1", 1)
