"""The chips. Each name is a package here that defines `CHIP`, and a folder in rtl/."""

from importlib import import_module

from ledmodels.chip import Chip

CHIP_NAMES = ("lp55281", "lm2755", "lp5520")


def find_chip(name: str) -> Chip:
    if name.lower() not in CHIP_NAMES:
        raise ValueError(f"unknown chip {name!r}; the chips are {', '.join(CHIP_NAMES)}")
    chip: Chip = import_module(f"ledmodels.{name.lower()}").CHIP
    return chip
