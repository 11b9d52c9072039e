"""Automatic Mode: from the sensor to the duties, and a whole calibration."""

import pytest
from pytest import approx

from ledmodels.base.units import US
from ledsim.calibration.curves import CHROMATICITY, NAMES, Led
from ledsim.calibration.fit import Goal, calibrate
from rtl.lp5520.helpers import (
    CUE_NS,
    celsius_shown,
    codes,
    flat_image,
    start,
    thermometer_image,
    with_sensor,
    write_sram,
)

pytestmark = pytest.mark.bench(bus="spi")


def expected_duties(image, t):
    """The arithmetic of docs/lp5520-rulings.md, for a temperature in 1/16 °C."""
    above_coldest = min(max(t, -640), 1920) + 640
    segment = min(above_coldest // 256, 9)
    duties = []
    for n in (segment, 10 + segment, 20 + segment):
        base = image[n] + 256 * (image[0x7F - n // 2] >> 4 * (n % 2) & 15)
        per_c = int.from_bytes(image[0x40 + n : 0x41 + n], signed=True)
        duties.append(min(max(base + per_c * (above_coldest - 256 * segment) // 16, 0), 4095))
    return duties


async def slots_for(bench, frames, image, whole=True):
    """Leaves automatic mode for one frame, since entering it works the temperature out anew."""
    await bench.write(0x00, 0x07)
    if whole:
        await write_sram(bench, image)
    else:
        for address in (0x1F, 0x70):  # LM20B
            await bench.write(0x0D, address // 32)
            await bench.write(0x40 + address % 32, image[address])
    await frames.reach(CUE_NS + US)
    await bench.write(0x00, 0x0F)
    await frames.reach()
    await frames.reach(CUE_NS + US)
    await bench.write(0x00, 0x07)
    trace = await bench.record()
    slots = await frames.slots()
    for led, current in zip("RGB", image[0x5F:0x62], strict=True):
        assert current in trace.values(f"led_code.{led}")
    return slots


@pytest.mark.slow
@pytest.mark.checks("auto-table", "memory-map")
async def test_every_segment_edge_and_both_clamps(bench, rng):
    """LM20B places the temperature, in a new random image for every five points."""
    code = 1500
    await bench.set_pin("s1_data", code)
    frames = await start(bench, 0x07)
    edges = [-640 + 256 * segment + side for segment in range(11) for side in (-1, 0)]
    for index, t in enumerate([*edges, 1921, -1400, 2500]):
        if new := index % 5 == 0:
            table = rng.randbytes(128)
        # With LM20K at 4095, t is LM20B - code, less one where that is positive.
        image = with_sensor(table, 4095, code + t + (t > 0))
        assert await slots_for(bench, frames, image, new) == expected_duties(image, t), t

    for base, per_c, clamped in ((0xFF, 0x7F, 4095), (0x00, 0x80, 0)):
        image = with_sensor([base] * 64 + [per_c] * 32 + [base] * 32, 4095, 4095)
        assert await slots_for(bench, frames, image) == [clamped] * 3


@pytest.mark.checks("auto-interpolation")
async def test_a_duty_moves_by_its_own_segments_coefficient(bench):
    """From 24 to 40 °C red gains 100 a degree, green loses 24 and blue gains 2."""
    table = bytearray(flat_image((1000, 2000, 3000)))
    table[0x40:0x5E] = [77] * 30
    table[0x44], table[0x4E], table[0x58] = 100, 256 - 24, 2
    await bench.set_pin("s1_data", 1000)
    frames = await start(bench, 0x07)
    for above in (0, 0.5, 5, 10.5, 15):
        image = with_sensor(table, 2048, 1000 + int(32 * (24 + above)))
        slots = await slots_for(bench, frames, image, whole=not above)
        assert slots == [1000 + 100 * above, 2000 - 24 * above, 3000 + 2 * above], above


async def set_both_sensors_to_25_c(bench):
    for pin in ("s1_data", "s2_data"):
        await bench.set_pin(pin, 2000 - 32 * 25)


@pytest.mark.checks("self-heating")
async def test_self_heating_follows_the_red_duty(bench):
    """SHF is the rise in °C at 100 %. A change of comp_sel has the temperature worked out anew."""
    await set_both_sensors_to_25_c(bench)
    frames = await start(bench, 0x0F)
    cases = ((20, 2048, 0x80, 35), (20, 4095, 0x80, 45), (20, 2048, 0x40, 30), (20, 0, 0x80, 25))
    for turn, (shf, red, correction, celsius) in enumerate(
        (*cases, (0, 4095, 0x80, 25), (136, 1024, 0x80, 59))
    ):
        await write_sram(bench, thermometer_image(red, 300, shf))
        await bench.write(0x0A, correction)
        await frames.reach(CUE_NS + US)
        await bench.write(0x06, 0x11 if turn % 2 == 0 else 0x01)
        shown = celsius_shown(await frames.settled_slots())
        assert shown == approx(celsius, abs=1 / 16), (shf, red, correction)


@pytest.mark.bench(options={"eeprom": thermometer_image(2048, 300, shf=20)})
async def test_leaving_automatic_mode_clears_the_duties(bench):
    """A red duty left from before would count as 10 °C of self-heating on the return."""
    await set_both_sensors_to_25_c(bench)
    frames = await start(bench, 0x0F)
    assert await frames.settled_slots() == [2048, 16 * 65, 300]

    await bench.write(0x00, 0x07)
    await frames.reach(CUE_NS + US)
    await bench.write(0x00, 0x0F)
    assert celsius_shown(await frames.settled_slots()) == 25, "after one manual frame"

    await bench.write(0x06, 0x00)
    frames = await start(bench, 0x0F)
    assert celsius_shown(await frames.settled_slots()) == 25, "after standby"

    await bench.write(0x06, 0x00)
    frames = await start(bench, 0x07)
    await frames.reach(CUE_NS + US)
    await bench.write(0x00, 0x0F)
    assert celsius_shown(await frames.settled_slots()) == 25, "after standby and manual frames"


@pytest.mark.checks("auto-sensor", "auto-input", "memory-map")
async def test_sensor_scaling_second_input_and_self_heating(bench, rng):
    await bench.set_pin("s1_data", 2300)
    await bench.set_pin("s2_data", 1200)
    frames = await start(bench, 0x07)
    for comp_sel, code in ((0, 2300), (1, 1200)) * 2:
        await bench.write(0x06, 0x21 ^ 0x30 * comp_sel)  # adc_ch names the other input
        lm20k, lm20b = rng.randrange(4096), code + rng.randrange(-600, 1700)
        image = with_sensor(rng.randbytes(128), lm20k, lm20b, shf=255)
        t = (lm20b - code) * lm20k >> 12
        assert await slots_for(bench, frames, image) == expected_duties(image, t)

    await bench.write(0x00, 0x0F)
    await frames.reach(CUE_NS + US)
    await bench.write(0x06, 0x01)
    t = (lm20b - 2300) * lm20k >> 12
    red = (await frames.slots())[0]
    assert await frames.slots() == expected_duties(image, t + (255 * int(red) >> 8)), "at once"
    await bench.write(0x06, 0x11)
    await bench.write(0x00, 0x07)
    await frames.reach(CUE_NS)
    await bench.wait(US)

    # A fade keeps the frames automatic while rgb_auto is clear, so red is lit when it returns.
    for shf in (255, 40, rng.randrange(256)):
        image = with_sensor(rng.randbytes(128), 2048, 400, shf)
        await write_sram(bench, image)
        await bench.write(0x00, 0x0F)
        await frames.reach(CUE_NS + US)
        await bench.write(0x00, 0x27)
        await frames.reach()
        await frames.reach(CUE_NS + US)
        await bench.write(0x00, 0x0F)
        red, _, _ = await frames.slots()
        assert await frames.slots() == expected_duties(image, -400 + (shf * int(red) >> 8))


@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000])
async def test_traffic_during_the_arithmetic_delays_nothing(bench, rng):
    """The scoreboard also judges each frame in which a write or a load races a read of the SRAM."""
    frames = await start(bench, 0x0F)

    async def rewrite_correction():
        await bench.write(0x0A, 0x80)

    async def rewrite_table():
        address = rng.choice((0x04, 0x0E, 0x1E, 0x1F, 0x44, 0x5E, 0x5F, 0x61, 0x70, 0x79, 0x7D))
        await bench.write(0x0D, address // 32)
        await bench.write(0x40 + address % 32, rng.randrange(256))

    async def reload():
        await rewrite_table()
        await bench.write(0x0D, 0x10)
        await bench.wait(20 * US)

    for bri, traffic in enumerate([rewrite_correction, rewrite_table, reload] * 2):
        await bench.write(0x04, 0x08 | bri)
        await frames.reach(CUE_NS - 5 * US - rng.randrange(20 * US))
        until = bench.now + 75 * US
        while bench.now < until:
            await traffic()
            await bench.wait(rng.randrange(300))
        blue = (await frames.slots())[2]  # its part of the table is untouched
        assert round(blue) == (32 << bri) - 1


def made_up_led(celsius):
    """Not a real LED. Red falls by half from 25 to 100 °C; green and blue by less."""
    warmer = celsius - 25
    return 600 * 0.5 ** (warmer / 75), 1200 - 3.4 * warmer, 240 - 0.17 * warmer - warmer**2 / 900


MEASURED_C = (-40, -15, 5, 25, 50, 70, 85, 100)


def made_up_colours(celsius):
    """x and y of red, green and blue."""
    rise = celsius - 25
    drifts = (1.3e-4, -1.3e-4, 3.5e-4, -3e-4, -0.8e-4, 1.6e-4)
    return [
        at_25 + rise * per_c
        for at_25, per_c in zip((0.69, 0.309, 0.18, 0.72, 0.14, 0.05), drifts, strict=True)
    ]


MADE_UP = Led.fitted(
    {
        name: [(c, [*made_up_led(c), *made_up_colours(c)][index]) for c in MEASURED_C]
        for index, name in enumerate([*NAMES, *CHROMATICITY])
    }
)
CALIBRATED = calibrate(MADE_UP, Goal()).image
D65 = (0.3127, 0.3290)


async def slots_at(bench, temperatures):
    """Two at a time, with an LM20 on each input. A start's first conversion spares the average."""
    slots = {}
    for first, second in zip(temperatures[::2], temperatures[1::2], strict=True):
        await bench.write(0x06, 0x00)
        await bench.set("temperature", first)
        await bench.set("s2", 1.8639 - 0.0115 * second - 3.88e-6 * second**2)
        frames = await start(bench, 0x1F)
        await frames.reach(CUE_NS + US)
        await bench.write(0x06, 0x11)
        slots[first], slots[second] = await frames.slots(), await frames.slots()
        assert codes(bench) == [0x55] * 3
    return slots


@pytest.mark.slow
@pytest.mark.bench(options={"eeprom": CALIBRATED})
@pytest.mark.checks("white-balance")
async def test_a_calibrated_led_holds_its_intensity_within_1_percent(bench):
    """Red has only 300 of its 600 left at 100 °C, so each colour is held at half of 25 °C's."""
    seen = await slots_at(bench, (-40, -21, -3, 12, 25, 34, 44, 63, 81, 100))
    intensities = {
        celsius: [n / 4096 * full for n, full in zip(slots, made_up_led(celsius), strict=True)]
        for celsius, slots in seen.items()
    }
    for celsius, intensity in intensities.items():
        assert intensity == approx([300, 600, 120], rel=0.01), celsius
        assert intensity == approx(intensities[25], rel=0.01), celsius
    assert seen[100][0] > 4000, "red uses its whole range"


@pytest.mark.slow
@pytest.mark.bench(options={"eeprom": calibrate(MADE_UP, Goal(white=D65)).image})
@pytest.mark.checks("white-balance")
async def test_a_made_up_led_holds_d65_within_the_datasheets_0_003(bench):
    luminances = []
    for celsius, slots in (await slots_at(bench, (-30, -9, 14, 39, 64, 90))).items():
        colours, big_x, big_y, big_z = made_up_colours(celsius), 0, 0, 0
        for n, full, x, y in zip(
            slots, made_up_led(celsius), colours[::2], colours[1::2], strict=True
        ):
            big_x, big_y, big_z = (
                big_x + n * full * x / y,
                big_y + n * full,
                big_z + n * full * (1 - x - y) / y,
            )
        total = big_x + big_y + big_z
        assert (big_x / total, big_y / total) == approx(D65, abs=0.003), celsius
        luminances.append(big_y)
    assert max(luminances) / min(luminances) < 1.01
