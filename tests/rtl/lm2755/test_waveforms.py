"""Time Step, Delay and Timing Control, and writes while a waveform runs."""

import pytest

from ledmodels.base.units import US
from rtl.lm2755.helpers import (
    LEDS,
    PERIOD_NS,
    assert_steps,
    in_us,
    lit_times,
    program,
    start,
    trapezoid,
    write_at,
)


@pytest.mark.parametrize(
    ("options", "shortest_us"), [({}, 100), ({"time_step": "2^N"}, 50)], ids=["2^(N+1)", "2^N"]
)
@pytest.mark.checks("time-step")
async def test_each_time_step(bench, shortest_us):
    """One step of a delay, a ramp and a hold, side by side. The longest is 12.8 ms, or half."""
    await program(bench, "D1", 10, 11, delay=1)
    await program(bench, "D2", 10, 12, rise=1)
    await program(bench, "D3", 10, 9)
    for n in range(8):
        await bench.write(0x10, 0x00)
        await bench.write(0x20, 0xF8 | n)
        trace, origin = await start(bench, 0xB8)
        for led, first, second in (("D1", 10, 11), ("D2", 11, 12), ("D3", 9, 10)):
            expected = in_us((first, shortest_us * 2**n), (second, 50))
            await assert_steps(bench, trace, led, origin, expected)


@pytest.mark.checks("time-step-unused")
async def test_no_upper_bit_of_20h_changes_the_time_step(bench):
    await program(bench, "D1", 10, 11, delay=1)
    for bit in range(3, 8):
        await bench.write(0x20, 1 << bit)
        trace, origin = await start(bench, 0x88)
        await assert_steps(bench, trace, "D1", origin, in_us((10, 100), (11, 150), (10, 50)))
        await bench.write(0x10, 0x00)


@pytest.mark.checks("waveform-bits", "enable-bits")
async def test_each_output_has_a_bit_for_its_waveform_and_one_for_its_high_level(bench):
    for led in LEDS:
        await program(bench, led, 20, 21)
    kinds = {
        0x08: in_us((21, 150), (20, 150)),
        0x01: in_us((21, 300)),
        0x00: in_us((0, 300)),
    }
    for order in ((0x08, 0x01, 0x00), (0x00, 0x08, 0x01), (0x01, 0x00, 0x08)):
        general = sum(bit << index for index, bit in enumerate(order))
        trace, origin = await start(bench, 0x80 | general)
        for led, bit in zip(LEDS, order, strict=True):
            await assert_steps(bench, trace, led, origin, kinds[bit])
        await bench.write(0x10, 0x00)


@pytest.mark.checks("count-range", "ramp-time-zero")
async def test_counts_of_0_and_1(bench):
    for counts, times_us in ((0, (0, 150, 200, 150, 200)), (1, (200, 600, 400, 600, 400))):
        await bench.write(0x10, 0x00)
        await bench.write(0x20, 1)
        for led in LEDS:
            await program(bench, led, 4, 7, *[counts] * 5)
        trace, origin = await start(bench, 0x3F)
        expected = trapezoid(4, 7, *(time * US for time in times_us))
        for led in LEDS:
            # The delay comes only once.
            await assert_steps(bench, trace, led, origin, expected[:-1] + expected[1:])


@pytest.mark.checks("count-range")
async def test_counts_of_255(bench):
    await program(bench, "D1", 20, 21, delay=255, rise=255)
    await program(bench, "D2", 20, 21, on=255, fall=255)
    await program(bench, "D3", 21, 20, on=255, off=255)
    trace, origin = await start(bench, 0x38)
    for led, expected in {
        "D1": in_us((20, 25_500), (21, 25_500 + 100), (20, 50)),
        "D2": in_us((21, 50 + 25_600), (20, 25_500 + 100), (21, 50)),
        "D3": in_us((20, 25_600), (21, 25_600), (20, 50)),
    }.items():
        await assert_steps(bench, trace, led, origin, expected)


async def test_no_step_dwells_twice(bench):
    """High below low, equal to it and one above. Equal holds look alike, so a write parts D2's."""
    for count, ramp, hold in ((0, 50, 100), (3, 300, 400)):
        await bench.write(0x10, 0x00)
        for led, high in zip(LEDS, (5, 15, 16), strict=True):
            await program(bench, led, 15, high, 0, *[count] * 4)
        trace, origin = await start(bench, 0x38)
        await write_at(bench, origin + 4 * hold * US + PERIOD_NS, 0xB9, 14)
        for led, expected in {
            "D1": in_us((5, hold), (15, hold)) * 3,
            "D2": in_us((15, 4 * hold + 50), (14, hold - 50), (15, hold), (14, hold)),
            "D3": in_us((16, ramp + hold), (15, ramp + hold)) * 3,
        }.items():
            await assert_steps(bench, trace, led, origin, expected)


# Every step takes 200 us: delay from 0, rise from 200, high from 600, fall from 800, low from 1200.
# Each case is when a write lands, its register and byte, and the levels with their times.
RISE, FALL = [(11, 200), (12, 200)], [(11, 200), (10, 200)]
UP_TO_LOW = [(10, 200), *RISE, (12, 200), *FALL]
WRITES = {
    "low level in the delay": (100, 0xA8, 11, [(10, 100), (11, 100), (12, 400), (11, 400)]),
    "delay in the delay": (100, 0xA1, 9, UP_TO_LOW),
    "high level in the rise": (300, 0xA9, 13, [(10, 200), *RISE, (13, 400), (12, 200), *FALL]),
    "high under the ramp": (300, 0xA9, 3, [(10, 200), (11, 200), (3, 200), (10, 200), (3, 200)]),
    "low over the rise": (300, 0xA8, 12, [(10, 200), (11, 200), (12, 800)]),
    "high under the fall": (900, 0xA9, 10, [*UP_TO_LOW[:-1], (10, 800)]),
    "rise time in the rise": (300, 0xA5, 1, [(10, 200), (11, 200), (12, 300), *FALL]),
    "time step in the rise": (300, 0x20, 1, [(10, 200), (11, 200), (12, 800), (11, 400), (10, 50)]),
    "high level in the hold": (700, 0xA9, 11, [(10, 200), *RISE, (12, 100), (11, 100), (10, 400)]),
    "high time in the hold": (700, 0xA3, 0, [*UP_TO_LOW, (10, 200), *RISE, (12, 100), (11, 50)]),
    "low level in the fall": (900, 0xA8, 9, [*UP_TO_LOW, (9, 400), (10, 200), (11, 200)]),
    "fall time in the fall": (900, 0xA4, 0, [*UP_TO_LOW[:-1], (10, 250), *RISE]),
    "low level in the hold": (1300, 0xA8, 0, [*UP_TO_LOW, (10, 100), (0, 100), (1, 200), (2, 50)]),
    "low time in the hold": (1300, 0xA2, 9, [*UP_TO_LOW, (10, 200), *RISE]),
    "steady from the rise": (300, 0x10, 0x01, [(10, 200), (11, 100), (12, 1000)]),
    "enable bit as well": (300, 0x10, 0x09, UP_TO_LOW),
}


async def test_writes_in_every_phase(bench):
    for name, (time_us, register, byte, expected) in WRITES.items():
        print(name)
        await bench.write(0x10, 0x00)
        await bench.write(0x20, 0)
        await program(bench, "D1", 10, 12, delay=2, rise=2, on=1, fall=2, off=1)
        trace, origin = await start(bench, 0x08)
        await write_at(bench, origin + time_us * US, register, byte)
        await assert_steps(bench, trace, "D1", origin, in_us(*expected))


async def test_outputs_disabled_in_mid_ramp_start_again_together(bench):
    """Whether or not another output keeps the pump and the periods going meanwhile."""
    for led, rise in zip(LEDS, (1, 2, 3), strict=True):
        await program(bench, led, 3, 25, rise=rise)
    for meanwhile in (0x00, 0x01):
        await bench.write(0x10, 0x00)
        _, origin = await start(bench, 0x38)
        await write_at(bench, origin + 470 * US, 0x10, meanwhile)
        for led in LEDS:
            await program(bench, led, 7, 19, delay=2, rise=1)
        trace = await bench.record()
        await bench.write(0x10, 0x38)
        await bench.wait(400 * US)
        await bench.sync()
        origin = trace.times("led_on.D2", 1)[0]
        expected = in_us((7, 200), (8, 100), (9, 100), (10, 100))
        for led in LEDS:
            await assert_steps(bench, trace, led, origin, expected)
        assert lit_times(trace, "D2", origin, 10) == lit_times(trace, "D3", origin, 10)


async def test_an_output_disabled_in_any_phase_starts_from_its_delay(bench):
    """The low level is 0, so in three of the phases the output is dark already."""
    await program(bench, "D1", 0, 1, delay=2, rise=2, on=1, fall=2, off=1)
    expected = in_us((0, 200), (1, 400), (0, 400), (1, 50))
    for disabled_us in (100, 300, 500, 700, 900):
        _, origin = await start(bench, 0x88)
        await write_at(bench, origin + disabled_us * US, 0x10, 0x00)
        trace, origin = await start(bench, 0x88)
        await assert_steps(bench, trace, "D1", origin, expected)
        await bench.write(0x10, 0x00)


@pytest.mark.checks("delay")
async def test_outputs_count_from_their_own_first_period(bench):
    await bench.write(0x20, 2)
    for led, delay in zip(LEDS, (0, 1, 0), strict=True):
        await program(bench, led, 20, 10, delay=delay)
    trace, origin = await start(bench, 0x08)
    await write_at(bench, origin + 130 * US, 0x10, 0x18)
    await write_at(bench, origin + 250 * US, 0x10, 0x38)
    for led, dark_us, delay_us in zip(LEDS, (0, 150, 250), (0, 400, 0), strict=True):
        expected = in_us((0, dark_us), (20, delay_us), (10, 400), (20, 400), (10, 50))
        await assert_steps(bench, trace, led, origin, expected)
