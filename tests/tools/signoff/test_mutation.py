import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from ledbench.simulators.job import Job
from ledbench.simulators.sources import rtl_root, rtl_sources
from ledbench.simulators.tools import require
from ledmodels.chips.registry import all_cores, find_chip
from ledmodels.rig.rig import Wiring
from ledsignoff.mutation.__main__ import score, settle
from ledsignoff.mutation.campaign import Fate, Journal, run_campaign
from ledsignoff.mutation.faults import Design, Fault, builds, find_sites, read_source
from ledsignoff.mutation.mutants import MutantSimulator, draw
from ledsignoff.mutation.schemata import Schemata
from ledsignoff.recordings import Recording
from ledsignoff.results import SignoffError

TOY = """module toy #(parameter [2:0] STEP = 3'd3) (
    input wire clk, input wire [5:0] in, output reg [2:0] count, output wire [1:0] flags
);
  localparam [2:0] LIMIT = 3'd2 + 3'd3;
  assign flags = {in[2:1] && !in[3],  // 1 µs
                  count < LIMIT};
  always @(posedge clk)
    if (in[0] || &count) count <= 3'd0;
    else if (in[4]) count <= in[5] ? ~count : count + STEP;
endmodule
"""
TOY_BENCH = """module bench;
  reg clk = 0; reg [5:0] in = 1; wire [2:0] count; wire [1:0] flags; integer seed = 1;
  toy toy (clk, in, count, flags);
  initial repeat (200) begin
    #1 clk = 1; #1 clk = 0; $display(count, flags); in = $random(seed) & ($random(seed) | ~1);
  end
endmodule
"""


@pytest.fixture
def toy(tmp_path):
    (tmp_path / "toy.v").write_text(TOY, encoding="utf-8")
    return Design("toy", (tmp_path / "toy.v",), {})


def compile_toy(text, program):
    program.with_suffix(".v").write_text(text + TOY_BENCH, encoding="utf-8")
    command = [require("iverilog"), "-g2005", "-o", program, program.with_suffix(".v")]
    subprocess.run(command, check=True, timeout=60)
    return lambda *plusargs: subprocess.check_output(["vvp", program, *plusargs], timeout=60)


def test_each_operator_finds_its_sites_and_no_declaration_is_touched(toy):
    faults = [fault for site in find_sites([toy]) for fault in site]
    assert {fault.line for fault in faults} == {5, 6, 8, 9}
    assert {fault.name for fault in faults} >= {
        "toy.v: [-count < LIMIT-]{+(count <= LIMIT)+}};",
        "toy.v: count < [-LIMIT-]{+(LIMIT ^ 3'h4)+}};",
        "toy.v: assign flags = {[-in[2:1] && !in[3]-]{+(|in[2:1])+},",
        "toy.v: assign flags = {in[2:1] && [-!in[3]-]{+in[3]+},",
        "toy.v: if ([-in[0] || &count-]{+1'b1+}) count <= 3'd0;",
        "toy.v: if (in[0] || &[-count-]{+(count & ~3'h2)+}) count <= 3'd0;",
        "toy.v: if (in[0] || &count) [-count <= 3'd0;-]{+;+}",
    }


def test_a_case_label_with_wildcards_is_no_site(toy):
    """Verilator takes a wildcard only as a plain label, so it cannot stand behind a switch."""
    case = "always @* casez (in[1:0]) 2'b1?: count = 0; 2'b01: count = 1; endcase\nendmodule\n"
    toy.sources[0].write_text(TOY[: TOY.index("always")] + case, encoding="utf-8")
    names = " ".join(fault.name for site in find_sites([toy]) for fault in site)
    assert "[-2'b01-]" in names and "[-2'b1?-]" not in names


def test_a_switched_fault_behaves_as_the_same_edit_does(toy, tmp_path):
    faults = [site[-1] for site in find_sites([toy])]
    schemata = Schemata(faults)
    switched = compile_toy(schemata.source(toy.sources[0]), tmp_path / "switched")
    original = compile_toy(TOY, tmp_path / "edited")()
    assert switched() == original

    responses = {fault: switched(*schemata.plusargs([fault])) for fault in faults}
    assert original not in responses.values()
    for fault, response in responses.items():
        edited = TOY[: fault.start] + fault.text + TOY[fault.end :]
        assert response == compile_toy(edited, tmp_path / "edited")(), fault.name


def test_the_mutants_tree_holds_every_core(tmp_path):
    MutantSimulator([], tmp_path)
    assert all(path.is_file() for core in all_cores() for path in rtl_sources(core, tmp_path))


def test_the_draw_depends_on_the_seed_alone_and_leaves_out_what_does_not_build(toy, tmp_path):
    sites = find_sites([toy])
    first = draw(sites, [toy], tmp_path, seed=1, count=5)
    assert draw(sites, [toy], tmp_path, seed=1, count=8)[:5] == first
    assert draw(sites, [toy], tmp_path, seed=2, count=5) != first

    start = TOY.index("in[4]")
    broken = Fault(toy.sources[0], start, start + 5, "nothing", "", 9, "broken")
    assert not builds(broken, [toy])
    assert draw([[broken], first[:1]], [toy], tmp_path, seed=1, count=2) == first[:1]


CHIP = find_chip("lm2755")
CAUGHT, TOLERATED, SILENT, HIDDEN = FAULTS = [
    Fault(rtl_sources(CHIP)[0], start, end, "", "", 1, name)
    for name, start, end in [("caught", 0, 1), ("tolerated", 1, 2), ("silent", 2, 9), ("in", 9, 10)]
]
JOB = Job(Wiring(CHIP), print, simulator="verilator")
TESTS = [Recording(f"file{n}::test", JOB, 1.0, n, Path(f"recording-{n}")) for n in range(6)]


class Scripted:
    """The third test catches two faults, one of which the silent one would mask."""

    def __init__(self, healthy=True):
        self.healthy, self.real_runs = healthy, []

    def differs(self, recording, faults):
        return TOLERATED in faults or self.fails(recording, faults)

    def fails(self, recording, faults):
        return recording.cycles >= 2 and (
            CAUGHT in faults or (HIDDEN in faults and SILENT not in faults)
        )

    def passes(self, recording, fault):
        self.real_runs += [fault] if fault else []
        return self.healthy and not self.fails(recording, [fault])


def test_only_a_failing_test_kills_and_a_second_run_resumes(tmp_path):
    def run(patience):
        simulator = Scripted()
        fates = run_campaign(FAULTS, TESTS[::-1], simulator, Journal(tmp_path / "log"), patience)
        return list(fates.values()), simulator.real_runs

    fates, real_runs = run(patience=4)
    assert fates == [Fate(TESTS[2]), Fate(None, 4, 2), Fate(), Fate(TESTS[2])]
    assert real_runs.count(SILENT) == 1, "only on Icarus"

    with (tmp_path / "log").open("a") as log:
        log.write('\n["cut sh')
    assert run(patience=4) == (fates, [])
    assert run(patience=9)[1] == [TOLERATED] * 2


def test_a_fault_that_one_in_another_file_hides_is_killed_too(tmp_path):
    elsewhere = Fault(rtl_sources(CHIP)[1], 0, 1, "", "", 1, "elsewhere")

    class Hiding(Scripted):
        def fails(self, recording, faults):
            return recording.cycles == 2 and HIDDEN in faults and elsewhere not in faults

    fates = run_campaign([HIDDEN, elsewhere], TESTS, Hiding(), Journal(tmp_path / "log"), 4)
    assert list(fates.values()) == [Fate(TESTS[2]), Fate()]


def test_a_lost_reset_is_caught_on_icarus(tmp_path):
    class UnknownAtPowerOn(Scripted):
        def passes(self, recording, fault):
            return not (fault and recording.job.simulator == "icarus")

    fates = run_campaign([SILENT], TESTS, UnknownAtPowerOn(), Journal(tmp_path / "log"), 4)
    assert fates[SILENT].killer.test == TESTS[0].test


def test_a_test_that_fails_without_a_fault_stops_the_run(tmp_path):
    with pytest.raises(SignoffError, match="no fault switched on, file0::test"):
        run_campaign(FAULTS, TESTS, Scripted(healthy=False), Journal(tmp_path / "log"), 4)


def test_the_score_is_given_raw_and_without_the_proven():
    fates = {CAUGHT: Fate(TESTS[0]), TOLERATED: Fate(), SILENT: Fate()}
    row = score("toy", fates, {SILENT})
    assert row.result == "50.0 % (1 of 2) of those not proven equivalent, 33.3 % (1 of 3) raw"
    assert not row.met


@pytest.mark.parametrize(("survivors", "met"), [(3, True), (4, False)])
def test_the_target_is_97_percent(survivors, met):
    fates = {
        replace(CAUGHT, line=n): Fate(TESTS[0] if n >= survivors else None) for n in range(100)
    }
    assert score("toy", fates, set()).met == met


def test_a_survivor_that_changed_a_pin_needs_no_proof_and_meets_the_plain_benches():
    path = rtl_root() / "lp5520" / "lp5520_brc.v"
    start = read_source(path).index("differed != 3'd0")
    fault, fate = Fault(path, start, start + 16, "1'b0", "", 1, ""), Fate(tolerated=1)
    assert settle(fault, fate, checker=None).outcome == "differs"
    assert fate.killed and "brc_edges" in fate.bench
