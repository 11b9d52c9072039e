"""Section 7.3.3."""

import pytest
from pytest import approx

from ledmodels.base.audio import Tone
from ledmodels.base.units import MS, US
from rtl.lp55281.helpers import start

pytestmark = pytest.mark.bench(bus="spi")

SAMPLE_NS = 128 * US
WINDOW_NS = 256 * SAMPLE_NS
DC_FREQ, EN_AGC, EN_SYNC = 0x10, 0x08, 0x04


async def enable(bench, control):
    """Starts the path anew. Whole windows from now end just after one of the chip's."""
    await bench.write(0x0D, 0x00)
    await bench.write(0x0D, control | EN_SYNC)
    await bench.wait(US)


async def play(bench, hertz, millivolts):
    await bench.set("audio", Tone(hertz, millivolts / 1000))


async def after_window(bench):
    await bench.wait(WINDOW_NS)
    return bench.outputs["aled_code"]


async def hold(bench, left, right, duration_ns):
    await bench.set_pin("audio_left", left & 0xFF)
    await bench.set_pin("audio_right", right & 0xFF)
    await bench.wait(duration_ns)


async def click(bench, left, right, window_ns=WINDOW_NS):
    """One sample on silence. Returns ALED after its window."""
    await hold(bench, left, right, SAMPLE_NS)
    await hold(bench, 0, 0, window_ns - SAMPLE_NS)
    return bench.outputs["aled_code"]


@pytest.mark.checks("audio-dc-remover", "audio-peak", "audio-enable")
async def test_a_step_saturates_the_level_and_its_dc_leaves_none(bench):
    await start(bench)
    await enable(bench, 0)
    await bench.write(0x0C, 0x55)
    await hold(bench, -128, -128, WINDOW_NS)
    assert bench.outputs["aled_code"] == 255, "a peak of half the range would be 256"
    assert await after_window(bench) == 0, "neither DC nor 0Ch gives light"
    await hold(bench, 127, 127, WINDOW_NS)
    assert bench.outputs["aled_code"] == 255, "a peak of the whole range would be 510"


@pytest.mark.slow
@pytest.mark.checks("audio-corner")
async def test_dc_remover_corners(bench):
    """The response passes 1/sqrt(2) between 15 % below and 15 % above each corner."""
    await start(bench)
    for dc_freq, corner_hz in ((0, 80), (DC_FREQ, 510)):
        levels = []
        for hertz in (0.85 * corner_hz, 1.15 * corner_hz, 3500):
            await bench.set("audio", None)
            await enable(bench, dc_freq)
            await play(bench, hertz, 7)
            levels.append(await after_window(bench))
        below, above, passband = levels
        assert below < passband / 2**0.5 < above


@pytest.mark.checks("audio-gain", "audio-peak")
async def test_each_gain_step(bench):
    """5 mV peak to peak after the gain is half of the ADC's range: codes of -64 to 64."""
    await start(bench)
    for gain, decibels in enumerate((0, -6, -12, -18, -24, -31, -37, -46)):
        await enable(bench, gain << 5)
        await play(bench, 1953, 5 / 10 ** (decibels / 20))  # its crest meets the first sample
        await bench.wait(SAMPLE_NS)
        assert bench.outputs["audio_gain"] == gain
        assert int(bench.dut.audio_left.value) == approx(64, abs=1)
    assert await after_window(bench) == approx(128, rel=0.08)


@pytest.mark.slow
@pytest.mark.bench(clk_hz=25_000_000)
@pytest.mark.checks("audio-agc")
async def test_agc_settles(bench):
    await start(bench)
    await enable(bench, EN_AGC)
    await play(bench, 1000, 15)
    for _ in range(2):
        await after_window(bench)
        assert bench.outputs["audio_gain"] == 1

    await bench.write(0x0D, 5 << 5 | EN_AGC | EN_SYNC)
    await bench.wait(US)
    assert bench.outputs["audio_gain"] == 1, "GAIN_SEL has no say"
    await bench.write(0x0D, 5 << 5 | EN_SYNC)
    await bench.wait(US)
    assert bench.outputs["audio_gain"] == 5


@pytest.mark.slow
@pytest.mark.checks("audio-refresh", "audio-enable", "audio-agc")
@pytest.mark.checks("audio-threshold", "audio-no-threshold")
async def test_refresh_rates_the_limits_of_the_agc_and_sounds_just_over_the_threshold(bench):
    """A window keeps its length, so each rate is written during the window before."""
    await bench.write(0x0C, 0xFF)
    await start(bench)
    await enable(bench, EN_AGC)
    assert bench.outputs["aled_code"] == 0, "the ALED register has no say"
    refreshed = bench.now
    for speed, hertz, threshold, left, right, aled, gain in (
        (0, 30.5, 0, 1, 1, 2, 0),  # the faintest code; quiet, but there is no more gain
        (1, 15.3, 14, 127, 3, 130, 1),  # 2.54 mV; the left input clips
        (2, 7.6, 1, 126, -120, 6, 1),  # 0.23 mV; not clipped, by one step
        (3, 3.8, 2, 31, -21, 10, 0),  # 0.39 mV; quiet, by one step
    ):
        trace = await bench.record()
        await bench.write(0x0D, EN_AGC | EN_SYNC | (speed + 1) % 4, threshold)
        await click(bench, left, right, WINDOW_NS << speed)
        await bench.sync()
        assert trace.values("aled_code")[1:2] == [aled]
        earlier, [refreshed] = refreshed, trace.times("aled_code", aled)
        assert 1000 * MS / (refreshed - earlier) == approx(hertz, abs=0.05)
        assert (bench.outputs["aled_code"], bench.outputs["audio_gain"]) == (aled, gain)

    await bench.write(0x0D, 0x00)
    await bench.wait(US)
    assert bench.outputs["aled_code"] == 0xFF


@pytest.mark.checks("audio-threshold")
async def test_sounds_just_under_the_threshold_and_codes_that_clip_between_samples(bench):
    """Table 5 gives 0.2, 0.4 and 2.5 mV. A step of the ADC is 0.039 mV at 0 dB."""
    await bench.write(0x0C, 0xFF)
    await start(bench)
    for threshold, gain_sel, code, between, gain in (
        (1, 1, 2, (127, 0), 0),  # 0.16 mV, and quiet
        (2, 0, 9, (-128, -128), 0),  # 0.35 mV
        (14, 1, 32, (0, 127), 1),  # 2.50 mV, neither quiet nor clipped
    ):
        await bench.write(0x0E, threshold)
        await enable(bench, gain_sel << 5 | EN_AGC)
        window_end = bench.now + WINDOW_NS
        await hold(bench, code, code, 0)
        [taken] = (await bench.capture(SAMPLE_NS)).times("audio_sample", 0)
        await hold(bench, 0, 0, taken + SAMPLE_NS + 50 - bench.now)
        await hold(bench, *between, SAMPLE_NS - 100)
        await hold(bench, 0, 0, window_end - bench.now)
        assert bench.outputs["audio_gain"] == gain, "only samples steer the AGC"
        assert bench.outputs["aled_code"] == 0, f"THRESHOLD {threshold}"


@pytest.mark.slow
@pytest.mark.checks("audio-mix", "audio-peak", "audio-threshold")
async def test_mix_threshold_and_clipping(bench):
    """At 0 dB a step of the ADC is 10 mV / 256, so code 15's 2.7 mV lies between 69 and 70."""
    await start(bench)
    for threshold, gain_sel, left, right, aled, gain in (
        (15, 0, 127, 12, 0, 1),  # a mean of 69, and the left input clips
        (15, 0, -11, -128, 140, 1),
        (7, 2, -32, 16, 0, 1),  # 1.25 mV at the input, under code 7's 1.26; and quiet
        (7, 2, -14, 32, 18, 2),  # 1.41 mV; and one input is not quiet
        (15, 7, 127, -125, 2, 7),  # one step is 7.8 mV here, and there is no less gain
    ):
        await bench.write(0x0E, threshold)
        await enable(bench, gain_sel << 5 | EN_AGC)
        assert await click(bench, left, right) == aled
        assert bench.outputs["audio_gain"] == gain
