"""Section 7.4.1: each change of mode and its time."""

from itertools import pairwise

import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp55281.helpers import (
    BOOST_STARTUP,
    LEDS,
    NORMAL,
    PERIOD_NS,
    RESET,
    STANDBY,
    STARTUP,
    start,
    timed_write,
)

pytestmark = pytest.mark.bench(bus="spi")

LATENCY_NS = 500
"""From a pin to `mode`: a synchronizer, a register and the state."""


def assert_modes(trace, began, *expected):
    """`expected` has each mode with its time after `began`."""
    changes = trace.changes("mode")
    assert [mode for _, mode in changes] == [mode for _, mode in expected]
    for (time, mode), (due, _) in zip(changes, expected, strict=True):
        assert 0 <= time - began - due <= LATENCY_NS, f"mode {mode}"


def assert_lit_only_in_normal(trace):
    lit = [time for time, mode in trace.changes("mode") if mode == NORMAL]
    assert trace.times("led_on.R1", 1) == [time + 100 for time in lit]
    assert trace.times("aled_code", 0x80) == lit
    dark = [time for (_, mode), (time, _) in pairwise(trace.changes("mode")) if mode == NORMAL]
    assert trace.times("led_on.R1", 0) == [time + 100 for time in dark]
    assert trace.times("aled_code", 0) == dark


def assert_nothing_runs(trace):
    sinks = ["aled_code", *(f"led_on.{led}" for led in LEDS)]
    assert [name for name in sinks if trace.values(name) != [0]] == [], "no output is lit"
    blocks = ["boost_en", "boost_sw", "boost_autoload", "test_sample", "audio_sample"]
    assert [name for name in blocks if trace.values(name) != [0]] == [], "no block runs"
    assert trace.values("mode") == [STANDBY]


@pytest.mark.checks("startup", "boost-startup", "boost-soft-start")
@pytest.mark.checks("thermal-shutdown", "thermal-thresholds")
async def test_start_up_with_the_boost_then_thermal_shutdown(bench):
    await bench.write(0x00, 0x3F)
    await bench.write(0x0C, 0x80)
    trace = await bench.record()
    began = await timed_write(bench, 0x11, 0xC1)
    for _ in range(3):
        await bench.wait(7 * MS)
        await bench.write(0x11, 0xC3)  # the same NSTBY and EN_BOOST: no new start-up
    await bench.set("die", 159.0)
    await bench.wait(10 * US)
    assert bench.outputs["led_on.R1"] == 1
    heated = bench.now - began
    await bench.set("die", 160.0)
    await bench.wait(10 * US)
    assert (bench.outputs["led_on.R1"], bench.outputs["boost_en"]) == (0, 0)
    await bench.set("die", 141.0)
    await bench.wait(MS)
    cooled = bench.now - began
    await bench.set("die", 139.0)
    await bench.wait(20 * MS + US)
    assert await bench.read(0x00) == [0x3F]
    await bench.sync()

    assert_modes(
        trace,
        began,
        *[(0, STARTUP), (10 * MS, BOOST_STARTUP), (20 * MS, NORMAL)],
        *[(heated, STARTUP), (cooled + 10 * MS, BOOST_STARTUP), (cooled + 20 * MS, NORMAL)],
    )
    assert_lit_only_in_normal(trace)
    assert [pulse.width for pulse in trace.pulses("boost_soft_start")] == [10 * MS] * 2


@pytest.mark.checks("boost-startup-from-normal", "boost-startup-dark", "boost-soft-start")
async def test_boost_switched_in_normal(bench):
    await bench.write(0x00, 0x3F)
    await bench.write(0x0C, 0x80)
    trace = await bench.record()
    began = await timed_write(bench, 0x11, 0x81)
    expected = [(0, STARTUP), (10 * MS, NORMAL)]
    await bench.wait(10 * MS + 200 * US)
    for enables, wait_ns, modes in (
        (0xC1, MS, [(0, BOOST_STARTUP)]),
        (0x81, 200 * US, [(0, NORMAL)]),
        (0xC1, 10 * MS + 200 * US, [(0, BOOST_STARTUP), (10 * MS, NORMAL)]),
        (0x81, 200 * US, []),
        (0x41, 200 * US, [(0, STANDBY)]),
    ):
        written = await timed_write(bench, 0x11, enables) - began
        expected += [(written + after, mode) for after, mode in modes]
        await bench.wait(wait_ns)
    await bench.sync()
    assert_modes(trace, began, *expected)
    assert_lit_only_in_normal(trace)
    assert trace.times("boost_soft_start", 1) == trace.times("mode", BOOST_STARTUP)
    assert trace.pulses("boost_soft_start")[-1].width == 10 * MS


@pytest.mark.checks("thermal-shutdown", "reset-to-standby")
async def test_start_up_is_abandoned_by_standby_heat_and_reset(bench):
    trace = await bench.record()
    await bench.write(0x11, 0xC0)
    await bench.wait(MS)
    await bench.write(0x11, 0x40)
    await bench.set("die", 170.0)
    await bench.write(0x11, 0xC0)
    await bench.wait(11 * MS)
    await bench.set("die", 25.0)
    await bench.wait(11 * MS)
    await bench.set_pin("nrst", 0)
    await bench.wait(10 * US)
    await bench.set_pin("nrst", 1)
    await bench.wait(US)
    await bench.sync()
    modes = [STANDBY, STARTUP, STANDBY, STARTUP, BOOST_STARTUP, RESET, STANDBY]
    assert trace.values("mode") == modes
    assert trace.times("mode", BOOST_STARTUP)[0] > 22 * MS
    assert trace.times("boost_en", 0) == trace.times("mode", RESET)


@pytest.mark.checks("standby", "rgb-needs-nstby", "standby-writes")
async def test_with_all_else_enabled_nstby_starts_and_stops_everything(bench):
    """The analog inputs are tied low, as in a design that has no analog side."""
    for pin in ("boost_ov", "boost_oc", "boost_fb_open", "test_data", "audio_left", "audio_right"):
        await bench.set_pin(pin, 0)

    async def stays_in_standby():
        for audio in (0x00, 0x04):  # ALED on its register, then on the audio
            await bench.write(0x0D, audio)
            assert_nothing_runs(await bench.capture(300 * US, clocks=True))

    await bench.write(0x00, *[0xBF] * 11, 21, 0x80, 0x00, 0x00, 0x07, 0x11, 0x6F, 0x1C)
    await stays_in_standby()

    await start(bench, 0xEF)
    await bench.wait(PERIOD_NS)
    trace = await bench.capture(300 * US, clocks=True)
    for led in LEDS[:11]:
        assert (trace.values(f"led_on.{led}"), trace.values(f"led_ipls.{led}")) == ([1], [2])
    assert {pulse.width for pulse in trace.pulses("led_on.B4")} == {16_800}  # 1/3 at 19.84 kHz
    assert set(trace.periods("boost_sw")) == {1000}
    assert set(trace.periods("test_sample")) == set(trace.periods("audio_sample")) == {128 * US}
    await bench.write(0x0D, 0x00)
    await bench.wait(US)
    settings = {"aled_code": 0x80, "boost_level": 3, "boost_autoload": 1, "test_mux": 12}
    assert {name: bench.outputs[name] for name in settings} == settings

    await bench.write(0x11, 0x6F)
    await bench.wait(US)
    await stays_in_standby()


@pytest.mark.checks("any-order")
async def test_registers_act_in_normal_in_any_order_and_with_any_bits(bench, rng):
    """NSTBY and EN_BOOST stay set, since they change the mode. The audio has its own tests."""
    await start(bench, 0xCF)
    modes = await bench.record()
    for turn in range(8):
        new = bytearray(rng.randbytes(0x13))
        new[0x0D] &= ~0x04
        new[0x10] = new[0x10] & ~0x30 | turn % 4 << 4
        new[0x11] |= 0xC0 | 1 << turn % 4
        for address in rng.sample(range(0x13), 0x13):
            await bench.write(address, new[address])
        await bench.wait(2 * PERIOD_NS)
        outputs = (await bench.measure(3 * PERIOD_NS)).outputs
        for index, led in enumerate(LEDS):
            ipls, duty = divmod(new[index], 64)
            duty *= new[0x11] >> index // 3 & 1
            hertz = approx((9920, 19840, 39680, 39680)[turn % 4], abs=5) if 0 < duty < 63 else None
            assert (outputs[led].duty, outputs[led].frequency_hz) == (approx(duty / 63), hertz)
            assert bench.outputs[f"led_ipls.{led}"] == ipls
        settings = {
            "aled_code": new[0x0C],
            "audio_gain": new[0x0D] >> 5,
            "boost_level": new[0x0F].bit_length(),
            "boost_autoload": new[0x11] >> 5 & 1,
            "test_mux": new[0x12] & 0x0F,
        }
        assert {name: bench.outputs[name] for name in settings} == settings
        assert await bench.read(0x0E, 3) == [new[0x0E] & 0x0F, new[0x0F], new[0x10] & 0x37]
    assert modes.values("mode") == [NORMAL]


@pytest.mark.slow
async def test_every_start_of_normal_is_alike(bench):
    """Each time it is left on another tick, with one LED lit and the leading set disabled."""
    await bench.write(0x03, 1)
    delays = set()
    for turn, register in enumerate(range(0x04, 0x0C)):
        await bench.write(register, 63)
        trace = await bench.record()
        await start(bench, 0x8E)
        await bench.wait(90 * US + 100 * turn)
        await bench.write(0x11, 0x00)
        await bench.wait(US)
        assert int(bench.dut.led_on.value) == 0
        await bench.write(register, 0)
        await bench.sync()
        delays.add(trace.times("led_on.R2", 1)[0] - trace.times("mode", NORMAL)[0])
    assert delays == {16 * 1_600 + 100}
