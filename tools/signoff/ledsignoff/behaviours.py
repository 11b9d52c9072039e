"""The behaviours read from the datasheets, each with the fault that breaks it."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ledmodels.chips.registry import CHIP_NAMES, find_chip
from ledsignoff.edits import Edit
from ledsignoff.results import PROJECT, SignoffError

TESTS = PROJECT / "tests"
_UNSEEN = "unseen"


@dataclass(frozen=True)
class Behaviour:
    chip: str
    id: str
    section: str
    says: str
    analog: bool = False
    """It is an equation of the analog side, so a test of the model is enough."""
    bus: str = "i2c"
    """Only a chip with this bus has it."""


@dataclass(frozen=True)
class Unseen:
    why: str
    """No simulation of the RTL can show the behaviour."""


def _entries(path: Path) -> list[tuple[str, str, Any]]:
    """Each with the name of its table, and its key."""
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        return [
            (name, key, value) for name, table in tables.items() for key, value in table.items()
        ]
    except (OSError, ValueError, AttributeError) as error:
        raise SignoffError(f"{path}: {error}") from None


def read_behaviours(path: Path, chip: str) -> Iterator[Behaviour]:
    """A table is a section. Its keys are ids, each with a sentence or with a table that has one."""
    for section, name, entry in _entries(path):
        details = entry if isinstance(entry, dict) else {"says": entry}
        try:
            behaviour = Behaviour(chip, name, section, **details)
        except TypeError as error:
            raise SignoffError(f"{path}: {name}: {error}") from None
        if behaviour.bus not in ("i2c", "spi"):
            raise SignoffError(f"{path}: the bus of {name} must be i2c or spi")
        if behaviour.bus in find_chip(chip).bus_names:
            yield behaviour


def read_faults(path: Path) -> dict[str, Edit | Unseen]:
    """A table is a file of the RTL, with an edit for each id; or `unseen`, with a reason."""
    faults: dict[str, Edit | Unseen] = {}
    for table, name, text in _entries(path) if path.exists() else ():
        if name in faults:
            raise SignoffError(f"{path}: {name} is listed twice")
        if not isinstance(text, str) or not text.strip():
            raise SignoffError(f"{path}: {name} needs a text")
        faults[name] = Unseen(text) if table == _UNSEEN else Edit(table, text)
    return faults


def _folders(chip: str) -> list[Path]:
    return [TESTS / "rtl" / "common", TESTS / "rtl" / chip]


def every_behaviour() -> list[Behaviour]:
    """A shared one counts once for each chip."""
    return [
        behaviour
        for chip in CHIP_NAMES
        for folder in _folders(chip)
        for behaviour in read_behaviours(folder / "behaviours.toml", chip)
    ]


def every_fault() -> dict[tuple[str, str], Edit | Unseen]:
    """By chip and id. A chip's own entry for a shared id replaces the shared one."""
    return {
        (chip, name): fault
        for chip in CHIP_NAMES
        for folder in _folders(chip)
        for name, fault in read_faults(folder / "faults.toml").items()
    }
