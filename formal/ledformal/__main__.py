"""Runs every proof, or those whose names contain a word, and prints a line for each."""

import argparse
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.pool import ThreadPool

from ledformal import sby
from ledformal.faults import FAULTS
from ledformal.proofs import PROOFS, Proof
from ledsignoff.results import OUTPUT, PROJECT, Row, publish

WORK = PROJECT / "build" / "formal"


@dataclass(frozen=True)
class Result:
    proved: sby.Verdict
    covered: sby.Verdict
    refuted: Sequence[sby.Verdict]
    """One for each planted fault. They mean nothing, and are not tried, unless the proof holds."""


def check(proof: Proof, timeout_s: int) -> Result:
    folder, faults = WORK / proof.name, FAULTS.get(proof.name, ())
    proved = sby.prove(proof, folder, timeout_s)
    covered = sby.cover(proof, folder, timeout_s)
    if proved.problem:
        refuted = [sby.Verdict(0, "no fault planted") for _ in faults]
    else:
        refuted = [sby.refute(proof, fault, folder, timeout_s) for fault in faults]

    verdicts = (proved, covered, *refuted)
    problems = list(dict.fromkeys(verdict.problem for verdict in verdicts if verdict.problem))
    problems += [] if faults else ["it names no fault in faults.py"]
    counts = (
        f"assertions {proved.properties}, covers {covered.properties}, faults caught {len(faults)}"
    )
    outcome = "; ".join(problems) or counts
    sys.stdout.write(f"{'FAIL' if problems else 'ok':4} {proof.name:28} {outcome}\n")
    sys.stdout.flush()
    return Result(proved, covered, refuted)


def summary(results: Sequence[Result]) -> list[Row]:
    def row(title: str, passed: int, detail: str) -> Row:
        return Row(title, f"{passed} of {len(results)} ({detail})", "all", passed == len(results))

    def passes(verdicts: Sequence[sby.Verdict]) -> int:
        return sum(not verdict.problem for verdict in verdicts)

    def counted(title: str, verdicts: Sequence[sby.Verdict], what: str) -> Row:
        return row(title, passes(verdicts), f"{sum(v.properties for v in verdicts)} {what}")

    faults = [verdict for result in results for verdict in result.refuted]
    return [
        counted("Proofs by induction", [result.proved for result in results], "assertions"),
        counted("Proofs with all covers reached", [result.covered for result in results], "covers"),
        row(
            "Proofs that fail on their planted faults",
            sum(0 < passes(result.refuted) == len(result.refuted) for result in results),
            f"{passes(faults)} of {len(faults)} faults, each by a trace from power-on",
        ),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="ledformal", description=__doc__)
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--timeout", type=int, default=300, help="seconds for each solver run")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="proofs at a time")
    arguments = parser.parse_args()
    proofs = [proof for proof in PROOFS if arguments.word.lower() in proof.name]
    if not proofs:
        names = ", ".join(proof.name for proof in PROOFS)
        parser.error(f"no proof's name contains {arguments.word!r}; there are {names}")
    if min(arguments.timeout, arguments.jobs) < 1:
        parser.error("--timeout and --jobs must be at least 1")

    # Only a full run speaks for the sign-off table, and an interrupted one leaves no old result.
    full = len(proofs) == len(PROOFS)
    if full:
        (OUTPUT / "formal.json").unlink(missing_ok=True)

    with ThreadPool(arguments.jobs) as pool:  # unlike an executor, Ctrl-C does not wait for it
        rows = summary(list(pool.imap(lambda proof: check(proof, arguments.timeout), proofs)))
    if full:
        publish("formal", rows)
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
