import json
import os

import pytest

from ledsignoff import summary
from ledsignoff.soak import Tally, assess, merge
from ledsignoff.summary import STEPS, gather, run_step, table


def rows_file(met):
    return json.dumps({"rows": [{"check": "A", "result": "1", "target": "2", "met": met}]})


@pytest.fixture
def source(tmp_path):
    for name in STEPS:
        (tmp_path / f"{name}.json").write_text(rows_file(True))
    (tmp_path / "core.v").touch()
    os.utime(tmp_path / "core.v", (1000, 1000))
    return tmp_path / "core.v"


def test_fresh_files_make_one_table(tmp_path, source):
    lines = table(gather(tmp_path, source)).splitlines()
    assert lines[0] == "| Check | Result | Target | Met |"
    assert lines[2:] == ["| A     | 1      | 2      | yes |"] * len(STEPS)


@pytest.mark.parametrize(
    ("spoil", "result"),
    [
        (lambda path: path.unlink(), "missing"),
        (lambda path: os.utime(path, (999, 999)), "older than core.v"),
        (lambda path: path.write_text("{"), "unreadable"),
        (lambda path: path.write_text('{"rows": []}'), "unreadable"),
        (lambda path: path.write_text(rows_file("no")), "unreadable"),
        (lambda path: path.write_text(rows_file(False)), "1"),
    ],
)
def test_a_bad_file_is_an_unmet_row(tmp_path, source, spoil, result):
    spoil(tmp_path / "formal.json")
    assert [row.result for row in gather(tmp_path, source) if not row.met] == [result]


def test_a_failed_step_loses_its_old_rows(tmp_path, source, monkeypatch):
    monkeypatch.setattr(summary, "OUTPUT", tmp_path)
    [row] = run_step("formal", make="false")
    assert (row.check, row.met) == ("make formal", False)
    assert not (tmp_path / "formal.json").exists()


def junit(path, *runs):
    """Each run is a seed with its bins, or with None if it failed."""
    cases = [
        f'<testcase name="test_random[lm2755-seed{seed}]">'
        + (
            f"<properties><property name='returned' value='{json.dumps(bins)}'/></properties>"
            if bins
            else "<failure/>"
        )
        + "</testcase>"
        for seed, bins in runs
    ]
    path.write_text(f"<testsuite>{''.join(cases)}</testsuite>")
    return path


def test_soaks_merge_by_seed(tmp_path):
    first = junit(tmp_path / "a.xml", (1, ["x"]), (2, ["y"]))
    second = junit(tmp_path / "b.xml", (2, ["y"]), (3, None))
    rows = assess("lm2755", merge([first, second])["lm2755"], {"x", "y", "z"})
    assert [(r.result, r.met) for r in rows] == [("2 of 3", False), ("66.6 % (2 of 3)", False)]


@pytest.mark.parametrize(
    ("seeds", "failed", "met"), [(199, [], False), (200, [], True), (200, [7], False)]
)
def test_a_soak_needs_200_clean_seeds(seeds, failed, met):
    tally = Tally({seed: ["x"] for seed in range(seeds)}, set(failed))
    assert [row.met for row in assess("lm2755", tally, {"x"})] == [met, True]
