"""Reads the harness's log of pin changes."""

import os
from collections.abc import Iterator
from pathlib import Path

UNKNOWN = -1
"""Stands for a value with an X or Z bit."""


def drain(path: Path) -> Iterator[tuple[int, dict[str, int]]]:
    """Empties the log. Yields each time in picoseconds with the values that settled at it."""
    words = path.read_text().split()
    os.truncate(path, 0)
    current, changes = "", dict[str, int]()
    for time, name, digits in zip(words[::3], words[1::3], words[2::3], strict=True):
        if time != current:
            if changes:
                yield int(current), changes
            current, changes = time, {}
        try:
            changes[name] = int(digits, 16)
        except ValueError:
            changes[name] = UNKNOWN
    if changes:
        yield int(current), changes
