"""Section 7.3.4. The ADC's input is forced, so that each conversion can be told apart."""

import pytest

from ledmodels.base.units import US
from rtl.lp55281.helpers import start, timed_write

pytestmark = pytest.mark.bench(bus="spi")


@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000])
@pytest.mark.checks("test-mux", "test-unconnected", "test-first-result", "test-repeats")
@pytest.mark.checks("register-read-only", "soft-reset")
async def test_conversions(bench):
    async def read_at(time):
        await bench.wait(time - bench.now)
        return (await bench.read(0x13))[0]

    await bench.set_pin("test_data", 0x11)
    await bench.write(0x12, 0x10)
    assert await read_at(bench.now + 300 * US) == 0x00, "nothing is converted in standby"
    await bench.write(0x12, 0x00)
    await start(bench)

    began = await timed_write(bench, 0x12, 0x10)
    for turn, (old, new) in enumerate([(0x00, 0x11), (0x11, 0xEE), (0xEE, 0x55)], start=1):
        await bench.set_pin("test_data", new)
        assert await read_at(began + turn * 128 * US - 2 * US) == old
        assert await read_at(began + turn * 128 * US) == new

    await bench.wait(60 * US)
    await bench.set_pin("test_data", 0xAA)
    began = await timed_write(bench, 0x12, 0x11)
    await bench.wait(60 * US)
    await bench.write(0x12, 0x11)
    assert await read_at(began + 126 * US) == 0x55, "a new input restarts the conversion"
    assert await read_at(began + 128 * US) == 0xAA, "the same input does not"

    for mux in range(16):
        await bench.set_pin("test_data", 0xF0 | mux)
        await bench.write(0x12, 0x10 | mux)
        assert await read_at(bench.now + 128 * US) == (0 if mux in (13, 14) else 0xF0 | mux)
        assert bench.outputs["test_mux"] == mux

    await bench.write(0x12, 0x0F)
    await bench.set_pin("test_data", 0x01)
    assert await read_at(bench.now + 300 * US) == 0xFF, "the last result stays"
    await bench.write(0x13, 0x5A)
    assert await read_at(bench.now + US) == 0xFF, "13h cannot be written"
    await bench.write(0x60, 0x00)
    assert await bench.read(0x13) == [0x00]


async def test_a_read_never_tears(bench):
    """Reads cross the end of a conversion at every tick of their frame."""
    await start(bench)
    began = await timed_write(bench, 0x12, 0x10)
    seen = []
    for turn in range(20):
        old, new = (0x55, 0xAA) if turn % 2 else (0xAA, 0x55)
        await bench.set_pin("test_data", new)
        await bench.wait(began + turn * 128 * US + 125_700 + turn * 100 - bench.now)
        seen.append({old: "old", 0: "old", new: "new"}[(await bench.read(0x13))[0]])
        await bench.wait(2 * US)
    assert seen == sorted(seen, reverse=True)
    assert set(seen) == {"old", "new"}
