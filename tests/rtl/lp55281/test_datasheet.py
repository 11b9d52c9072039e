"""The datasheet's own sequences, through cocotbext-i2c and cocotbext-spi."""

import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp55281.helpers import LEDS, NORMAL, PERIOD_NS

pytestmark = [pytest.mark.datasheet, pytest.mark.parametrize("bus", ["i2c", "spi"])]

# Section 8.3: the byte, its share of 15 mA, and its duty in 63rds.
INITIALIZATION = [
    (0x3F, 0.25, 63),
    (0x5F, 0.50, 31),
    (0x90, 0.75, 16),
    (0xC8, 1.00, 8),
    (0x1F, 0.25, 31),
    (0x10, 0.25, 16),
    (0x07, 0.25, 7),
    (0x03, 0.25, 3),
    (0x01, 0.25, 1),
    *[(0x00, 0.25, 0)] * 3,
]


@pytest.mark.checks("initialization")
async def test_initialization_example(bench, bus):
    bench.use_libraries(spi_mode=3)
    trace = await bench.record()
    await bench.write(0x60, 0x00)
    for address, (byte, _, _) in enumerate(INITIALIZATION):
        await bench.write(address, byte)
    await bench.write(0x0F, 0x0F)
    await bench.write(0x10, 0x07)
    await bench.write(0x11, 0xCF)
    read_back = await bench.read(0x0F, 3)
    await bench.wait(20 * MS + PERIOD_NS)
    outputs = (await bench.measure(5 * PERIOD_NS)).outputs

    assert min(trace.periods("scl")) == {"i2c": 2500, "spi": 77}[bus]
    for led, (_, share, duty) in zip(LEDS, INITIALIZATION, strict=True):
        assert outputs[led].peak_ma == approx(15 * share if duty else 0)
        assert outputs[led].mean_ma == approx(15 * share * duty / 63)
        assert outputs[led].frequency_hz == (approx(9920, abs=5) if 0 < duty < 63 else None)
    assert bench.outputs["boost_level"] == 4  # 4.7 V
    assert read_back == [0x0F, 0x07, 0xCF]
    assert bench.warnings == []


@pytest.mark.checks("test-procedure", "test-time", "test-mux", "test-scale")
async def test_led_test_procedure(bench, bus):
    """Section 7.3.4.1. Its waits are the user's, so the time leaves out what the chip can spare."""
    bench.use_libraries(spi_mode=0)
    pin_v = {led: 1.0 + 0.15 * index for index, led in enumerate([*LEDS, "ALED"])}
    for led, volts in pin_v.items():
        await bench.set("vf", {"G2": "open", "B3": "short"}.get(led, 5.0 - volts), led)
    await bench.write(0x60, 0x00)

    began, trace = bench.now, await bench.record()
    await bench.write(0x00, *[0xFF] * 12, 0xFF, 0x00, 0x00, 0x3F, 0x07, 0xCF)
    set_up = bench.now
    await bench.wait(20 * MS)
    waited, volts = [bench.now], {}
    for mux, name in [*enumerate([*LEDS, "ALED"]), (15, "boost")]:
        await bench.write(0x12, 0x10 | mux)
        await bench.wait(128 * US)
        waited.append(bench.now)
        [code] = await bench.read(0x13)
        volts[name] = code * 0.027345
    ended = bench.now
    await bench.write(0x12, 0x00)
    await bench.sync()

    assert volts == approx(pin_v | {"G2": 0.0, "B3": 5.0, "boost": 5.0}, abs=0.027345)
    assert bench.warnings == []

    [normal], results = trace.times("mode", NORMAL), trace.times("test_sample", 0)
    spare = sum(end - max(time for time in results if time <= end) for end in waited[1:])
    phases_ms = [(set_up - began) / MS, (normal - set_up) / MS, (ended - waited[0] - spare) / MS]
    table_9 = {"i2c": [0.528, 20, 4.137], "spi": [0.024, 20, 1.831]}[bus]
    assert sum(phases_ms) == approx({"i2c": 24.7, "spi": 21.9}[bus], rel=0.01)
    assert phases_ms == approx(table_9, abs=0.1)
