"""Tries mutants against the recorded tests. Only a real test's failure kills one.

The replay picks the pairs that are worth a real run. Where it errs, a kill is missed and the score
is too low; it cannot make the score too high.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Protocol

from ledbench.sources import rtl_sources
from ledsignoff.mutation.faults import Fault
from ledsignoff.recordings import Recording
from ledsignoff.results import SignoffError

_FILES_TRIED = 8
"""A mutant's patience is spread over at least this many test files and clocks."""


class Verdict(StrEnum):
    SAME = "same pins"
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
        return self._verdicts[fault.name].get(recording.folder.name)

    def add(self, recording: Recording, verdicts: dict[Fault, Verdict]) -> None:
        with self._path.open("a") as file:
            for fault, verdict in verdicts.items():
                self._verdicts[fault.name][recording.folder.name] = verdict
                file.write("\n" + json.dumps([fault.name, recording.folder.name, verdict]))


@dataclass
class Fate:
    killer: Recording | None = None
    tolerated: int = 0
    """Tests that passed although their pins changed."""
    untried: int = 0
    """Tests left out because the patience had run out."""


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


def _disjoint_sets(faults: Sequence[Fault]) -> list[list[Fault]]:
    """A fault would hide one inside the expression that it replaces."""
    sets: list[list[Fault]] = []
    for fault in faults:
        home = next((each for each in sets if not any(map(fault.overlaps, each))), None)
        if home is None:
            sets.append(home := [])
        home.append(fault)
    return sets


def _try(
    recording: Recording, faults: Sequence[Fault], simulator: Simulator, jobs: int
) -> dict[Fault, Verdict]:
    suspects = [
        fault
        for together in _disjoint_sets(faults)
        for fault in _culprits(together, lambda some: simulator.differs(recording, some))
    ]
    if suspects and (simulator.differs(recording, ()) or not simulator.passes(recording, None)):
        raise SignoffError(f"With no fault switched on, {recording.test} is not as recorded")
    with ThreadPoolExecutor(jobs) as pool:
        passes = list(pool.map(lambda fault: simulator.passes(recording, fault), suspects))
    return dict.fromkeys(faults, Verdict.SAME) | {
        fault: Verdict.PASSED if passed else Verdict.FAILED
        for fault, passed in zip(suspects, passes, strict=True)
    }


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
        sources = rtl_sources(recording.job.wiring.chip)
        kind = (recording.test.partition("::")[0], recording.job.clk_hz)
        alive = [fault for fault in faults if fault.path in sources and not fates[fault].killer]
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
    return fates
