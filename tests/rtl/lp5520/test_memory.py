"""Calibration Memory: loading, erasing and programming.

Two erases that lose a condition are in test_fade_and_adc.py, where they share the fade's wait.
"""

import random

import cocotb
import pytest
from pytest import approx

from ledmodels.base.units import MS, US
from rtl.lp5520.helpers import (
    ERASE,
    PROG,
    READ,
    load_sram,
    power_cycle,
    pulse_pin,
    read_sram,
    ready,
    write_sram,
)

IMAGE = random.Random(5520).randbytes(128)

pytestmark = pytest.mark.bench(bus="spi", options={"eeprom": IMAGE})


async def prepare(bench):
    """Active, with the boost off and set to 18 V."""
    await bench.write(0x00, 0x10)
    await bench.write(0x04, 0x00, 0x12, 0x01)
    await bench.wait(21 * US)


async def prepare_change(bench):
    """From here an erase and a programming would both change the first four bytes."""
    await prepare(bench)
    await bench.write(0x40, *[0xFF] * 4)


async def command(bench, bits, page=0):
    await bench.write(0x0D, bits | page)
    began = bench.now
    await bench.write(0x0D, page)
    return began


async def assert_busy_for_100_ms(bench, began):
    await bench.wait(began + 99_800 * US - bench.now)
    assert not await ready(bench)
    while not await ready(bench):
        assert bench.now - began < 101 * MS
    assert bench.now - began == approx(100 * MS, abs={"i2c": 200, "spi": 4}[bench.wiring.bus] * US)


@pytest.mark.bench(options={})
async def test_factory_image(bench):
    await load_sram(bench)
    low_bytes, currents = "FF" * 30 + "DE 9E", "55" * 3
    expected = low_bytes + "00" * 63 + currents + "00" * 14 + "AE" + "FF" * 15
    assert await read_sram(bench) == bytes.fromhex(expected)


@pytest.mark.slow
@pytest.mark.datasheet
@pytest.mark.parametrize(("bus", "page", "holds_ee_prog"), [("spi", 2, False), ("i2c", 1, True)])
@pytest.mark.checks("erase", "program", "busy", "non-volatile", "memory-free", "memory-pages")
async def test_erase_and_program_procedure(bench, bus, page, holds_ee_prog, rng):
    """One page is erased, so the other three show that programming only sets bits."""
    bench.use_libraries()
    await prepare_change(bench)  # in page 0 of the SRAM, which an erase must not program
    await assert_busy_for_100_ms(bench, await command(bench, ERASE, page))
    erased = IMAGE[: 32 * page] + bytes(32) + IMAGE[32 * page + 32 :]
    assert await read_sram(bench) == b"\xff" * 4 + erased[4:]
    await load_sram(bench)
    assert await read_sram(bench) == erased

    new = rng.randbytes(128)
    await write_sram(bench, new)
    if holds_ee_prog:
        await bench.write(0x0D, PROG)
        await bench.wait(101 * MS)
        assert not await ready(bench), "it lasts until the bit is clear"
        await bench.write(0x0D, 0x00)
        assert await ready(bench)
    else:
        await assert_busy_for_100_ms(bench, await command(bench, PROG))
    assert await bench.read(0x40, 4) == list(new[:4]), "the SRAM is left as it is"
    expected = bytes(old | added for old, added in zip(erased, new, strict=True))
    await load_sram(bench)
    programmed = await read_sram(bench)
    assert programmed[:0x20] + programmed[0x40:0x62] == expected[:0x20] + expected[0x40:0x62]
    assert programmed[0x70:] == expected[0x70:]
    assert programmed == expected, "the free bytes too"

    await power_cycle(bench)
    await prepare(bench)
    assert await read_sram(bench) == expected


@pytest.mark.checks("one-command", "write-conditions")
async def test_broken_conditions_and_resets_keep_the_old_contents(bench):
    breaches = [(0x06, 0x00), (0x06, 0x03), (0x05, 0x11), (0x05, 0x13), (0x05, 0x02), (0x00, 0x18)]
    for bit in (ERASE, PROG):
        for breach in [*breaches, "both bits", "brc"]:
            await prepare_change(bench)
            if breach == "brc":
                await pulse_pin(bench, "brc", 1, US)
            elif breach != "both bits":
                await bench.write(*breach)
            await command(bench, ERASE | PROG if breach == "both bits" else bit)
            assert await ready(bench), breach
            assert await bench.read(0x40) == [0xFF]
            await bench.write(0x04, 0x08)
            await load_sram(bench)
            assert await bench.read(0x40, 4) == list(IMAGE[:4]), breach

        for delay_ns in (5 * US, MS):  # in the sweep, and after it
            for pin in ("nrst", "por_n"):
                await prepare_change(bench)
                await command(bench, bit)
                await bench.wait(delay_ns)
                assert not await ready(bench)
                await pulse_pin(bench, pin, 0, 10 * US)
                await bench.wait(2 * US)
                assert await ready(bench)
                await load_sram(bench)
                assert await bench.read(0x40, 4) == list(IMAGE[:4])


@pytest.mark.slow
async def test_a_reset_on_the_last_tick_spoils_a_programming(bench):
    await prepare_change(bench)
    began = bench.now
    await command(bench, PROG)
    # The command's last rise of SCK is 1,229 ns into its frame. NRST acts a tick sooner than that.
    await bench.wait(began + 100 * MS + 1_229 + 100 - bench.now)
    await pulse_pin(bench, "nrst", 0, 10 * US)
    await bench.wait(2 * US)
    await load_sram(bench)
    assert await read_sram(bench) == IMAGE


@pytest.mark.checks("load-on-wake", "load-on-command")
async def test_each_wake_and_each_pulse_on_ee_read_loads_the_sram(bench):
    for _ in range(2):
        await prepare(bench)
        assert await read_sram(bench) == IMAGE, "leaving standby"
        await write_sram(bench, bytes(128))
        await load_sram(bench)
        assert await read_sram(bench) == IMAGE, "ee_read"
        await write_sram(bench, bytes(128))
        await bench.write(0x06, 0x00)


@pytest.mark.parametrize("clk_hz", [10_000_000, 25_000_000])
async def test_loads_shut_the_window_for_20_us(bench, clk_hz):
    await bench.write(0x40, 0x11)
    assert await bench.read(0x40) == [0x00], "nothing is loaded yet"
    await bench.write(0x06, 0x01)
    assert not await ready(bench)
    await prepare(bench)
    assert await read_sram(bench) == IMAGE, "leaving standby loads it"

    # A frame takes 1.3 us, so the second write lands from 19.6 to 20.6 us after the first.
    landed, seen_ready = [], []
    for delay_ns in range(18_300, 19_300, 50):
        await bench.write(0x0D, 0x00)
        await bench.write(0x0D, READ)
        await bench.wait(delay_ns)
        await bench.write(0x40, IMAGE[0] ^ 0xFF)
        await bench.wait(2 * US)
        landed.append(await bench.read(0x40) != [IMAGE[0]])
        await bench.write(0x0D, 0x00)
        await bench.write(0x0D, READ)
        assert not await ready(bench)
        assert await bench.read(0x40) == [0x00]
        await bench.wait(delay_ns - 1_500)
        seen_ready.append((await bench.read(0x0D))[0] >> 7)
        await bench.wait(2 * US)
    for outcomes in (landed, seen_ready):
        assert not any(outcomes[:3]) and all(outcomes[-3:])

    await bench.write(0x40, IMAGE[0] ^ 0xFF)
    await pulse_pin(bench, "tsd", 1, 5 * US)
    await bench.wait(30 * US)
    assert await bench.read(0x40) == [IMAGE[0] ^ 0xFF], "thermal shutdown loads nothing"
    await bench.write(0x0D, ERASE)
    await bench.write(0x06, 0x00)
    await prepare(bench)
    assert await ready(bench), "leaving standby drops the erase"
    assert await read_sram(bench) == IMAGE


@pytest.mark.parametrize("clk_hz", [10_000_000, 25_000_000])
async def test_a_load_that_brc_starts_shuts_the_window_in_mid_frame(bench):
    """Each byte is the SRAM's from before the load, or 00h; none is the load's, or a mix."""
    await load_sram(bench)
    for delay_ns in range(0, 1_300, 53):
        await bench.write(0x40, *[0xFF] * 12)
        await bench.write(0x04, 0x00)
        burst = cocotb.start_soon(bench.read(0x40, 12))
        await bench.wait(delay_ns)
        await pulse_pin(bench, "brc", 1, US)
        data = await burst
        assert data == sorted(data, reverse=True) and set(data) == {0xFF, 0x00}
        await bench.write(0x04, 0x08)
        await bench.wait(21 * US)


async def test_an_spi_burst_sees_ee_ready_as_its_first_edge_found_it(bench):
    await command(bench, READ)
    await bench.wait(14 * US)
    assert (await bench.read(0x00, 14))[0x0D] == 0x00, "the load ends within the burst"
    assert await ready(bench)


@pytest.mark.checks("busy")
async def test_a_command_is_ignored_while_the_memory_is_busy(bench):
    await prepare(bench)
    for bit in (ERASE, PROG, READ):
        began = await command(bench, READ)
        await bench.wait(10 * US)
        await command(bench, bit)
        await bench.wait(began + 21 * US - bench.now)
        assert await ready(bench), bit
