"""The modes, the charge pump's control and thermal protection."""

import pytest
from pytest import approx

from ledmodels.base.units import US
from rtl.common.chips import pulse_reset
from rtl.lm2755.helpers import (
    BASES,
    LEDS,
    NORMAL,
    RESET,
    STANDBY,
    STARTUP,
    THERMAL_SHUTDOWN,
    assert_steps,
    program,
    start,
    wait_until,
    write_at,
)


@pytest.mark.checks("shutdown", "pump-start", "pump-first", "waveform-first")
async def test_any_output_bit_starts_the_pump_and_bit_7_skips_the_wait(bench):
    for base in BASES.values():
        await bench.write(base + 8, 31, 31)
    await bench.write(0x10, 0xC0)
    assert (bench.outputs["mode"], bench.outputs["pump_en"]) == (STANDBY, 0)
    for bit in range(6):
        for bit_7, wait_ns in ((0x00, 300 * US), (0x80, 0)):
            trace, _ = await start(bench, bit_7 | 1 << bit)
            await bench.wait(300 * US)
            await bench.write(0x10, 0x00)
            await bench.sync()
            assert trace.values("pump_en") == [0, 1, 0]
            [(on, off)] = trace.pulses("pump_en")
            modes = [(on, STARTUP), (on + 300 * US, NORMAL), (off, STANDBY)]
            assert trace.changes("mode") == modes
            for led in LEDS:
                used = led == LEDS[bit % 3]
                assert trace.pulses(f"led_active.{led}") == [(on, off)] * used
                assert trace.pulses(f"led_on.{led}") == [(on + wait_ns + 100, off + 100)] * used


async def test_writes_during_start_up(bench):
    """Bit 7 acts at once either way, and nothing starts the 300 us anew."""
    await bench.write(0xB9, 31)
    trace, ready = await start(bench, 0x01)
    await write_at(bench, ready - 200 * US, 0x10, 0x82)
    await write_at(bench, ready - 100 * US, 0x10, 0x02)
    await wait_until(bench, ready + US)
    assert trace.changes("led_on.D2") == [(ready - 200 * US, 1), (ready - 100 * US, 0), (ready, 1)]
    assert trace.values("mode") == [STANDBY, STARTUP, NORMAL]


@pytest.mark.checks("pump-frequency")
async def test_the_pump_clock_is_1250_khz_at_either_gain(bench):
    trace = await bench.record(clocks=True)
    await bench.write(0x10, 0x01)
    await bench.wait(350 * US)
    await bench.set("vin", 3.0)
    await bench.write(0x10, 0x00)
    await bench.wait(10 * US)
    await bench.sync()
    [(on, off)] = trace.pulses("pump_en")
    pulses = trace.pulses("pump_clk")
    assert [pulse.rise for pulse in pulses] == list(range(on, off, 800))
    assert [pulse.fall for pulse in pulses] == [min(pulse.rise + 400, off) for pulse in pulses]
    assert trace.values("pump_gain") == [0, 1, 0]


@pytest.mark.checks("gain-active-only")
async def test_only_active_outputs_choose_the_gain(bench):
    for starved in LEDS:
        for led in LEDS:
            await bench.set("vf", 3.4 if led == starved else 2.0, led)
        for general in (*range(8), 0x08, 0x10, 0x20):
            await bench.write(0x10, general)
            assert bench.outputs["pump_gain"] == bool(general & 0x09 << LEDS.index(starved))


@pytest.mark.checks("gain-up", "gain-down")
async def test_battery_sweep(bench):
    """With 3.205 V across the LED, 350 mV are left at 3.555 V, and 400 mV at 3.605 V."""
    await bench.set("vf", 3.205, "D2")
    await bench.set("vin", 4.2)
    await bench.write(0xB9, 31)
    _, ready = await start(bench, 0x02)
    await wait_until(bench, ready + US)
    down = [(mv, mv < 3555) for mv in range(4200, 2690, -10)]
    for millivolts, pumps in down + [(mv, mv < 3605) for mv in range(2700, 4200, 10)]:
        await bench.set("vin", millivolts / 1000)
        await bench.wait(US)
        assert bench.outputs["pump_gain"] == pumps, millivolts
        assert (await bench.measure(US)).outputs["D2"].mean_ma == approx(20.0), millivolts


@pytest.mark.checks("thermal-shutdown", "thermal-recovery")
async def test_thermal_shutdown_at_160_and_155_degrees(bench):
    await program(bench, "D1", 5, 8, delay=1, rise=1)
    await bench.write(0xB9, 31)
    trace, ready = await start(bench, 0x0A)
    await wait_until(bench, ready + 220 * US)
    for celsius, hot in ((159.9, False), (160, True), (155, True)):
        await bench.set("die", celsius)
        await bench.wait(US)
        assert bench.outputs["mode"] == (THERMAL_SHUTDOWN if hot else NORMAL)
        assert bench.outputs["pump_en"] == bench.outputs["led_on.D2"] == (not hot)
    assert await bench.read(0x10) == [0x0A]

    await bench.set("die", 154.9)
    await bench.wait(US)
    assert (bench.outputs["mode"], bench.outputs["pump_en"]) == (STARTUP, 1)
    await bench.sync()
    origin = trace.times("mode", STARTUP)[1] + 300 * US + 100
    await assert_steps(bench, trace, "D1", origin, [(level, 100 * US) for level in (5, 6, 7)])


@pytest.mark.checks("hwen-disables")
async def test_hwen_stops_everything(bench):
    await bench.write(0xC9, 31)
    await bench.set("vin", 3.0)
    await bench.write(0x10, 0x84)
    trace = await bench.record(clocks=True)
    fell = bench.now
    await pulse_reset(bench)
    await bench.wait(400 * US)
    await bench.sync()
    for signal in ("led_on.D3", "led_active.D3", "pump_en", "pump_gain"):
        assert trace.values(signal) == [1, 0], signal
        assert trace.times(signal, 0)[0] - fell <= 400
    assert trace.values("pump_clk")[-1] == 0
    assert all(time - fell <= 400 for time, _ in trace.changes("pump_clk"))
    assert trace.values("mode") == [STARTUP, RESET, STANDBY]
