"""Manual Mode, LED Brightness Control, LED PWM Control and Output Enables."""

import pytest
from pytest import approx

from ledmodels.base.units import US
from rtl.lp5520.helpers import (
    CUE_NS,
    FRAME_NS,
    LED_ON,
    STANDBY,
    codes,
    flat_image,
    slots_in,
    start,
    write_sram,
)

pytestmark = pytest.mark.bench(bus="spi")


def aligned(colour, slots, period_ns, begins=0):
    """Red starts the period, green is centred on it and blue ends it."""
    rise = begins + (period_ns - 200 * slots) * colour // 2
    return rise, rise + 200 * slots


async def slow_then_fast(bench, frames):
    await frames.reach(CUE_NS + US)
    await bench.write(0x00, 0x1F)  # too late for the next frame
    both = [await frames.spans(), await frames.spans()]
    await bench.write(0x00, 0x0F)
    return both


@pytest.mark.checks("manual-dc", "manual-gates", "manual-plain", "current-step", "enables")
@pytest.mark.checks("gate-rate", "standby")
async def test_manual_mode(bench):
    await start(bench, 0x17)
    for code in (0, 1, 2, 4, 8, 16, 32, 64, 128, 255):
        currents = [code, 255 - code, code ^ 0x0F]
        await bench.write(0x01, *currents)
        await bench.wait(US)
        outputs = (await bench.measure(5 * US)).outputs
        assert [outputs[led].mean_ma for led in "RGB"] == approx([0.235 * c for c in currents])

    await bench.write(0x04, 0x08)
    trace = await bench.capture(2 * FRAME_NS)
    assert [trace.values(name) for name in LED_ON] == [[1]] * 3, "steady, also at the lowest bri"
    assert [trace.values(f"led_code.{led}") for led in "RGB"] == [[code] for code in currents]

    for enables in range(8):
        await bench.write(0x00, 0x10 | enables)
        await bench.wait(US)
        assert [bench.outputs[name] for name in LED_ON] == [enables >> n & 1 for n in range(3)]
        assert codes(bench) == [c * (enables >> n & 1) for n, c in enumerate(currents)]

    for gates in range(8):
        levels = [gates >> n & 1 for n in range(3)]
        for led, level in zip("RGB", levels, strict=True):
            await bench.set_pin(f"pwm_in.{led}", level)
        await bench.wait(US)
        assert [bench.outputs[name] for name in LED_ON] == levels

    for led, duty in zip("RGB", (0.03, 0.5, 0.97), strict=True):
        await bench.set_square(f"pwm_in.{led}", 1e6, duty)
    trace = await bench.capture(20 * US)
    for name, width in zip(LED_ON, (30, 500, 970), strict=True):
        assert {pulse.width for pulse in trace.pulses(name)} == {width}
        assert set(trace.periods(name)) == {1000}

    for led in "RGB":
        await bench.set_pin(f"pwm_in.{led}", 1)
    await bench.write(0x00, 0xE7)
    trace = await bench.capture(2 * FRAME_NS)
    assert [trace.values(name) for name in LED_ON] == [[1]] * 3, "no fade, no sequence"
    await bench.set_pin("pwm_in.G", 0)
    await bench.wait(US)
    assert [bench.outputs[name] for name in LED_ON] == [1, 0, 1], "the pins are still gates"
    await bench.write(0x06, 0x02)  # en_boost does not keep it awake
    await bench.wait(US)
    assert [bench.outputs[name] for name in ("mode", "boost_en", *LED_ON)] == [STANDBY, 0, 0, 0, 0]


@pytest.mark.checks("pwm-resolution", "pwm-slow", "pwm-fast", "pwm-alignment")
async def test_pulse_widths_and_positions(bench):
    frames = await start(bench, 0x0F)
    for duties in ((1, 1, 1), (1365, 1365, 1365), (4094, 2730, 17), (0, 4094, 4094), (2063, 0, 0)):
        await write_sram(bench, flat_image(duties))
        slow, fast = await slow_then_fast(bench, frames)
        for colour, duty in enumerate(duties):
            assert slots_in(slow[colour]) == duty
            assert len(slow[colour]) == (duty > 0)
            assert slow[colour] == [aligned(colour, duty, FRAME_NS)] * (duty > 0)
            assert slots_in(fast[colour]) == duty
            if duty < 4080:  # above that, neighbouring pulses join
                widths = {k: (duty + k) >> 4 for k in range(16)}
                pulses = [aligned(colour, n, 51_200, 51_200 * k) for k, n in widths.items() if n]
                assert fast[colour] == pulses

    await write_sram(bench, flat_image([4095] * 3))
    assert await slow_then_fast(bench, frames) == [[[(0, FRAME_NS)]] * 3] * 2


@pytest.mark.checks("brightness", "current-in-sram", "auto-gates", "enables")
async def test_brightness_correction_and_enables(bench):
    frames = await start(bench, 0x0F)
    assert codes(bench) == [0, 0, 0], "no DC flash precedes the PWM"
    await write_sram(bench, flat_image((4095, 3000, 1001), (0x11, 0x22, 0x83)))
    for bri, percent in enumerate((0.8, 1.6, 3.1, 6.3, 12.5, 25, 50, 100)):
        await bench.write(0x04, 0x08 | bri)
        slots = await frames.settled_slots()
        assert slots == [duty >> 7 - bri for duty in (4095, 3000, 1001)]
        assert slots[0] / 40.95 == approx(percent, abs=0.08)
    assert codes(bench) == [0x11, 0x22, 0x83]

    await bench.write(0x04, 0x0E)
    await bench.write(0x0A, 255, 255, 255)
    assert await frames.settled_slots() == [4079, 2988, 997], "only the whole product is clamped"
    await bench.write(0x04, 0x0F)
    for corrections, slots in (
        ((1, 255, 255), [31, 4095, 1994]),
        ((0, 127, 129), [0, 2976, 1008]),
        ((64, 64, 64), [2047, 1500, 500]),
    ):
        await bench.write(0x0A, *corrections)
        assert await frames.settled_slots() == slots

    for colour, slots in enumerate(([0, 1500, 500], [2047, 0, 500], [2047, 1500, 0])):
        await bench.set_pin(f"pwm_in.{'RGB'[colour]}", 0)
        assert await frames.slots() == slots, "its pin is low"
        await bench.set_pin(f"pwm_in.{'RGB'[colour]}", 1)
    for enables, slots in (
        (0b110, [0, 1500, 500]),
        (0b001, [2047, 0, 0]),
        (0b011, [2047, 1500, 0]),
    ):
        await bench.write(0x00, 0x08 | enables)
        assert await frames.slots() == slots, enables

    await frames.reach(10 * US)
    await bench.write(0x00, 0x08)
    await bench.write(0x00, 0x0F)
    trace = await bench.capture(FRAME_NS - 20 * US)
    assert [trace.values(name) for name in LED_ON] == [[0]] * 3, "an enable waits for a frame"
    assert await frames.slots() == [2047, 1500, 500]


@pytest.mark.checks("correction")
async def test_each_bit_of_each_correction(bench):
    """The duties are multiples of 128, and short enough to double, so each product is exact."""
    frames = await start(bench, 0x0F)
    await write_sram(bench, flat_image((16 * 128, 15 * 128, 7 * 128)))
    values = (0, 1, 2, 4, 8, 16, 32, 64, 128, 255)
    for turn in range(10):
        red, green, blue = values[turn], values[turn - 3], values[turn - 6]
        await bench.write(0x0A, red, green, blue)
        assert await frames.settled_slots() == [16 * red, 15 * green, 7 * blue]


async def test_a_new_duty_never_mixes_with_the_old(bench):
    """Writes on each tick around the ends of the work, and at other phases of the frame."""
    frames = await start(bench, 0x0F)
    await write_sram(bench, flat_image([3000] * 3))
    await frames.reach()
    trace = await bench.record()
    edges = [CUE_NS + edge + tick for edge in (0, 51_200) for tick in range(-300, 200, 100)]
    for turn, phase_ns in enumerate([*edges, 100 * US, 400 * US, CUE_NS + 20 * US, FRAME_NS]):
        await frames.reach(phase_ns - 1_400)  # a write takes that long to land
        await bench.write(0x0A + turn % 3, 0x80 if turn // 3 % 2 else 0x10)
        await bench.wait(300 * US)
    await bench.sync()
    for name in LED_ON:
        assert {pulse.width for pulse in trace.pulses(name)} == {3000 * 200, 375 * 200}


async def test_the_brightness_is_taken_at_the_cue(bench):
    frames = await start(bench, 0x0F)
    await write_sram(bench, flat_image([4000] * 3))
    for lead_ns, bri, slots in ((500, 6, 2000), (-500, 7, 2000), (500, 5, 1000)):
        await frames.reach(CUE_NS - lead_ns - 1_300)  # a write takes that long to land
        await bench.write(0x04, 0x08 | bri)
        assert await frames.slots() == [slots] * 3
