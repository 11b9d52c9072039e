"""The list of faults and the verdicts on them. No solver runs here; `make formal` does that."""

import pytest

from ledformal import sby
from ledformal.__main__ import Result, summary
from ledformal.faults import FAULTS, Fault
from ledformal.proofs import PROOFS

ALL_FAULTS = [
    pytest.param(fault, id=f"{proof}-{fault.name}")
    for proof, faults in FAULTS.items()
    for fault in faults
]
GOOD, BAD = sby.Verdict(1), sby.Verdict(0, "something went wrong")


def test_each_proof_names_a_fault():
    assert sorted(proof.name for proof in PROOFS) == sorted(name for name in FAULTS if FAULTS[name])


@pytest.mark.parametrize("proof", FAULTS)
def test_no_two_jobs_of_a_proof_share_a_log(proof):
    names = ["prove", "cover", *(fault.name for fault in FAULTS[proof])]
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("fault", ALL_FAULTS)
def test_a_fault_still_applies_to_the_rtl(fault):
    assert fault.edit.source() != fault.edit.path.read_text(encoding="utf-8")


def test_no_fault_leans_on_a_helper_invariant():
    breaks = [fault.breaks for faults in FAULTS.values() for fault in faults]
    assert [name for name in breaks if name.rpartition(".")[2].startswith("inv_")] == []


@pytest.mark.parametrize(
    ("log", "problem"),
    [
        ("## Assert failed in top: g[0].dark\nDONE (FAIL, rc=2)", ""),
        ("DONE (PASS, rc=0)", "fault lit was not caught"),
        ("base: ERROR: Compilation failed\nDONE (ERROR, rc=16)", "fault lit could not run"),
        ("## Assumptions are unsatisfiable!\nDONE (ERROR, rc=16)", "fault lit could not run"),
        ("DONE (FAIL, rc=2)", "fault lit failed"),
        ("DONE (TIMEOUT, rc=8)", "fault lit timed out"),
        ("## Checking assertions in step 9..", "fault lit timed out"),
    ],
)
def test_only_a_broken_assertion_catches_a_fault(tmp_path, log, problem):
    (tmp_path / "lit.log").write_text(log)
    verdict = sby.judge_fault(tmp_path / "lit.log")
    assert verdict.problem.startswith(problem)
    assert (verdict.properties, bool(verdict.problem)) == ((0, True) if problem else (1, False))


def test_a_fault_that_no_longer_applies_is_not_caught(tmp_path):
    stale = Fault("stale", "dark", "led_gate.v", "no such [-text-]")
    assert "found 0 times" in sby.refute(PROOFS[0], stale, tmp_path, 1).problem


@pytest.mark.parametrize(
    ("refuted", "result", "met"),
    [
        ([GOOD, GOOD], "2 of 2 (3 of 3 faults", True),
        ([GOOD, BAD], "1 of 2 (2 of 3 faults", False),
        ([], "1 of 2 (1 of 1 faults", False),
    ],
)
def test_a_proof_counts_only_if_it_has_faults_and_catches_all(refuted, result, met):
    *_, row = summary([Result(GOOD, GOOD, [GOOD]), Result(GOOD, GOOD, refuted)])
    assert row.result.startswith(result)
    assert row.met == met
