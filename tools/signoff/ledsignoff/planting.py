"""`make plant`: breaks each behaviour in the RTL, and sees a test with its mark fail by itself.

The scoreboard is off, and only a failed `assert` counts: not a crash, a hang or a bad build.
"""

import pickle
import subprocess
import sys
import tempfile
import traceback
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Coroutine, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ledbench.simulators.runner import Job, SimulationError, simulate
from ledbench.simulators.tools import MissingToolError
from ledmodels.chips.registry import CHIP_NAMES
from ledsignoff.behaviours import TESTS, Behaviour, Unseen, every_behaviour, every_fault
from ledsignoff.edits import Edit, planted
from ledsignoff.results import PROJECT, Row, SignoffError, publish, share

_ANALOG = Unseen("It is an equation of the analog side, which is not in the RTL.")
_LONGEST_CAUSE = 200


@dataclass(frozen=True)
class MarkedTest:
    name: str
    ids: frozenset[str]
    job: Job

    def save(self, folder: Path) -> None:
        number = len(list(folder.iterdir()))
        (folder / f"{number:05}").write_bytes(pickle.dumps(self))


@dataclass(frozen=True)
class Verdict:
    shown: bool
    note: str


def list_tests() -> list[MarkedTest]:
    """Those for Icarus come first, since each fault costs Verilator a build."""
    with tempfile.TemporaryDirectory(prefix="ledsim-") as folder:
        command = [sys.executable, "-m", "pytest", "-q", "tests/rtl", "--slow-sim=verilator"]
        command += ["-mchecks", "-pno:cacheprovider", f"--list-jobs={folder}"]
        run = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True)
        if run.returncode:
            raise SignoffError(f"{run.stdout}{run.stderr}The tests could not be listed")
        tests = [pickle.loads(path.read_bytes()) for path in sorted(Path(folder).iterdir())]
    return sorted(tests, key=lambda test: test.job.simulator != "icarus")


async def run_test(
    bench: Any, function: Callable[..., Coroutine[Any, Any, Any]], **kwargs: Any
) -> str | None:
    """Inside the simulator. Returns the assertion that failed, if one did."""
    try:
        await function(bench, **kwargs)
    except AssertionError as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        if not Path(frame.filename).is_relative_to(TESTS):
            raise
        return f"{Path(frame.filename).name}:{frame.lineno}: {frame.line}"
    return None


class Planter:
    def __init__(self, tests: Sequence[MarkedTest]) -> None:
        self._tests = tests
        self._healthy: set[str] = set()

    def show(self, behaviour: Behaviour, edit: Edit) -> Verdict:
        notes = []
        with planted(edit) as tree:
            for test in self._tests:
                if behaviour.id not in test.ids or test.job.wiring.chip.name != behaviour.chip:
                    continue
                try:
                    assertion = _failed_assertion(test.job, tree)
                except SimulationError as error:
                    notes.append(f"{test.name} ends in an error: {_cause(error)}")
                    continue
                if assertion:
                    self._require_healthy(test)
                    return Verdict(True, f"{test.name} fails at {assertion}")
                notes.append(f"{test.name} passes")
        return Verdict(False, "\n    ".join([str(edit), *notes]))

    def _require_healthy(self, test: MarkedTest) -> None:
        """Or a test that always fails would show every fault."""
        if test.name not in self._healthy:
            if assertion := _failed_assertion(test.job, None):
                raise SignoffError(f"With no fault planted, {test.name} fails at {assertion}")
            self._healthy.add(test.name)


def _failed_assertion(job: Job, rtl: Path | None) -> str | None:
    from ledsignoff import planting  # the simulator cannot unpickle a function of __main__

    kwargs = {"function": job.function, **job.kwargs}
    job = replace(job, function=planting.run_test, kwargs=kwargs, rtl=rtl)
    assertion: str | None = simulate(replace(job, compare=False, stop_on_mismatch=False)).value
    return assertion


def _cause(error: SimulationError) -> str:
    lines = str(error).splitlines()
    named = [line for line in lines if "error" in line.lower()]
    return (named or lines or [""])[-1].strip()[:_LONGEST_CAUSE]


def _arguments() -> Namespace:
    parser = ArgumentParser("make plant", description=__doc__)
    parser.add_argument("--chip", type=str.lower, choices=CHIP_NAMES)
    parser.add_argument("--only", type=str.split, default=[], help="ids, with spaces between")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="print each assertion that fails")
    return parser.parse_args()


def main() -> bool:
    arguments = _arguments()
    chosen = [each for each in every_behaviour() if arguments.chip in (None, each.chip)]
    if unknown := set(arguments.only) - {each.id for each in chosen}:
        raise SignoffError(f"There is no behaviour {', '.join(sorted(unknown))}")
    chosen = [each for each in chosen if each.id in arguments.only or not arguments.only]
    faults = every_fault()
    planter = Planter(list_tests())

    def judge(behaviour: Behaviour) -> Verdict | Unseen:
        fault = faults.get((behaviour.chip, behaviour.id), _ANALOG if behaviour.analog else None)
        if isinstance(fault, Edit):
            return planter.show(behaviour, fault)
        return fault or Verdict(False, "it names no fault")

    verdicts = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for behaviour, verdict in zip(chosen, pool.map(judge, chosen), strict=True):
            title = f"{behaviour.chip} {behaviour.id}"
            if isinstance(verdict, Unseen):
                print(f"{title}: counted apart. {verdict.why}", flush=True)
                continue
            verdicts.append(verdict.shown)
            if arguments.verbose or not verdict.shown:
                print(
                    f"{title}: {'' if verdict.shown else 'NOT SHOWN. '}{verdict.note}", flush=True
                )

    scope = " ".join(filter(None, [arguments.chip, *arguments.only]))
    result = f"{share(sum(verdicts), len(verdicts))}; {len(chosen) - len(verdicts)} counted apart"
    check = "Behaviours shown by a planted fault" + f" ({scope})" * bool(scope)
    return publish("planting", [Row(check, result, "100 %", all(verdicts))])


if __name__ == "__main__":
    try:
        sys.exit(not main())
    except (SignoffError, SimulationError, MissingToolError) as error:
        sys.exit(str(error))
