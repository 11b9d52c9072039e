"""Tries mutants against the recorded tests. Only a real test's failure kills one.

The replay picks the pairs that are worth a real run. Where it errs, a kill is missed and the score
is too low; it cannot make the score too high.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Protocol

from ledbench.simulators.sources import rtl_sources
from ledsignoff.mutation.faults import Fault
from ledsignoff.recordings import Recording
from ledsignoff.results import SignoffError

_FILES_TRIED = 8
"""A mutant's patience is spread over at least this many test files and clocks."""


class Verdict(StrEnum):
    SAME = "same pins"
    SAME_ALONE = "same pins, with no other fault"
    PASSED = "passed"
    FAILED = "failed"


class Simulator(Protocol):
    def differs(self, recording: Recording, faults: Sequence[Fault]) -> bool: ...

    def passes(self, recording: Recording, fault: Fault | None) -> bool: ...


class Journal:
    """Every verdict so far. A recording's name is a digest of its test and the RTL."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._verdicts = defaultdict[str, dict[str, Verdict]](dict)
        for line in path.read_text().splitlines() if path.exists() else ():
            try:
                fault, recording, verdict = json.loads(line)
            except ValueError:
                continue  # cut short by an interruption
            self._verdicts[fault][recording] = Verdict(verdict)

    def verdict(self, fault: Fault, recording: Recording) -> Verdict | None:
        return self._verdicts[fault.name].get(self._key(recording))

    def add(self, recording: Recording, verdicts: dict[Fault, Verdict]) -> None:
        with self._path.open("a") as file:
            for fault, verdict in verdicts.items():
                self._verdicts[fault.name][self._key(recording)] = verdict
                file.write("\n" + json.dumps([fault.name, self._key(recording), verdict]))

    @staticmethod
    def _key(recording: Recording) -> str:
        return f"{recording.folder.name} on {recording.job.simulator}"


@dataclass
class Fate:
    killer: Recording | None = None
    tolerated: int = 0
    """Tests that passed although their pins changed."""
    untried: int = 0
    """Tests left out because the patience had run out."""
    bench: str | None = None
    """The test in tests/plain that killed it, if no recorded one did."""

    @property
    def killed(self) -> bool:
        return bool(self.killer or self.bench)


def _cost(recording: Recording) -> tuple[bool, int, str]:
    """An unusual set-up needs a build of its own, which few mutants live to ask for."""
    job = recording.job
    unusual = job.clk_hz != 10_000_000 or job.peer or bool(job.wiring.options)
    return unusual, recording.cycles, recording.test


def _culprits(
    faults: Sequence[Fault], differs: Callable[[Sequence[Fault]], bool]
) -> Iterator[Fault]:
    """Most faults change nothing in most tests, so they are tried together and then by halves."""
    if faults and differs(faults):
        if len(faults) == 1:
            yield faults[0]
        else:
            yield from _culprits(faults[: len(faults) // 2], differs)
            yield from _culprits(faults[len(faults) // 2 :], differs)


def _sets_of_one_per_file(faults: Sequence[Fault]) -> list[list[Fault]]:
    """A fault that holds an enable open, say, would hide any other in that enable."""
    sets: list[list[Fault]] = []
    for fault in faults:
        home = next((each for each in sets if all(f.path != fault.path for f in each)), None)
        if home is None:
            sets.append(home := [])
        home.append(fault)
    return sets


def _try(
    recording: Recording, faults: Sequence[Fault], simulator: Simulator, jobs: int
) -> dict[Fault, Verdict]:
    suspects = [
        fault
        for together in _sets_of_one_per_file(faults)
        for fault in _culprits(together, lambda some: simulator.differs(recording, some))
    ]
    if suspects and simulator.differs(recording, ()):
        raise SignoffError(f"With no fault switched on, {recording.test} is not as recorded")
    return dict.fromkeys(faults, Verdict.SAME) | _run(recording, suspects, simulator, jobs)


def _try_alone(
    recording: Recording, faults: Sequence[Fault], simulator: Simulator, jobs: int
) -> dict[Fault, Verdict]:
    """For the few that are left, since a fault in another file may have hidden one."""
    with ThreadPoolExecutor(jobs) as pool:
        differ = pool.map(lambda fault: simulator.differs(recording, [fault]), faults)
        suspects = list(compress(faults, differ))
    return dict.fromkeys(faults, Verdict.SAME_ALONE) | _run(recording, suspects, simulator, jobs)


def _run(
    recording: Recording, faults: Sequence[Fault], simulator: Simulator, jobs: int
) -> dict[Fault, Verdict]:
    if not faults:
        return {}
    with ThreadPoolExecutor(jobs) as pool:
        healthy, *passes = pool.map(partial(simulator.passes, recording), [None, *faults])
    if not healthy:
        raise SignoffError(f"With no fault switched on, {recording.test} fails")
    return {
        fault: Verdict.PASSED if passed else Verdict.FAILED
        for fault, passed in zip(faults, passes, strict=True)
    }


def _power_on_tests(recordings: Sequence[Recording]) -> list[Recording]:
    """Each chip's cheapest test and cheapest random seed, on Icarus.

    Verilator starts registers at 0, so only Icarus's X shows one that has lost its reset.
    """
    cheapest: dict[tuple[str, bool], Recording] = {}
    for each in sorted(recordings, key=_cost):
        cheapest.setdefault((each.job.wiring.chip.name, "test_random" in each.test), each)
    return [replace(each, job=replace(each.job, simulator="icarus")) for each in cheapest.values()]


def _alive(fates: Mapping[Fault, Fate], recording: Recording) -> list[Fault]:
    sources = rtl_sources(recording.job.wiring.chip)
    return [fault for fault, fate in fates.items() if fault.path in sources and not fate.killer]


def run_campaign(
    faults: Sequence[Fault],
    recordings: Sequence[Recording],
    simulator: Simulator,
    journal: Journal,
    patience: int,
    jobs: int = 1,
) -> dict[Fault, Fate]:
    """A mutant is given up after `patience` tests have passed with changed pins."""
    fates = {fault: Fate() for fault in faults}
    for fault, fate in fates.items():
        killers = (each for each in recordings if journal.verdict(fault, each) == Verdict.FAILED)
        fate.killer = next(killers, None)

    tolerated_by = defaultdict[tuple[Fault, str, int], int](int)
    for number, recording in enumerate(sorted(recordings, key=_cost), 1):
        kind = (recording.test.partition("::")[0], recording.job.clk_hz)
        alive = _alive(fates, recording)
        due = [
            fault
            for fault in alive
            if journal.verdict(fault, recording) is None
            and fates[fault].tolerated < patience
            and tolerated_by[fault, *kind] < patience / _FILES_TRIED
        ]
        journal.add(recording, _try(recording, due, simulator, jobs))

        for fault in alive:
            match journal.verdict(fault, recording):
                case Verdict.FAILED:
                    fates[fault].killer = recording
                case Verdict.PASSED:
                    fates[fault].tolerated += 1
                    tolerated_by[fault, *kind] += 1
                case None:
                    fates[fault].untried += 1
        if due:
            left = sum(not fate.killer for fate in fates.values())
            print(f"[{number}/{len(recordings)}] {left} alive after {recording.test}", flush=True)

    for recording in sorted(recordings, key=_cost):
        alive = [fault for fault in _alive(fates, recording) if fates[fault].tolerated < patience]
        due = [fault for fault in alive if journal.verdict(fault, recording) == Verdict.SAME]
        journal.add(recording, verdicts := _try_alone(recording, due, simulator, jobs))
        for fault, verdict in verdicts.items():
            fates[fault].tolerated += verdict == Verdict.PASSED
            if verdict == Verdict.FAILED:
                fates[fault].killer = recording

    for recording in _power_on_tests(recordings):
        alive = _alive(fates, recording)
        due = [fault for fault in alive if journal.verdict(fault, recording) is None]
        journal.add(recording, _run(recording, due, simulator, jobs))
        for fault in alive:
            if journal.verdict(fault, recording) == Verdict.FAILED:
                fates[fault].killer = recording
    return fates
