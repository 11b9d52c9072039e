"""Seeded traffic, resets, heat and faults under the scoreboard."""

import pytest

from ledmodels.audio import Tone
from ledmodels.units import MS, US
from rtl.lp55281.helpers import LEDS, NORMAL


async def disturb(bench, rng):
    match rng.randrange(10):
        case 0 | 1:
            await bench.write(rng.randrange(12), rng.randrange(256))
        case 2:
            await bench.write(0x10, rng.randrange(256))
        case 3:
            await bench.write(0x11, 0xC0 | rng.randrange(64))
        case 4:
            await bench.write(rng.choice([0x0C, 0x0E, 0x0F, 0x12]), rng.randrange(256))
        case 5:
            await bench.write(0x0D, rng.randrange(256))
        case 6:
            await bench.read(rng.choice([0x13, rng.randrange(0x14)]))
        case 7:
            await bench.set("vf", rng.choice(["open", "short", 2.5]), rng.choice(LEDS))
        case 8:
            await bench.set("audio", Tone(rng.uniform(50, 4000), rng.uniform(0, 0.1)))
        case 9:
            await bench.set_pin("boost_oc", rng.randrange(2))
    await bench.wait(rng.randrange(rng.choice([US, 150 * US])))


@pytest.mark.bench(bus="spi")
async def test_random_traffic(bench, rng):
    await bench.write(0x11, 0xCF)
    await bench.wait(20 * MS - 500 * US)
    await bench.record(clocks=rng.random() < 0.2)
    for _ in range(300):
        await disturb(bench, rng)
    assert bench.outputs["mode"] == NORMAL
    await bench.read(0x00, 20)
