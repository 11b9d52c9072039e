"""Runs the plain Verilog benches of tests/plain on a mutant.

They stop the clock, and set parameters, as no recorded test can. Having no recordings, they must
run in full, so only the last survivors meet them.
"""

import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from ledbench.simulators import process
from ledbench.simulators.sources import rtl_root
from ledmodels.chips.registry import CHIP_NAMES
from ledsignoff.edits import write_tree
from ledsignoff.mutation.faults import Fault, edited_source
from ledsignoff.results import PROJECT, SignoffError

_FILES = ("test_corners.py", "test_without_the_harness.py")
_TIMEOUT_S = 1200


def failing_bench(fault: Fault) -> str | None:
    """The first test that fails with the fault, as pytest names it."""
    folder = fault.path.relative_to(rtl_root()).parts[0]
    chip = [f"--chip={folder}"] if folder in CHIP_NAMES else []
    test = _first_failure(fault, [*(f"{PROJECT}/tests/plain/{name}" for name in _FILES), *chip])
    if test and _first_failure(None, [f"{PROJECT}/{test}"]):
        raise SignoffError(f"With no fault, {test} fails")
    return test


def _first_failure(fault: Fault | None, selection: list[str]) -> str | None:
    with tempfile.TemporaryDirectory(prefix="ledsim-") as name:
        tree, log = Path(name) / "rtl", Path(name) / "pytest.log"
        write_tree(tree, partial(edited_source, fault=fault))
        command = [sys.executable, "-m", "pytest", "-qx", "-rf", "-pno:cacheprovider", *selection]
        try:
            process.run(command, log, _TIMEOUT_S, {"LEDSIM_RTL": str(tree)})
        except process.SimulationError:
            if failed := re.search(r"^FAILED \S*?(tests/plain/\S+)", log.read_text(), re.MULTILINE):
                return failed[1]
            raise
    return None
