"""The register map, and bursts through it and through the EEPROM window."""

from dataclasses import replace
from itertools import permutations

import pytest

from ledmodels.base.units import US
from rtl.common.chips import facts, pulse_reset
from rtl.lp5520.helpers import DEFAULTS, NORMAL, codes, load_sram, read_sram, start, write_sram

WRITABLE = [0xFF, 0xFF, 0xFF, 0xFF, 0x1F, 0x1F, 0x3F, 0, 0, 0, 0xFF, 0xFF, 0xFF]


@pytest.mark.parametrize("bus", ["i2c", "spi"])
@pytest.mark.checks("register-bits", "register-reset")
async def test_each_register_keeps_its_named_bits(bench, bus):
    for pattern in (0xFE, 0x54, 0xAA, 0x01, 0x00):
        data = [pattern ^ address << 4 & 0xF0 for address in range(13)]
        await bench.write(0x00, *data)
        assert await bench.read(0x00, 13) == [b & m for b, m in zip(data, WRITABLE, strict=True)]
    for byte, kept in ((0xEF, 0xE3), (0x42, 0xC2), (0x21, 0xA1)):
        await bench.write(0x0D, byte)
        assert await bench.read(0x0D) == [kept]
    await bench.write(0x00, *[0x3B] * 13)
    await pulse_reset(bench, 10 * US)
    assert await bench.read(0x00, 14) == DEFAULTS


@pytest.mark.bench(bus="spi")
@pytest.mark.checks("register-read-only")
async def test_the_adc_result_and_ee_ready_ignore_writes(bench):
    await bench.write(0x08, 0xFF, 0xFF)
    assert await bench.read(0x09) == [0x00]  # first, since a read of 08h would refresh it
    assert await bench.read(0x08, 2) == [0x00, 0x00]
    await bench.write(0x0D, 0x00)
    assert await bench.read(0x0D) == [0x80]
    await bench.write(0x0D, 0x10)
    await bench.write(0x0D, 0x80)
    assert await bench.read(0x0D) == [0x00], "the load still runs"


@pytest.mark.bench(bus="spi")
@pytest.mark.checks("any-order")
async def test_every_order_of_the_same_writes_gives_the_same_light(bench):
    async def write_each(writes):
        for write in writes:
            await bench.write(*write)

    frames = await start(bench, 0x00)
    manual = {0x00: [0x15], 0x01: [0xA5, 0x3C, 0x5A], 0x05: [0x0A], 0x06: [0x29]}
    for order in permutations(manual):
        await write_each([(0x00, 0xE2, 0x5A, 0xC3, 0xA5), (0x05, 0x15, 0x15)])  # the other bits
        await write_each((address, *manual[address]) for address in order)
        await bench.wait(US)
        assert codes(bench) == [0xA5, 0x00, 0x5A], order
        assert (bench.outputs["mode"], bench.outputs["boost_level"] / 4) == (NORMAL, 10), order

    for order in permutations([(0x00, 0x0F), (0x04, 0x0D), (0x0A, 0x80, 0x40, 0x20)]):
        await write_each([(0x00, 0x30), (0x04, 0x12), (0x0A, 0x7F, 0xBF, 0xDF), *order])
        assert await frames.settled_slots() == [1023, 511, 255], order


@pytest.mark.parametrize("bus", ["i2c", "spi"])
@pytest.mark.checks("memory-bursts")
async def test_a_whole_page_in_one_transfer(bench, bus):
    page = list(range(0xA0, 0xC0))
    await load_sram(bench)
    await bench.write(0x40, *page)
    assert [await bench.read(address) for address in (0x40, 0x5F)] == [[0xA0], [0xBF]]
    assert await bench.read(0x40, 32) == page


@pytest.mark.parametrize("bus", ["i2c", "spi"])
async def test_unmapped_addresses_alias_nothing(bench, bus):
    await load_sram(bench)
    registers, page = await bench.read(0x00, 14), await bench.read(0x40, 32)
    others = (0x80, 0x8A, 0xC0, 0xDF) if bus == "i2c" else ()
    for address in (0x07, 0x0E, 0x0F, 0x10, 0x1A, 0x20, 0x3F, 0x60, 0x7F, *others):
        await bench.write(address, 0x5A)
        assert await bench.read(address) == [0]
    assert (await bench.read(0x00, 14), await bench.read(0x40, 32)) == (registers, page)


@pytest.mark.bench(bus="spi")
@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000, 50_000_000])
@pytest.mark.checks("spi-bursts", "memory-pages")
async def test_spi_bursts_at_a_70_ns_cycle(bench, clk_hz, rng):
    await load_sram(bench)
    trace = await bench.record()
    for idle_high, lead, lag in ((False, 0, 35), (True, 35, 0)):
        bench.spi.timing = replace(facts(bench).spi_limits, idle_high=idle_high, lead=lead, lag=lag)
        image = rng.randbytes(128)
        await write_sram(bench, image)
        assert await read_sram(bench) == image
        for byte in rng.randbytes(10):  # each read follows its write by the shortest gap
            await bench.write(0x5F, byte)
            assert await bench.read(0x5F) == [byte]
        assert await bench.read(0x3F, 34) == [0, *image[96:127], byte, 0]

        await bench.write(0x7F, 0xFF, 0x21, 0x43)
        assert await bench.read(0x7F, 3) == [0x00, 0x21, 0x43], "the address wraps"
        await bench.spi.frame(bytes([0x40 << 1 | 1, 0x12, 0x34, ~image[98] & 0xFF]), bits=31)
        assert await bench.read(0x40, 3) == [0x12, 0x34, image[98]], "a short byte does nothing"
    await bench.wait(US)
    await bench.sync()
    assert min(trace.periods("scl")) == 70
