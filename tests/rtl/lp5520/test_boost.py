"""Start-Up, and the Magnetic High Voltage Boost DC/DC Converter."""

from itertools import pairwise

import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp5520.helpers import (
    BOOST_STARTUP,
    FRAME_NS,
    LED_ON,
    NORMAL,
    RESET,
    STANDBY,
    STARTUP,
    codes,
    start,
)

pytestmark = pytest.mark.bench(bus="spi")


async def switching(bench):
    await bench.wait(2 * US)
    return await bench.capture(6 * US, clocks=True)


@pytest.mark.checks("boost-voltage")
async def test_voltage_codes(bench):
    await bench.write(0x06, 0x00)
    for vprog, volts in enumerate([5] * 5 + list(range(5, 21)) + [20] * 11):
        await bench.write(0x05, vprog)
        await bench.wait(US)
        assert bench.outputs["boost_level"] / 4 == volts


@pytest.mark.checks("startup", "boost-startup", "standby-writes", "boost-soft-start")
@pytest.mark.checks("adaptive-select", "adaptive-window", "adaptive-enabled-only", "adaptive-range")
@pytest.mark.checks("thermal-shutdown")
async def test_start_up_soft_start_and_adaptive_voltage(bench):
    await bench.set("vf", 17.2, "B")
    await bench.write(0x01, 0x41, 0x42, 0x43)
    trace = await bench.record()
    await start(bench, 0x17, control=0x07)
    [startup], [boost], [normal] = (
        trace.times("mode", m) for m in (STARTUP, BOOST_STARTUP, NORMAL)
    )
    assert boost - startup == 10 * MS
    assert normal - boost == 20 * MS
    assert [trace.times(name, 1) for name in LED_ON] == [[normal + 100]] * 3
    assert codes(bench) == [0x41, 0x42, 0x43]

    async def settled_volts(frames):
        """A pair of the lowest and the highest, if it has not settled."""
        await bench.wait(frames * FRAME_NS)
        levels = (await bench.capture(FRAME_NS)).values("boost_level")
        return levels[0] / 4 if len(levels) == 1 else (min(levels) / 4, max(levels) / 4)

    assert await settled_volts(7) == 18.5  # from above, into 0.85 to 1.35 V
    await bench.set("vf", 17.85, "B")
    await bench.write(0x01, 127)
    assert await settled_volts(2) == 18.75  # from below
    await bench.write(0x01, 128)
    assert await settled_volts(2) == 19.0  # over 30 mA, into 1.0 to 1.5 V
    await bench.set("vf", 17.05, "B")
    assert await settled_volts(3) == 18.5
    for currents, raised in (((127, 127, 127), 0), ((1, 128, 1), 1), ((1, 1, 128), 1)):
        await bench.write(0x01, *currents)
        await bench.wait(US)
        assert bench.outputs["headroom_raised"] == raised, currents
    await bench.set("vf", "open", "G")
    assert await settled_volts(7) == 20.0
    await bench.write(0x00, 0x11)
    await bench.wait(2 * FRAME_NS)
    assert bench.outputs["boost_level"] / 4 == 19.5, "the open string is no longer enabled"
    assert await settled_volts(59) == 5.0
    assert trace.pulses("boost_soft_start") == [(boost, boost + 50 * MS)]

    await bench.write(0x05, 9, 0x03)
    assert await settled_volts(1) == 9.0
    await bench.write(0x06, 0x07)
    await bench.wait(US)
    assert bench.outputs["boost_level"] >= 79, "it adapts from the top again"

    await bench.set_pin("tsd", 1)
    await bench.wait(US)
    hot = await bench.capture(11 * MS)  # longer than STARTUP lasts by itself
    assert [hot.values(name) for name in ("mode", "boost_en", "led_on.R")] == [[STARTUP], [0], [0]]


@pytest.mark.checks("boost-frequency", "boost-autoload", "boost-protections", "boost-duty-limit")
@pytest.mark.checks("boost-stop", "boost-startup-from-normal", "thermal-shutdown")
@pytest.mark.checks("thermal-thresholds", "reset-to-standby")
async def test_switch_protections_and_thermal_shutdown(bench):
    await bench.write(0x05, 12)
    await start(bench, 0x17, control=0x09)
    assert (await switching(bench)).values("boost_sw") == [0]
    assert bench.outputs["boost_autoload"] == 0

    whole = await bench.record(clocks=True)  # the scoreboard checks every edge from here on
    await bench.write(0x06, 0x0B)
    trace = await switching(bench)
    assert bench.outputs["mode"] == BOOST_STARTUP
    pulses = trace.pulses("boost_sw")
    assert {later.rise - earlier.fall for earlier, later in pairwise(pulses)} == {100}
    assert set(trace.periods("boost_sw")) == {1000}
    assert {pulse.width for pulse in pulses} == {900}
    assert (bench.outputs["boost_autoload"], codes(bench)) == (1, [0, 0, 0])
    await bench.write(0x06, 0x03)
    for pin in ("boost_ov", "boost_oc", "boost_fb_open"):
        await bench.set_pin(pin, 1)
        assert (await switching(bench)).values("boost_sw") == [0]
        bench.release(pin)
        assert (await switching(bench)).pulses("boost_sw")
    assert bench.outputs["boost_autoload"] == 0
    await bench.write(0x06, 0x01)
    stopped = await switching(bench)
    assert (stopped.values("boost_sw"), stopped.values("boost_en")) == ([0], [0])

    for celsius, lit in ((159, 1), (161, 0), (141, 0), (139, 0)):
        await bench.set("die", celsius)
        cooled = bench.now
        await bench.wait(20 * US)
        assert [bench.outputs[name] for name in LED_ON] == [lit] * 3
    await bench.wait(10 * MS)
    assert codes(bench) == [0x55] * 3, "the registers were kept"
    await bench.set_pin("nrst", 0)
    await bench.wait(10 * US)
    await bench.sync()
    assert whole.values("mode") == [NORMAL, BOOST_STARTUP, NORMAL, STARTUP, NORMAL, RESET]
    assert whole.times("mode", NORMAL)[-1] - cooled == approx(10 * MS, abs=US)
    await bench.set_pin("nrst", 1)
    await bench.wait(US)
    assert (bench.outputs["mode"], codes(bench)) == (STANDBY, [0, 0, 0])
