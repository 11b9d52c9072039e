"""The datasheet's write cycle and its five patterns, through cocotbext-i2c."""

import pytest
from pytest import approx

from ledbench.simulators.sources import shipped
from ledmodels.base.units import MS, US
from ledmodels.rig.player import play
from ledmodels.rig.steps import Write
from ledsim.read.request import Request
from ledsim.read.sequence.reader import read_sequence
from rtl.lm2755.helpers import LEDS, NORMAL, assert_steps, program, start, trapezoid

# The low level; then in microseconds the delay between outputs, rise, high, fall and low.
PATTERNS = {
    "square": (0, 10_000, 1_550, 10_000, 1_550, 20_000),
    "triangle": (0, 5_000, 15_500, 100, 15_500, 100),
    "trapezoid": (11, 4_000, 8_000, 10_000, 8_000, 6_000),
    "slow-rise": (0, 5_000, 24_800, 2_000, 3_100, 2_000),
    "slow-fall": (0, 5_000, 3_100, 2_000, 24_800, 2_000),
}


@pytest.mark.datasheet
@pytest.mark.parametrize(("address_pin", "address"), [(0, 0x18), (1, 0x67)])
@pytest.mark.checks("i2c-write", "enable-bits")
async def test_write_cycle_gives_full_scale_current(bench, address):
    """Figure 3, under the conditions of the Electrical Characteristics."""
    bench.use_libraries()
    for register, byte in ((0xA9, 31), (0xB9, 31), (0xC9, 31), (0x10, 0x07)):
        await bench.i2c.start()
        for sent in (address << 1, register, byte):
            assert await bench.i2c.write_byte(sent)
        await bench.i2c.stop()
    assert await bench.read(0x10) == [0x07]
    await bench.wait(300 * US)
    outputs = (await bench.measure(100 * US)).outputs
    assert [outputs[led].mean_ma for led in LEDS] == approx([20.0] * 3)
    assert bench.warnings == []


@pytest.mark.datasheet
@pytest.mark.checks("delay", "ramp-time", "ramp-time-zero", "hold-time", "level-bounds")
async def test_timing_equations(bench):
    bench.use_libraries()
    await bench.write(0x20, 0)
    await program(bench, "D1", 25, 28, delay=2, rise=1, on=3, fall=2, off=4)
    await program(bench, "D2", 0, 9, delay=5, rise=0, on=1, fall=1, off=0)
    await program(bench, "D3", 29, 31, delay=0, rise=3, on=0, fall=0, off=7)
    trace, origin = await start(bench, 0x38)
    for led, low, high, times_us in (
        ("D1", 25, 28, (200, 300, 400, 600, 500)),
        ("D2", 0, 9, (500, 450, 200, 900, 100)),
        ("D3", 29, 31, (0, 600, 100, 100, 800)),
    ):
        expected = trapezoid(low, high, *(time * US for time in times_us))
        await assert_steps(bench, trace, led, origin, expected)


@pytest.mark.datasheet
@pytest.mark.parametrize("name", PATTERNS)
async def test_pattern(bench, name):
    """Our example of each shape, at full size. test_shapes.py has what makes it that shape."""
    bench.use_libraries()
    text = (shipped("examples") / "lm2755" / f"{name}.seq").read_text()
    writes = [s for s in read_sequence(text, Request(bench.chip)).steps if isinstance(s, Write)]
    trace = await bench.record()
    await play(bench, writes)
    await bench.wait(MS)
    await bench.sync()
    [normal] = trace.times("mode", NORMAL)
    low, *times_us = PATTERNS[name]
    delay, *phases = (time * US for time in times_us)
    for index, led in enumerate(LEDS):
        expected = trapezoid(low, 31, index * delay, *phases)
        await assert_steps(bench, trace, led, normal + 100, expected)
