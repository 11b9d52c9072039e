"""`ledsim run` and `exec` as whole processes: their start, speed and memory."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.measuring import Cost, Row, at_least, cost_of, cost_of_run, pattern
from ledmodels.chips.registry import CHIP_NAMES

_SHORT_RUN_S = 0.3
_TRANSFERS = 50_000
_MOST_MB = 300
_FLAT = 1.1
"""Peak memory counts as flat if it grows by no more than this factor."""


def model_rows(folder: Path) -> Iterator[Row]:
    for chip in CHIP_NAMES:
        costs = [lit_for(chip, "1ms", folder, "--engine=model") for _ in range(5)]
        seconds = median(cost.cpu_s for cost in costs)
        work = f"`--engine model`, a short file, {chip.upper()}"
        yield Row(work, f"{seconds:.2f} s", f"{_SHORT_RUN_S} s", seconds <= _SHORT_RUN_S)
    for chip in CHIP_NAMES:
        short, long = (lit_for(chip, time, folder, "--engine=model") for time in ("60s", "600s"))
        yield memory_row(f"model, 60 s and 600 s, {chip.upper()}", short, long)


def exec_rows(folder: Path) -> Iterator[Row]:
    source, loop = Path(__file__).with_name("transfer_loop.c"), folder / "loop"
    subprocess.run(["cc", f"-DTRANSFERS={_TRANSFERS}", source, "-o", loop], check=True)
    command = [sys.executable, "-m", "ledsim", "exec", "lp55281", "--"]
    cost_of([*command, "true"])  # builds the library
    speed = _TRANSFERS / cost_of([*command, loop], "PASS").cpu_s
    yield at_least("`ledsim exec`, writes from a C loop, LP55281", speed, 5000, "a second")


def lit_for(chip: str, time: str, folder: Path, flag: str) -> Cost:
    file = folder / "pattern.seq"
    file.write_text(f"{pattern(chip)}measure {time}\n")
    return cost_of_run(chip, file, flag)


def memory_row(work: str, short: Cost, long: Cost) -> Row:
    return Row(
        f"Memory: {work}",
        f"{short.peak_mb:.0f} and {long.peak_mb:.0f} MB",
        f"{_MOST_MB} MB, flat",
        long.peak_mb < min(_MOST_MB, _FLAT * short.peak_mb),
    )
