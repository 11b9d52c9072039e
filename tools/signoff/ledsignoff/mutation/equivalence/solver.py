"""Asks ABC whether a circuit's one output can ever be 1."""

import re
import shutil
from pathlib import Path

from ledbench.simulators import process
from ledbench.simulators.cache import cached
from ledbench.simulators.tools import MissingToolError, how_to_install
from ledsignoff.results import SignoffError

_PROGRAMS = ("berkeley-abc", "yosys-abc")
_HANG_FACTOR = 60
"""ABC's own limit counts CPU time, so that a busy machine gets the same answers."""


class OutOfTimeError(Exception):
    """The search found neither a proof nor a trace."""


def find_abc() -> str:
    for name in _PROGRAMS:
        if path := shutil.which(name):
            return path
    raise MissingToolError(f"ABC is not installed. {how_to_install(_PROGRAMS[0])}")


def find_trace(aiger: bytes, limit_s: int) -> str | None:
    """The bits of all inputs, step after step, that make the output 1. None if there are none."""
    # Without -y -f, which rank the latches, pdr tends to unroll a counter for ever.
    script = f"read miter.aig; pdr -y -f -T {limit_s}; write_cex -a trace.txt"

    def solve(folder: Path) -> None:
        (folder / "miter.aig").write_bytes(aiger)
        process.run([find_abc(), "-s", "-c", script], folder / "abc.log", _HANG_FACTOR * limit_s)

    folder = cached("abc", [Path(__file__), find_abc(), script, aiger.hex()], solve)
    log = (folder / "abc.log").read_text()
    if "Property proved" in log:
        return None
    if "was asserted in frame" in log:
        _latches, *steps = re.findall(r"^[01]+", (folder / "trace.txt").read_text(), re.MULTILINE)
        return "".join(steps)
    if "Property UNDECIDED" in log:
        raise OutOfTimeError
    raise SignoffError(f"ABC gave no answer:\n{log}")
