"""Runs every proof, or those whose names contain a word, and prints a line for each."""

import argparse
import sys

from ledformal import sby
from ledformal.proofs import PROOFS, Proof
from ledsignoff.results import OUTPUT, PROJECT, Row, publish

WORK = PROJECT / "build" / "formal"


def check(proof: Proof, timeout_s: int) -> tuple[sby.Verdict, sby.Verdict]:
    proved = sby.run(proof, "prove", WORK / proof.name, timeout_s)
    covered = sby.run(proof, "cover", WORK / proof.name, timeout_s)
    faults = "; ".join(verdict.fault for verdict in (proved, covered) if verdict.fault)
    outcome = faults or f"assertions {proved.properties}, covers {covered.properties}"
    status = "FAIL" if faults else "ok"
    print(f"{status:4} {proof.name:16} induction, depth {proof.depth:<2}  {outcome}", flush=True)
    return proved, covered


def summary(title: str, verdicts: list[sby.Verdict], counted: str) -> Row:
    passed = sum(not verdict.fault for verdict in verdicts)
    properties = sum(verdict.properties for verdict in verdicts)
    result = f"{passed} of {len(verdicts)} ({properties} {counted})"
    return Row(title, result, "all", passed == len(verdicts))


def main() -> int:
    parser = argparse.ArgumentParser(prog="ledformal", description=__doc__)
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--timeout", type=int, default=180, help="seconds for each solver run")
    arguments = parser.parse_args()
    proofs = [proof for proof in PROOFS if arguments.word.lower() in proof.name]
    if not proofs:
        names = ", ".join(proof.name for proof in PROOFS)
        parser.error(f"no proof's name contains {arguments.word!r}; there are {names}")
    if arguments.timeout < 1:
        parser.error("--timeout must be at least 1")

    # Only a full run speaks for the sign-off table, and an interrupted one leaves no old result.
    full = len(proofs) == len(PROOFS)
    if full:
        (OUTPUT / "formal.json").unlink(missing_ok=True)

    results = [check(proof, arguments.timeout) for proof in proofs]
    rows = [
        summary("Proofs by induction", [proved for proved, _ in results], "assertions"),
        summary("Proofs with all covers reached", [covered for _, covered in results], "covers"),
    ]
    if full:
        publish("formal", rows)
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
