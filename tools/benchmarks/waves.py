"""What the expected outputs, transfers and currents add to the cost of a simulator's own waves."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.command import memory_row
from benchmarks.measuring import Cost, Row, best_of_each, cost_of, pattern, program_of
from ledbench.simulators.runner import Job, simulate
from ledmodels.chips.registry import CHIP_NAMES
from ledmodels.rig.player import play

_LIT_FOR = {"icarus": "40ms", "verilator": "500ms"}
_MOST_ADDED = 1 / 3


def rows(folder: Path) -> Iterator[Row]:
    def cost(chip: str, simulator: str, time: str, kind: str) -> Cost:
        return cost_of([sys.executable, "-m", __name__, chip, simulator, time, kind, folder])

    for simulator, time in _LIT_FOR.items():
        for chip in CHIP_NAMES:
            cost(chip, simulator, "1ms", "plain")  # builds it
            run = partial(cost, chip, simulator, time)
            plain, full = best_of_each(partial(run, "plain"), partial(run, "annotated"))
            added = full.cpu_s / plain.cpu_s - 1
            work = f"Waves, added to the plain dump's time: {simulator.title()}, {chip.upper()}"
            yield Row(work, f"{added:.0%}", f"{_MOST_ADDED:.0%}", added <= _MOST_ADDED)
    short, long = (cost("lp55281", "verilator", time, "annotated") for time in ("2s", "6s"))
    yield memory_row("waves on Verilator, 2 s and 6 s, LP55281", short, long)


def _run(chip: str, simulator: str, time: str, kind: str, folder: str) -> None:
    program = program_of(chip, f"{pattern(chip)}measure {time}\n")
    job = Job(
        program.wiring,
        play,
        {"steps": program.steps},
        simulator=simulator,
        waves=Path(folder, "waves.fst"),
        annotated=kind == "annotated",
        timeout_s=900,
    )
    simulate(job)


if __name__ == "__main__":
    _run(*sys.argv[1:])
