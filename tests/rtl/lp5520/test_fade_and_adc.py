"""Fade In / Fade Out, and Temperature and Light Measurement.

The ADC's averages and two erases share the fade's long wait. They run as tasks that take turns on
the bus, and return what they saw for the test to assert.
"""

import cocotb
import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp5520.helpers import (
    CUE_NS,
    ERASE,
    FRAME_NS,
    celsius_shown,
    codes,
    flat_image,
    load_sram,
    pulse_pin,
    read_sram,
    ready,
    start,
    thermometer_image,
    with_sensor,
    write_sram,
)

pytestmark = pytest.mark.bench(bus="spi")

DUTIES = (4000, 3000, 1000)
AVERAGE_NS = 134 * MS


async def result(bench):
    high, low = await bench.read(0x08, 2)
    return high << 8 | low


async def read_averages(bench, origin):
    """Three results: two read across their instants, and one with half of its samples changed."""

    async def reach(time_ns):
        await bench.wait(origin + time_ns - bench.now)

    await bench.set_pin("s1_data", 0x800)
    await reach(AVERAGE_NS - 10 * US)
    split = await bench.read(0x08)
    await reach(AVERAGE_NS + 10 * US)
    split += await bench.read(0x09)
    first = await result(bench)

    await bench.set_pin("s1_data", 0x7FF)
    await reach(2 * AVERAGE_NS - 10 * US)
    around_second = [await result(bench) for _ in range(12)]

    await reach(2 * AVERAGE_NS + 70 * MS)
    await bench.set_pin("s1_data", 0xFFF)
    await bench.set("s2", 2.1)
    await reach(3 * AVERAGE_NS + 10 * US)
    third = await result(bench)
    await bench.write(0x06, 0x21)
    return split, first, around_second, (third, await result(bench))


async def erase_with_a_condition_lost_for_a_moment(bench):
    """Its bit is held for longer than the 100 ms."""
    await bench.write(0x05, 0x12)
    await bench.write(0x0D, ERASE | 1)
    await bench.wait(MS)
    await bench.write(0x05, 0x11)
    await bench.write(0x05, 0x12)
    await bench.wait(99_100 * US)
    while_held = await ready(bench)
    await bench.write(0x0D, 0x00)
    await bench.wait(US)
    return (while_held, await ready(bench)), *await sram_and_eeprom(bench)


async def erase_with_a_condition_lost_on_the_last_tick(bench, began):
    await bench.wait(began - bench.now)
    await bench.write(0x0D, ERASE | 1)
    await bench.write(0x0D, 0x00)
    await bench.wait(began + 100 * MS - bench.now)
    await bench.write(0x05, 0x11)  # it takes as long to land as the command did
    return await sram_and_eeprom(bench)


async def sram_and_eeprom(bench):
    sram = await read_sram(bench)
    await load_sram(bench)
    return sram, await read_sram(bench)


def stepped_image():
    """The third result, BFFh, is -10 °C with this sensor, and there blue's base is doubled."""
    image = bytearray(with_sensor(flat_image(DUTIES), 0x400, 0x990))
    image[0x15], image[0x75] = 0xD0, 0x73
    image[0x20:0x40] = range(1, 33)  # the free page, which the erases name
    return bytes(image)


IMAGE = stepped_image()


@pytest.mark.slow
@pytest.mark.bench(options={"eeprom": IMAGE})
@pytest.mark.checks("fade-out", "fade-time", "fade-balance", "write-conditions")
@pytest.mark.checks("auto-follows", "adc-average", "adc-high-first", "adc-channel")
async def test_a_520_ms_fade_the_134_ms_average_and_two_spoiled_erases(bench):
    await bench.set_pin("s1_data", 0x7FF)
    await bench.set("s2", 0.7)
    await bench.write(0x01, 1, 2, 3)
    frames = await start(bench, 0x0F)
    assert await frames.settled_slots() == list(DUTIES)

    await bench.write(0x00, 0x27)
    averages = cocotb.start_soon(read_averages(bench, frames.origin))
    moment = cocotb.start_soon(erase_with_a_condition_lost_for_a_moment(bench))
    last_tick = cocotb.start_soon(
        erase_with_a_condition_lost_on_the_last_tick(bench, frames.origin + 140 * MS)
    )
    await frames.reach(CUE_NS)
    await frames.reach()
    began = bench.now - FRAME_NS  # the last frame at full brightness
    for elapsed_ms in range(10, 520, 50):
        await bench.wait(began + elapsed_ms * MS - bench.now)
        slots = await frames.slots()
        left = 1 - (bench.now - FRAME_NS - began) / (520 * MS)
        duties = (4000, 3000, 2000) if bench.now > frames.origin + 3 * AVERAGE_NS else DUTIES
        assert slots[0] == approx(left * 4000, abs=2), "linear, in 520 ms"
        assert slots == approx([left * duty for duty in duties], abs=2), "by the latest result"
        assert codes(bench) == [0x55] * 3
    trace = await bench.capture(began + 521 * MS - bench.now)
    assert trace.times("led_code.R", 1) == [approx(began + 520 * MS, abs=FRAME_NS / 2)]
    assert codes(bench) == [1, 2, 3], "the current registers take over"

    (high, low), first, around_second, thirds = await averages
    assert (high, first) == (0x07, 0x800), "the first mean comes at 134 ms"
    assert low == 0xFF, "the low byte that belongs to the high one"
    assert around_second == sorted(around_second, reverse=True)
    assert set(around_second) == {0x800, 0x7FF}
    assert thirds == (0xBFF, (1024 + 3072) // 2), "each input's mean"

    erased = IMAGE[:0x20] + bytes(32) + IMAGE[0x40:]
    assert await moment == ((0, 1), erased, IMAGE), "busy while held; the EEPROM is kept"
    assert await last_tick == (erased, IMAGE), "only the SRAM's page is cleared"


@pytest.mark.checks(
    "fade-in", "fade-out", "fade-brightness", "fade-balance", "fade-time", "fade-off"
)
async def test_a_new_target_starts_a_new_fade(bench):
    frames = await start(bench, 0x2F)
    await write_sram(bench, flat_image([4095] * 3))
    await frames.reach(CUE_NS)
    rising = [(await frames.slots())[0] for _ in range(6)]
    assert rising == approx([4095 * k / 635 for k in range(1, 7)], abs=2)

    await bench.write(0x04, 0x0E)
    reached, *slower = [(await frames.slots())[0] for _ in range(7)]
    assert 4095 * 7 / 635 < reached < 4095 * 8 / 635, "a smaller step on from the seventh"
    assert slower == approx([reached + (2047 - reached) * k / 635 for k in range(1, 7)], abs=2)

    await bench.write(0x00, 0x0F)
    assert await frames.settled_slots() == [2047] * 3, "clearing en_fade ends it"
    for bri, slots in ((3, 255), (7, 4095)):
        await bench.write(0x04, 0x08 | bri)
        assert await frames.settled_slots() == [slots] * 3, "at once, without en_fade"

    await write_sram(bench, flat_image(DUTIES))
    await bench.write(0x00, 0x27)
    await frames.reach(CUE_NS)
    for k in range(1, 5):
        red, green, blue = await frames.slots()
        assert red == approx(4000 * (1 - k / 635), abs=2), "it fades out"
        assert (green, blue) == approx((red * 3 / 4, red / 4), abs=1), "in ratio"


@pytest.mark.checks("fade-not-compensation")
async def test_a_new_temperature_is_not_faded(bench):
    await bench.set_pin("s1_data", 2000 - 32 * 10)
    await bench.set_pin("s2_data", 2000 - 32 * 60)
    frames = await start(bench, 0x0F)
    await write_sram(bench, thermometer_image(1000, 1000))
    assert celsius_shown(await frames.settled_slots()) == 10
    await bench.write(0x00, 0x2F)
    for control, celsius in ((0x11, 60), (0x01, 10)):
        await bench.write(0x06, control)
        assert celsius_shown(await frames.settled_slots()) == celsius


@pytest.mark.parametrize("bus", ["i2c", "spi"])
@pytest.mark.checks("adc-scale", "adc-channel", "adc-high-first")
async def test_the_first_conversion_is_a_result(bench, bus):
    await bench.set("temperature", 30.0)
    await bench.set("s2", 2.8)
    assert await result(bench) == 0
    await start(bench, 0x10)
    assert await result(bench) == 2216  # 1.5154 V of 2.8 V
    await bench.write(0x06, 0x21)
    assert await result(bench) == 4095, "S2_IN is at full scale"
    await bench.write(0x06, 0x01)
    assert await bench.read(0x08) == [2216 >> 8]
    await bench.write(0x06, 0x20)
    await bench.write(0x08, 0x00)
    assert await bench.read(0x09) == [2216 & 0xFF], "only a read of 08h moves it"
    assert await result(bench) == 4095, "kept in standby"
    await pulse_pin(bench, "nrst", 0, 10 * US)
    assert await bench.read(0x09) == [0]
    assert await result(bench) == 0
