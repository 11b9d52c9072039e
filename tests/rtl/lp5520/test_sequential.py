"""Sequential Mode."""

import pytest

from ledmodels.base.units import US
from rtl.lp5520.helpers import FRAME_NS, LED_ON, flat_image, pulse_pin, start, write_sram

pytestmark = pytest.mark.bench(bus="spi")

DUTIES = (1000, 2000, 3008)


@pytest.mark.checks("sequential-trigger", "sequential-count", "sequential-long-trigger")
@pytest.mark.checks("sequential-fast")
async def test_triggers(bench):
    for led in "RGB":
        await bench.set_pin(f"pwm_in.{led}", 0)
    frames = await start(bench, 0x4F)
    await write_sram(bench, flat_image(DUTIES))
    assert await frames.settled_slots() == [0, 0, 0]

    for seq_mode, count in ((1, 2), (2, 3), (3, 4)):
        await bench.write(0x00, seq_mode << 6 | 0x0F)
        await bench.wait(FRAME_NS + 110 * US)
        trace, triggered = await bench.record(), []
        for led in "RGB":
            triggered.append(bench.now)
            await pulse_pin(bench, f"pwm_in.{led}", 1, US)
            await bench.wait(33 * US)
        await bench.wait((count + 1) * FRAME_NS)
        await bench.sync()
        for colour, (name, duty) in enumerate(zip(LED_ON, DUTIES, strict=True)):
            assert len(trace.pulses(name)) == count
            assert {pulse.width for pulse in trace.pulses(name)} == {200 * duty}
            assert set(trace.periods(name)) == {FRAME_NS}
            begins = trace.times(name, 1)[0] - (FRAME_NS - 200 * duty) * colour // 2
            assert 0 < begins - triggered[colour] <= 400

    await bench.write(0x00, 0x4F)
    await bench.wait(FRAME_NS + 110 * US)
    await bench.set_pin("pwm_in.G", 1)
    trace = await bench.capture(3 * FRAME_NS)
    await bench.set_pin("pwm_in.G", 0)
    await bench.wait(FRAME_NS // 2)
    assert len(trace.times("led_on.G", 1)) == 2, "a long pulse is one trigger"
    assert not bench.outputs["led_on.G"], "and its end is none"

    # Fast PWM keeps the frame's timing, a long trigger is one trigger, and a new one restarts.
    await bench.write(0x00, 0x5F)
    await bench.wait(FRAME_NS + 110 * US)
    trace = await bench.record()
    await pulse_pin(bench, "pwm_in.B", 1, FRAME_NS)
    await bench.wait(4 * 51_200)
    await bench.set_pin("pwm_in.B", 1)
    await bench.wait(3 * FRAME_NS)
    await bench.sync()
    assert [pulse.width for pulse in trace.pulses("led_on.B")] == [188 * 200] * (20 + 2 * 16)
    assert set(trace.periods("led_on.B")) == {FRAME_NS // 16}

    await bench.write(0x00, 0xCF)
    await frames.reach(300 * US)
    await pulse_pin(bench, "pwm_in.R", 1, US)
    await bench.write(0x00, 0x0F)
    assert await frames.settled_slots() == [0, 0, 3008], "the pins are gates again"
