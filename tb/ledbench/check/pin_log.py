"""Reads the harness's log of pin changes."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

UNKNOWN = -1
"""Stands for a value with an X or Z bit."""


class Batch(NamedTuple):
    """A stretch of the log. Times are in picoseconds, in order, with the values that settled."""

    start_ps: int
    instants: dict[int, dict[str, int]]
    columns: dict[str, dict[int, int]]
    """The ports that were asked for by name, which `instants` leaves out."""


class _Values(dict[str, int]):
    def __missing__(self, digits: str) -> int:
        try:
            self[digits] = int(digits, 16)
        except ValueError:
            self[digits] = UNKNOWN
        return self[digits]


class PinLog:
    """Keeps the file open: ext4 writes an emptied file to the disk each time it is closed."""

    def __init__(self, path: Path) -> None:
        self._file = path.open("a+b", buffering=0)

    def drain(self, by_name: Collection[str]) -> Batch | None:
        """Empties the log."""
        self._file.seek(0)
        words = self._file.readall().decode().split()
        if not words:
            return None
        self._file.truncate(0)
        return _batch(words, by_name)


def _batch(words: list[str], by_name: Collection[str]) -> Batch:
    batch = Batch(int(words[0]), {}, {name: {} for name in by_name})
    _, instants, columns = batch
    times, values = map(int, words[::3]), map(_Values().__getitem__, words[2::3])
    for time, name, value in zip(times, words[1::3], values, strict=True):
        if name in columns:
            columns[name][time] = value
        elif time in instants:
            instants[time][name] = value
        else:
            instants[time] = {name: value}
    return batch
