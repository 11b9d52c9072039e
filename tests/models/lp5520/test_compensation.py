"""Images are laid out here from the datasheet's memory map, without the model's help."""

import random
from fractions import Fraction
from math import floor

import pytest

from ledmodels.lp5520 import compensation
from ledmodels.lp5520.image import FACTORY_IMAGE

LOW_BYTES = (0x00, 0x0A, 0x14)
HIGH_NIBBLES = (0x7F, 0x7A, 0x75)
COEFFICIENTS = (0x40, 0x4A, 0x54)
MS = 1_000_000


def expected_value(image, colour, celsius):
    celsius = min(max(celsius, -40), 120)
    index = min(floor((celsius + 40) / 16), 9)
    high = divmod(image[HIGH_NIBBLES[colour] - index // 2], 16)[1 - index % 2]
    per_c = int.from_bytes([image[COEFFICIENTS[colour] + index]], signed=True)
    value = 256 * high + image[LOW_BYTES[colour] + index] + per_c * (celsius + 40 - 16 * index)
    return min(max(floor(value), 0), 4095)


def ramp(shf=0):
    """Red is 1000 + 16 a degree from -40 C, so its duty is 1640 + t."""
    image = bytearray(FACTORY_IMAGE)
    for index in range(10):
        base, place = 1000 + 256 * index, 0x7F - index // 2
        image[index], image[0x40 + index] = base & 0xFF, 16
        image[place] &= 0x0F if index % 2 else 0xF0
        image[place] |= base >> 8 << 4 * (index % 2)
    image[0x5E] = shf
    return image


def test_the_factory_image():
    assert FACTORY_IMAGE.hex() == (
        "ff" * 30 + "de9e" + "00" * 63 + "555555" + "00" * 14 + "ae" + "ff" * 15
    )


@pytest.mark.parametrize("seed", range(5))
def test_every_segment_edge_and_both_clamps_on_random_images(new_board, seed):
    image = bytearray(random.Random(seed).randbytes(128))
    image[0x1E], image[0x1F], image[0x70], image[0x5E] = 0xFF, 0x00, 0x8F, 0  # t = 2047 - code
    board = new_board(eeprom=image)
    for t in [
        -2000,
        2000,
        *(edge + step for edge in range(-640, 1921, 256) for step in (-1, 0, 1)),
    ]:
        code = 2048 - t - (t > 0)
        board.write(0x06, 0)
        board.wait(100)
        board.set("s2", (code + 0.5) * 2.8 / 4096)
        board.start(control=0x11)
        board.go_to(1)
        values = [expected_value(image, colour, Fraction(t, 16)) for colour in range(3)]
        assert board.slots() == [value + (value == 4095) for value in values], t


@pytest.mark.parametrize(
    ("code", "t"), [(2718, 0), (2302, 386), (2719, -1), (0, 1920), (4095, -640)]
)
def test_the_sensor_line(code, t):
    assert compensation.temperature(FACTORY_IMAGE, code, 0) == t


def test_self_heating_is_fed_back_only_with_each_result(new_board):
    board = new_board(eeprom=ramp(shf=20))
    board.start()
    board.go_to(1)
    assert board.slots()[0] == 1640 + 386
    board.write(0x0B, 64)
    board.wait(130 * MS)
    assert board.slots()[0] == 2026
    board.wait(4 * MS)
    assert board.slots()[0] == 2026 + 20 * 2026 // 256


def test_entering_automatic_mode_takes_the_temperature_anew(new_board):
    board = new_board(eeprom=ramp())
    board.set("s2", 2718.5 * 2.8 / 4096)
    board.start()
    board.go_to(1)
    for address, byte, duty in [(6, 0x11, 2026), (0, 0x17, 4096), (0, 0x1F, 1640)]:
        board.write(address, byte)
        board.wait(819_200)
        assert board.slots()[0] == duty


def test_the_temperature_stays_due_through_spoiled_work(new_board):
    board = new_board(eeprom=ramp())
    board.start()
    board.go_to(1, -100_000)
    board.write(0x0D, 0x10)  # a load
    board.go_to(1)
    assert (board.slots()[0], board.slots()[0]) == (0, 2026)
