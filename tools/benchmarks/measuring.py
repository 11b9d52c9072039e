"""What the benchmarks share: their workloads, a way to cost a process, and a table's rows."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from ledmodels.base.chip import Chip
from ledmodels.base.spec import Input
from ledmodels.chips.registry import find_chip
from ledmodels.rig.steps import Write
from ledsim.base.program import Program
from ledsim.read.formats import read_program
from ledsim.read.request import Request

_ROUNDS = 3
_PATTERNS = Path(__file__).with_name("patterns")
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool

    def __str__(self) -> str:
        return markdown(self.work, self.measured, self.target, "met" if self.met else "**missed**")


class Cost(NamedTuple):
    cpu_s: float
    """Of the process and all that it started."""
    peak_mb: float
    """Of the largest of them."""


_Time = TypeVar("_Time", float, Cost)


def best_of_each(*timings: Callable[[], _Time]) -> list[_Time]:
    """They take turns: a virtual machine's speed drifts by more than the ratios that we want."""
    rounds = [[timing() for timing in timings] for _ in range(_ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def markdown(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def print_heading(*titles: str) -> None:
    print(markdown(*titles), "|---" * len(titles) + "|", sep="\n", flush=True)


def at_least(work: str, value: float, target: float, unit: str, detail: str = "") -> Row:
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return Row(work, f"{shown} {unit}{detail}", f"{target:,g}", value >= target)


def pattern(chip: str) -> str:
    """A sequence that ends with the chip's LEDs lit."""
    return (_PATTERNS / f"{chip}.seq").read_text()


def program_of(chip: str, sequence: str) -> Program:
    return read_program(sequence.encode(), "benchmark", Request(find_chip(chip)))


def steady_inputs(chip: Chip) -> Iterator[tuple[Input, int]]:
    """For a core with no bench around it, before its power comes."""
    for pin in chip.inputs:
        lanes = sum(pin.default << lane * pin.width for lane in range(len(pin.signals)))
        yield pin, 0 if pin.name == "por_n" else lanes


def writes(program: Program) -> Iterator[tuple[int, ...]]:
    """The bytes of each on the I2C bus."""
    for step in program.steps:
        if isinstance(step, Write):
            yield program.wiring.address << 1, step.register, *step.data


def cost_of(command: Sequence[str | Path], must_print: str = "") -> Cost:
    with tempfile.TemporaryFile("w+") as output:
        with subprocess.Popen(command, stdout=output, stderr=output) as process:
            _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        printed = output.read()
    if status or must_print not in printed:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{printed}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_BYTES / 1e6)


def cost_of_run(chip: str, file: Path, *flags: str) -> Cost:
    return cost_of([sys.executable, "-m", "ledsim", "run", chip, file, *flags], "PASS")
