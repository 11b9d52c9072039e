"""Section 7.3.2."""

import pytest
from pytest import approx

from ledmodels.base.units import US
from rtl.lp55281.helpers import LEDS, PERIOD_NS, STANDBY, start

pytestmark = pytest.mark.bench(bus="spi")

SLOT_NS = {0: 1600, 1: 800, 2: 400, 3: 400}
"""By FPWM: 63 of them make 9.92, 19.84 or 39.68 kHz."""


def assert_pulses(trace, led, duty, slot, origin):
    """Red starts the period, green is centred, blue ends it; each set is 16 slots later."""
    signal, period = f"led_on.{led}", 63 * slot
    if duty in (0, 63):
        assert trace.values(signal) == [int(duty == 63)]
        return
    offset = 16 * slot * (int(led[1]) - 1) + (63 - duty) * slot * "RGB".index(led[0]) // 2
    pulses = trace.pulses(signal)
    assert {pulse.width for pulse in pulses} == {duty * slot}, led
    assert {(pulse.rise - origin - offset) % period for pulse in pulses} == {0}, led


@pytest.mark.checks("rgb-duty", "pwm-frequency", "pwm-alignment", "pwm-stagger")
async def test_every_duty_at_every_rate(bench):
    """Each output takes each duty at each rate."""
    await start(bench)
    for fpwm, slot in SLOT_NS.items():
        period = 63 * slot
        await bench.write(0x00, 1)
        await bench.write(0x10, fpwm << 4 | 7)
        await bench.wait(2 * PERIOD_NS)
        trace = await bench.capture(3 * period)
        assert set(trace.periods("led_on.R1")) == {period}
        origin = trace.times("led_on.R1", 1)[0]
        for turn in range(64 if fpwm < 3 else 2):
            duties = [(turn + 5 * index) % 64 for index in range(12)]
            await bench.write(0x00, *duties)
            await bench.wait(period + US)
            trace = await bench.capture(2 * period)
            for led, duty in zip(LEDS, duties, strict=True):
                assert_pulses(trace, led, duty, slot, origin)


@pytest.mark.checks("rgb-current", "rgb-enable", "aled-current")
async def test_current_levels_set_enables_and_aled(bench):
    await start(bench, 0x80)
    for turn, enables in enumerate((0b0000, 0b0001, 0b0010, 0b0100, 0b1000, *[0b1111] * 4)):
        levels = [(index + turn) % 4 for index in range(12)]
        await bench.write(0x00, *[ipls << 6 | 21 for ipls in levels])
        await bench.write(0x11, 0x80 | enables)
        await bench.wait(PERIOD_NS)
        outputs = (await bench.measure(PERIOD_NS)).outputs
        for index, (led, ipls) in enumerate(zip(LEDS, levels, strict=True)):
            expected = (3.75, 7.5, 11.25, 15.0)[ipls] * (enables >> index // 3 & 1)
            assert outputs[led].peak_ma == approx(expected)
            assert outputs[led].mean_ma == approx(expected / 3)

    for code, table_ma in {0x01: 0.06, 0x02: 0.1, 0xFD: 14.8, 0xFE: 14.9, 0xFF: 15, 0: 0}.items():
        await bench.write(0x0C, code)
        await bench.wait(US)
        assert (await bench.measure(US)).outputs["ALED"].mean_ma == approx(table_ma, abs=0.09)
        assert bench.outputs["aled_code"] == code
    for code in (0x04, 0x08, 0x10, 0x20, 0x40, 0x80):
        await bench.write(0x0C, code)
        await bench.wait(US)
        assert (await bench.measure(US)).outputs["ALED"].mean_ma == approx(15 * code / 255)


async def test_no_pulse_mixes_two_duties(bench):
    """From a high duty to a low one in every slot of the period, and every tick of a slot."""
    await bench.write(0x10, 0x27)
    await start(bench)
    trace = await bench.record()
    for turn in range(63):
        began = bench.now
        await bench.write(0x03, 59, 59, 59)
        await bench.wait(began + 25_200 - bench.now)
        await bench.write(0x03, 3, 3, 3)
        await bench.wait(began + 2 * 25_200 + (500 if turn % 4 else 100) - bench.now)
    await bench.sync()
    for led in ("R2", "G2", "B2"):
        assert {pulse.width for pulse in trace.pulses(f"led_on.{led}")} == {3 * 400, 59 * 400}


async def test_no_pulse_mixes_two_rates(bench):
    await bench.write(0x00, *[30] * 11, 63)
    await start(bench)
    await bench.wait(PERIOD_NS)
    whole = await bench.record()
    for turn, fpwm in enumerate([2, 0, 1, 0, 3, 1, 2, 1] * 3):
        await bench.wait(4300 * turn)
        await bench.write(0x10, fpwm << 4 | 7)
        await bench.wait(2 * PERIOD_NS)
        trace = await bench.capture(2 * 63 * SLOT_NS[fpwm])
        for led in LEDS[:11]:
            assert_pulses(trace, led, 30, SLOT_NS[fpwm], trace.times("led_on.R1", 1)[0])
    for led in LEDS[:11]:
        assert {pulse.width for pulse in whole.pulses(f"led_on.{led}")} == {48_000, 24_000, 12_000}
    assert whole.values("led_on.B4") == [1]


async def test_full_duty_spans_the_gap_of_a_new_rate_and_stops_in_it(bench):
    """From the fastest rate to the slowest, set 4 waits 58 us for its place."""
    await bench.write(0x00, *[63] * 12)
    await bench.write(0x10, 0x27)
    await start(bench)
    await bench.wait(50 * US)
    trace = await bench.record()
    await bench.write(0x10, 0x07)
    await bench.wait(50 * US)
    await bench.write(0x11, 0x0F)
    await bench.wait(US)
    await bench.sync()
    [standby] = trace.times("mode", STANDBY)
    for led in LEDS:
        assert trace.changes(f"led_on.{led}") == [(standby + 100, 0)]


@pytest.mark.checks("rgb-enable")
async def test_disabling_acts_at_once_and_enabling_at_the_next_period(bench):
    await bench.write(0x00, 50)
    await start(bench)
    trace = await bench.record()
    await bench.wait(PERIOD_NS + 20 * US)
    await bench.write(0x11, 0x80)
    disabled = bench.now
    await bench.write(0x11, 0x81)
    await bench.wait(2 * PERIOD_NS)
    await bench.sync()
    cut, following = trace.pulses("led_on.R1")[:2]
    assert cut.fall - disabled <= 500
    assert (following.rise - cut.rise, following.width) == (PERIOD_NS, 80_000)


@pytest.mark.parametrize("clk_hz", [12_000_000, 25_000_000])
@pytest.mark.checks("pwm-frequency")
async def test_periods_at_other_clocks(bench, clk_hz):
    await bench.write(0x00, *range(1, 61, 5))
    trace = await bench.record()
    await start(bench)
    for fpwm, hertz in enumerate((9920, 19840, 39680)):
        await bench.write(0x10, fpwm << 4 | 7)
        await bench.wait(2 * PERIOD_NS)
        outputs = (await bench.measure(10 * PERIOD_NS)).outputs
        for led, duty in zip(LEDS, range(1, 61, 5), strict=True):
            assert outputs[led].frequency_hz == approx(hertz, rel=0.001)
            assert outputs[led].duty == approx(duty / 63, abs=0.2 / 63)
    [(entered, _), (left, _)] = trace.changes("mode")
    assert left - entered == approx(10_000_000, abs=100)
