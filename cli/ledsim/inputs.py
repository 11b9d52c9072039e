"""The arguments that name a chip and a file, and the reading of that file."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ledmodels.registry import CHIP_NAMES, find_chip
from ledsim.errors import located
from ledsim.files import decode, display_name, read_bytes
from ledsim.program import Program, address_pin_for, check_bus
from ledsim.quantities import parse_integer
from ledsim.request import Request
from ledsim.sequence.reader import read_sequence

T = TypeVar("T")


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", metavar="CHIP", help=", ".join(CHIP_NAMES))
    parser.add_argument("file", metavar="FILE", help="the file to read; - for standard input")
    parser.add_argument(
        "--bus", type=str.lower, choices=("i2c", "spi"), help="default: the file's, or else i2c"
    )
    parser.add_argument(
        "--address", help="7-bit I2C address; default: the file's, or else with the address pin low"
    )


def load_program(args: argparse.Namespace) -> Program:
    request = _request(args)
    name = display_name(args.file)
    with located(name):
        return read_sequence(decode(read_bytes(args.file), name), request)


def parse_flag(flag: str, text: str | None, parse: Callable[[str], T]) -> T | None:
    with located(flag):
        return None if text is None else parse(text)


def _request(args: argparse.Namespace) -> Request:
    with located():
        chip = find_chip(args.chip)
    return Request(
        chip,
        folder=Path(args.file).parent,
        bus=parse_flag("--bus", args.bus, lambda bus: check_bus(chip, bus)),
        address_pin=parse_flag(
            "--address",
            args.address,
            lambda text: address_pin_for(chip, parse_integer(text, what="an address")),
        ),
    )
