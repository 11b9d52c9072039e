"""The five shapes of "Typical Performance Characteristics", small enough to spell out."""

import pytest

from rtl.lm2755.helpers import LEDS, assert_steps, in_us, program, start

# The low and high levels, the counts, and one cycle as levels with their times in microseconds.
# T_STEP is 100 us. The top and the bottom each last a hold and the last step of a ramp.
SHAPES = {
    "square": (30, 31, {"on": 2, "off": 2}, [(31, 350), (30, 350)]),
    # A ramp passes every level, so a square of any height has its two levels the other way round.
    "full square": (31, 0, {"on": 2, "off": 2}, [(0, 300), (31, 300)]),
    "triangle": (
        *(0, 3, {"rise": 2, "fall": 2}),
        [(1, 200), (2, 200), (3, 300), (2, 200), (1, 200), (0, 300)],
    ),
    "trapezoid": (
        *(28, 31, {"rise": 1, "on": 4, "fall": 1, "off": 2}),
        [(29, 100), (30, 100), (31, 600), (30, 100), (29, 100), (28, 400)],
    ),
    "slow rise": (
        *(14, 17, {"rise": 3, "fall": 1}),
        [(15, 300), (16, 300), (17, 400), (16, 100), (15, 100), (14, 200)],
    ),
    "slow fall": (
        *(14, 17, {"rise": 1, "fall": 3}),
        [(15, 100), (16, 100), (17, 200), (16, 300), (15, 300), (14, 400)],
    ),
}


@pytest.mark.checks("shapes")
async def test_each_shape_repeats(bench):
    """Three at a time, one on each output."""
    shapes = list(SHAPES.values())
    for three in (shapes[:3], shapes[3:]):
        for led, (low, high, counts, _) in zip(LEDS, three, strict=True):
            await program(bench, led, low, high, **counts)
        trace, origin = await start(bench, 0xB8)
        for led, (*_, cycle) in zip(LEDS, three, strict=True):
            await assert_steps(bench, trace, led, origin, in_us(*cycle, *cycle, cycle[0]))
        await bench.write(0x10, 0x00)
