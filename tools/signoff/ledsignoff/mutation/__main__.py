"""`make mutate`: plants faults in the RTL, and scores the regression by how many it catches."""

import argparse
import shutil
import sys
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor

from ledbench.simulators.runner import SimulationError
from ledbench.simulators.sources import rtl_root, rtl_sources
from ledbench.simulators.tools import MissingToolError
from ledmodels.base.chip import Chip
from ledmodels.chips.registry import CHIP_NAMES, all_cores
from ledsignoff.mutation.campaign import Fate, Journal, run_campaign
from ledsignoff.mutation.equivalence.check import Checker, Finding, Outcome
from ledsignoff.mutation.equivalence.solver import find_abc
from ledsignoff.mutation.faults import Design, Fault, find_sites
from ledsignoff.mutation.mutants import MutantSimulator, draw
from ledsignoff.mutation.plain_benches import failing_bench
from ledsignoff.recordings import record_regression
from ledsignoff.results import OUTPUT, PROJECT, Row, SignoffError, publish, share

TARGET_PERCENT = 97
TRACES = OUTPUT / "traces"
SHARED = "common"
CLOCKS_HZ = (10_000_000, 12_000_000)
"""Between them they elaborate every generate branch that depends on the clock."""
PROOF_CLOCKS_HZ = (*CLOCKS_HZ, 50_000_000)
"""The I2C filter and guard times are at their longest with the last."""
SETTINGS: dict[str, list[dict[str, int]]] = {
    "lm2755": [{}, {"SLOW_SCL": 1, "STEP_SHIFT": 0}],
    "lm2755_measured": [{}, {"SLOW_SCL": 1, "STEP_SHIFT": 1}],
}


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("make mutate", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--chip", type=str.lower, choices=(*CHIP_NAMES, SHARED))
    parser.add_argument("--count", type=_positive, default=50, help="mutants in each folder")
    parser.add_argument("--patience", type=_positive, default=64)
    parser.add_argument("--limit", type=_positive, default=4, help="seconds for each run of ABC")
    parser.add_argument("--jobs", type=_positive, default=1)
    return parser.parse_args()


def _design(core: Chip, **parameters: int) -> Design:
    return Design(core.top, tuple(rtl_sources(core)), parameters)


def proof_designs() -> list[Design]:
    """A mutant that only a fast clock or a core's other settings bring out is not equivalent."""
    return [
        _design(core, CLK_HZ=clk_hz, **settings)
        for clk_hz in PROOF_CLOCKS_HZ
        for core in all_cores()
        for settings in SETTINGS.get(core.top, [{}])
    ]


def settle(fault: Fault, fate: Fate, checker: Checker) -> Finding:
    """Unless it is proven equivalent, it meets the plain benches, which may yet end its fate."""
    passes = f"{fate.tolerated} tests pass with changed pins, {fate.untried} not tried"
    finding = Finding(Outcome.DIFFERS, passes) if fate.tolerated else checker.check(fault)
    if finding.outcome != Outcome.PROVEN:
        fate.bench = failing_bench(fault)
    return finding


def _settle_all(fates: Mapping[Fault, Fate], checker: Checker, jobs: int) -> set[Fault]:
    """Prints each survivor, and returns those that are proven equivalent."""
    survivors = [fault for fault, fate in fates.items() if not fate.killer]
    survivors.sort(key=lambda fault: (fault.path, fault.start))
    shutil.rmtree(TRACES, ignore_errors=True)
    TRACES.mkdir(parents=True)
    proven = set()
    with ThreadPoolExecutor(jobs) as pool:
        findings = pool.map(lambda fault: settle(fault, fates[fault], checker), survivors)
        for number, (fault, finding) in enumerate(zip(survivors, findings, strict=True), 1):
            if fates[fault].killed:
                continue
            note = f"{finding.outcome}: {finding.detail}".removesuffix(": ")
            if finding.trace:
                trace = TRACES / f"{number}-{fault.path.stem}.txt"
                trace.write_text(f"{fault.name}\n{note}\n{finding.trace}")
                note += f"; see {trace.relative_to(PROJECT)}"
            place = f"rtl/{fault.path.relative_to(rtl_root())}:{fault.line}"
            print(f"{place}: {note}\n    {fault.name}", flush=True)
            if finding.outcome == Outcome.PROVEN:
                proven.add(fault)
    return proven


def score(title: str, fates: Mapping[Fault, Fate], proven: Collection[Fault]) -> Row:
    killed = sum(fate.killed for fate in fates.values())
    counted = sum(fault not in proven for fault in fates)
    return Row(
        f"Mutants killed, {title}",
        f"{share(killed, counted)} of those not proven equivalent, {share(killed, len(fates))} raw",
        f"{TARGET_PERCENT} % of those not proven equivalent",
        100 * killed >= TARGET_PERCENT * counted,
    )


def main() -> bool:
    arguments = _arguments()
    find_abc()  # now, and not after the campaign
    designs = [_design(core, CLK_HZ=clk_hz) for core in all_cores() for clk_hz in CLOCKS_HZ]
    sites = find_sites(designs)
    folders = [arguments.chip] if arguments.chip else [SHARED, *CHIP_NAMES]
    drawn = {
        name: draw(sites, designs, rtl_root() / name, arguments.seed, arguments.count)
        for name in folders
    }
    faults = [fault for some in drawn.values() for fault in some]

    recordings = record_regression(arguments.jobs, {SHARED: None}.get(folders[0], folders[0]))
    simulator = MutantSimulator(faults, OUTPUT / "mutants")
    journal = Journal(OUTPUT / "verdicts.jsonl")
    fates = run_campaign(faults, recordings, simulator, journal, arguments.patience, arguments.jobs)

    proven = _settle_all(fates, Checker(proof_designs(), arguments.limit), arguments.jobs)
    for name, some in drawn.items():
        print(f"rtl/{name}: {score(name, {f: fates[f] for f in some}, proven).result}")
    title = f"{arguments.chip or 'all RTL'}, seed {arguments.seed}"
    return publish("mutation", [score(title, fates, proven)])


if __name__ == "__main__":
    try:
        sys.exit(not main())
    except (SignoffError, SimulationError, MissingToolError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. The same command resumes.")
