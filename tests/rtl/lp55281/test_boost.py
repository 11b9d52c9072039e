"""Sections 7.1 and 7.3.1."""

from itertools import product

import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp55281.helpers import BOOST_STARTUP, start

pytestmark = pytest.mark.bench(bus="spi")

VOLTS = {
    0x00: 4.0,
    0x01: 4.25,
    0x03: 4.4,
    0x07: 4.55,
    0x0F: 4.7,
    0x1F: 4.85,
    0x3F: 5.0,
    0x7F: 5.15,
    0xFF: 5.3,
}


async def switching(bench):
    await bench.wait(2 * US)
    return await bench.capture(6 * US, clocks=True)


async def wait_for_a_pulse(bench, delay_ns):
    """At 1 MHz, waits until `delay_ns` after a rise of the switch, and returns the rise's time."""
    [began] = (await bench.capture(US, clocks=True)).times("boost_sw", 1)
    began += 2 * US
    await bench.wait(began + delay_ns - bench.now)
    return began


@pytest.mark.checks("boost-voltage", "test-scale", "boost-stop")
async def test_voltages_then_a_stop(bench):
    async def output_v():
        await bench.wait(130 * US)
        return (await bench.read(0x13))[0] * 0.027345

    await start(bench, 0xC0)
    await bench.write(0x12, 0x1F)
    for code, volts in VOLTS.items():
        await bench.write(0x0F, code)
        assert await output_v() == approx(volts, abs=0.027345)
    for code in range(256):
        await bench.write(0x0F, code)
        await bench.wait(US)
        assert bench.outputs["boost_level"] == code.bit_length()

    await bench.write(0x11, 0x80)
    assert (await switching(bench)).values("boost_sw") == [0]
    assert await output_v() < 3.6, "only the battery is left"


@pytest.mark.checks("boost-autoload", "boost-duty-limit", "boost-stop", "boost-frequency")
async def test_switch_clock_and_autoload(bench):
    await bench.write(0x11, 0xE0)
    await bench.wait(10 * MS - 20 * US)
    assert (await switching(bench)).values("boost_sw") == [0]
    assert bench.outputs["boost_autoload"] == 0
    await bench.record(clocks=True)  # the scoreboard checks every edge from here on
    await bench.wait(20 * US)
    assert bench.outputs["mode"] == BOOST_STARTUP
    assert bench.outputs["boost_autoload"] == 1
    await bench.write(0x11, 0xC0)

    for frq_sel, megahertz in enumerate((1, 1, 1.67, 1.67, 2, 2, 2, 2)):
        await bench.write(0x10, frq_sel)
        trace = await switching(bench)
        assert trace.times("boost_sw", 0), "the switch rests"
        [period] = set(trace.periods("boost_sw"))
        assert 1000 / period == approx(megahertz, abs=0.005)
        assert {pulse.width for pulse in trace.pulses("boost_sw")} == {period - 100}
    assert bench.outputs["boost_autoload"] == 0

    await bench.write(0x11, 0x80)
    assert (await switching(bench)).values("boost_sw") == [0]


@pytest.mark.checks("boost-over-voltage", "boost-over-current", "boost-feedback-break")
async def test_protections(bench):
    await bench.write(0x00, *[0xFF] * 12)
    await bench.write(0x10, 0x01, 0xC0)
    await bench.wait(10 * MS + US)
    await bench.record(clocks=True)  # so that every trace has the switch

    for pin in ("boost_ov", "boost_oc", "boost_fb_open"):
        # The over-current comparator watches the switch, so its pulse ends as soon as that opens.
        for delay_ns, width_ns in product((20, 237, 480, 843, 937), (1, 30, 99, 150)):
            began = await wait_for_a_pulse(bench, -50)
            trace = await bench.record()
            await bench.wait(began + delay_ns - bench.now)
            await bench.set_pin(pin, 1)
            await bench.wait(width_ns)
            bench.release(pin)
            await bench.wait(began + 1950 - bench.now)
            await bench.sync()
            pulses = [(rise - began, fall - began) for rise, fall in trace.pulses("boost_sw")]
            following = [(1000, 1900)] if delay_ns + width_ns < 1000 else []
            assert pulses == [(0, min(delay_ns, 900)), *following], f"{pin} opens the switch"

        for delay_ns in range(50, 1000, 100):
            await wait_for_a_pulse(bench, delay_ns)
            await bench.set_pin(pin, 1)
            await bench.wait(1)
            assert (await bench.capture(2100, clocks=True)).values("boost_sw") == [0], pin
            bench.release(pin)
            await bench.wait(US)
        assert (await switching(bench)).pulses("boost_sw")

    for setting, bad, good in (
        ("vin", 6.0, 3.6),
        ("r_rgb", 1e3, 8.2e3),
        ("feedback", "open", "ok"),
    ):
        await bench.set(setting, bad)
        assert (await switching(bench)).values("boost_sw") == [0], setting
        await bench.set(setting, good)
        assert (await switching(bench)).pulses("boost_sw"), setting
