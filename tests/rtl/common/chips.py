"""What the shared tests need from each datasheet."""

from dataclasses import dataclass

import pytest

from ledmodels.base.bus_timing import SpiTiming
from ledmodels.chips.registry import CHIP_NAMES
from ledmodels.rig.rig import NackError


@dataclass(frozen=True)
class Facts:
    addresses: tuple[int, int]
    reset_pin: str
    scratch: int
    """The first of three registers in a row that store any byte."""
    scratch_default: int
    first_defaults: bytes
    """The registers from 00h on, up to the first whose default is not 0."""
    data_hold_ns: int
    spi_limits: SpiTiming | None = None


def _fastest_spi(data_setup, data_hold):
    return SpiTiming(35, 35, lead=0, lag=0, gap=1, data_setup=data_setup, data_hold=data_hold)


FACTS = {
    "lp55281": Facts(
        (0x4C, 0x4D), "nrst", 0x00, 0x00, bytes(0x0D) + b"\x03", 50, _fastest_spi(20, 1)
    ),
    "lm2755": Facts((0x18, 0x67), "hwen", 0xA1, 0x00, bytes(0x20) + b"\x88", 0),
    "lp5520": Facts((0x20, 0x21), "nrst", 0x0A, 0x80, b"\x10", 0, _fastest_spi(1, 25)),
}

every_chip = pytest.mark.parametrize("chip", CHIP_NAMES)
spi_chips = pytest.mark.parametrize("chip", [name for name in CHIP_NAMES if FACTS[name].spi_limits])


def facts(bench):
    return FACTS[bench.chip.name]


async def round_trip(bench, *data):
    """Asserts that bytes written to the scratch registers are ACKed, and read back."""
    try:
        await bench.write(facts(bench).scratch, *data)
        stored = await bench.read(facts(bench).scratch, len(data))
    except NackError as error:
        stored = error
    assert stored == list(data)


async def pulse_reset(bench, width_ns=10_000):
    await bench.set_pin(facts(bench).reset_pin, 0)
    await bench.wait(width_ns)
    await bench.set_pin(facts(bench).reset_pin, 1)


async def send(bench, *data):
    """A START and these bytes. Returns which of them were ACKed."""
    await bench.i2c.start()
    return [await bench.i2c.write_byte(byte) for byte in data]


async def clock(bench, levels):
    """One clock of SCL for each level, with no START. Returns SDA as each rose."""
    return [await bench.i2c.bit(level) for level in levels]


def bits_of(*data):
    """The levels that an I2C controller drives for these bytes, with SDA freed for each ACK."""
    return [byte << 1 >> index & 1 or index == 0 for byte in data for index in range(8, -1, -1)]
