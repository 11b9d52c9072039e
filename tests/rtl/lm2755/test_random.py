"""Seeded traffic, clocks, resets and heat under the scoreboard."""

import pytest

from ledmodels.units import MS, US
from rtl.common.chips import pulse_reset
from rtl.lm2755.helpers import BASES, LEDS, PERIOD_NS, write_at


def random_write(rng):
    """Mostly short times and near levels, so that many phases pass."""
    base = BASES[rng.choice(LEDS)]
    match rng.randrange(8):
        case 0 | 1:
            return 0x10, rng.randrange(256) | rng.choice([0x00, 0x38, 0xB8])
        case 2:
            return 0x20, rng.randrange(32) << 3 | rng.choice([0, 0, 0, 1, 1, 2])
        case 3 | 4:
            return base + rng.randint(1, 5), rng.choice([0, 0, 0, 1, 1, 2, 3, 9])
        case _:
            level = rng.choice([rng.randrange(32), rng.randrange(-3, 4) % 32, rng.randint(27, 31)])
            return base + rng.choice([8, 9]), rng.randrange(8) << 5 | level


async def write_near_a_periods_start(bench, rng, trace):
    await bench.sync()
    began = max((time for led in LEDS for time in trace.times(f"led_on.{led}", 1)[-1:]), default=0)
    period = rng.choice([PERIOD_NS, 32 * US])
    begins = bench.now + 70 * US + (began - bench.now - 70 * US) % period
    await write_at(bench, begins + rng.randint(-300, 500), *random_write(rng))


async def change_sync(bench, rng):
    await bench.set_pin("sync", 0)
    await bench.wait(300)
    hertz = rng.choice([1e6, 1e6, 1e6, rng.uniform(32_768, 1e6), None])
    if hertz:
        await bench.set_square("sync", hertz, rng.uniform(0.2, 0.8))
    else:
        await bench.set_pin("sync", rng.randrange(2))


async def reset(bench, rng):
    if rng.randrange(2):
        await pulse_reset(bench, rng.randint(100, 2_000))
    else:
        await bench.set("vin", 1.0)
        await bench.wait(rng.randint(US, 3 * US))
        await bench.set("vin", 3.6)
    await bench.wait(3 * US)
    await light_up(bench, rng)


async def light_up(bench, rng):
    for base in BASES.values():
        await bench.write(base + 8, rng.randrange(32), rng.randrange(32))
    await bench.write(0x10, 0x38 | rng.randrange(256))


async def disturb(bench, rng, trace):
    match rng.choices(range(7), weights=[30, 40, 8, 4, 4, 4, 1])[0]:
        case 0:
            await bench.write(*random_write(rng))
        case 1:
            await write_near_a_periods_start(bench, rng, trace)
        case 2:
            await change_sync(bench, rng)
        case 3:
            await bench.read(random_write(rng)[0])
        case 4:
            await bench.set("vf", rng.choice(["open", 2.0, 3.22, 3.4]), rng.choice(LEDS))
        case 5:
            await bench.set("die", 165)
            await bench.wait(rng.randint(100, rng.choice([500, 100 * US])))
            await bench.set("die", 25)
        case 6:
            await reset(bench, rng)
    await bench.wait(rng.randint(300, rng.choice([US, 300 * US])))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("clk_hz", "options", "duration_ms"),
    [(10_000_000, {}, 45), (12_000_000, {"time_step": "2^N"}, 15)],
    ids=["10MHz", "12MHz-2^N"],
)
async def test_random_traffic(bench, rng, duration_ms):
    trace = await bench.record(clocks=rng.random() < 0.1)
    await bench.set_square("sync", 1e6)
    await light_up(bench, rng)
    while bench.now < duration_ms * MS:
        await disturb(bench, rng, trace)
    for base in BASES.values():
        await bench.write(base + 9, 31)
    await bench.write(0x10, 0x87)
    await bench.wait(PERIOD_NS + US)
    assert [bench.outputs[f"led_on.{led}"] for led in LEDS] == [1, 1, 1]
