"""A proof takes a mutant out of the count, so most of these are mutants that must not get one."""

import pytest

from ledsignoff.mutation.__main__ import proof_designs
from ledsignoff.mutation.equivalence.check import Checker, Outcome
from ledsignoff.mutation.faults import Design, Fault, read_source

TOY = """module toy #(parameter integer FAST = 0) (
    input wire clk, por_n, go, sck, fault, input wire [1:0] d,
    output wire done, output reg late, switch, overran, jammed, output reg [1:0] stored
);
  reg running;
  always @(posedge clk or negedge por_n) if (!por_n) running <= 1'b0; else running <= 1'b1;
  wire ends;
  steps #(FAST) u_steps (.clk(clk), .rst(!running), .go(go), .done(ends));
  assign done = running && ends;

  always @(posedge clk) jammed <= running && jammed;

  reg [23:0] timer;
  always @(posedge clk) {late, timer} <= running ? {timer == 24'hFFFFFF, timer + 24'd1} : 25'd0;

  always @(posedge clk or posedge fault) if (fault) switch <= 1'b0; else switch <= go && !fault;

  reg [2:0] rises;  // of SCK, since clk's last
  reg beat, beat_seen;
  always @(posedge clk) beat <= running && !beat;
  always @(negedge sck or negedge por_n)
    if (!por_n) {overran, rises, beat_seen} <= 0;
    else {overran, rises, beat_seen} <= {&rises, beat == beat_seen ? rises + 3'd1 : 3'd0, beat};

  reg [1:0] cells[0:3];
  initial cells[3] = 2'd2;
  always @(posedge clk) if (go && d != 2'd3) cells[d] <= ~d; else stored <= cells[d];
endmodule
"""
STEPS = """module steps #(parameter integer FAST = 0) (input wire clk, rst, go, output wire done);
  reg busy;
  reg [2:0] count;
  wire update = rst || go || busy;
  assign done = busy && count == (FAST ? 3'd2 : 3'd5);
  always @(posedge clk)
    if (update) begin
      busy  <= !rst && (busy ? !done : go);
      count <= busy ? count + 3'd1 : go ? 3'd0 : 3'd7;
    end
endmodule
"""


def fault_in(designs, before, old, new):
    """`old` is replaced where it follows `before`."""
    paths = {path for design in designs for path in design.sources}
    [path] = [path for path in paths if before + old in read_source(path)]
    start = read_source(path).index(before + old) + len(before)
    return Fault(path, start, start + len(old), new, "", 1, new)


@pytest.fixture
def check(tmp_path):
    sources = (tmp_path / "toy.v", tmp_path / "steps.v")
    for path, text in zip(sources, (TOY, STEPS), strict=True):
        path.write_text(text)
    designs = [Design("toy", sources, {"FAST": fast}) for fast in (0, 1)]
    return lambda *edit: Checker(designs, limit_s=1).check(fault_in(designs, *edit))


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param(("rst || go || ", "busy", "1'b1"), id="an enable held open"),
        pytest.param(("go ? 3'd0 : ", "3'd7", "3'd3"), id="a value that nothing reads"),
        pytest.param(("go && ", "!fault", "1'b1"), id="a term that a reset covers"),
    ],
)
def test_an_equivalent_mutant_is_proven(check, edit):
    assert check(*edit).outcome == Outcome.PROVEN


def test_a_shallow_difference_comes_with_its_output_cycle_and_trace(check):
    """One edge ends the reset, one takes `go`, and four count."""
    finding = check("3'd2 : ", "3'd5", "3'd4")
    assert (finding.outcome, finding.detail) == ("differs", "done at cycle 6, in toy(FAST=0)")
    steps = finding.trace.splitlines()[2:]
    assert "por_n=0" in steps[0] and "go=1" in finding.trace and steps[-1].split()[1] == "6"


@pytest.mark.parametrize(
    ("edit", "output"),
    [
        pytest.param(("busy  <= ", "!rst", "1'b1"), "done", id="a reset that is ignored"),
        pytest.param(("FAST ? ", "3'd2", "3'd3"), "FAST=1", id="another parameter"),
        pytest.param(("{", "&rises", "1'b0"), "overran", id="SCK much faster than clk"),
        pytest.param(("cells[3] = ", "2'd2", "2'd3"), "stored[0]", id="first contents"),
        pytest.param(("cells[d] <= ", "~d", "d"), "stored", id="a write to a memory"),
    ],
)
def test_a_difference_is_found(check, edit, output):
    finding = check(*edit)
    assert finding.outcome == Outcome.DIFFERS and output in finding.detail


def test_a_lost_reset_differs_although_both_would_stay_at_0(check):
    finding = check("jammed <= ", "running", "1'b1")
    assert finding.outcome == Outcome.DIFFERS
    assert "jammed" in finding.trace.splitlines()[0], "it powers up at 1"


def test_a_difference_behind_a_long_timer_is_undecided(check):
    assert check("timer == ", "24'hFFFFFF", "24'hFFFFFE").outcome == Outcome.UNDECIDED


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param(("if (", "fault", "1'b0"), id="what Yosys refuses"),
        pytest.param(("always @(posedge clk) ", "beat <= running && !beat;", ";"), id="no driver"),
        pytest.param(("(.clk(", "clk", "clk && go"), id="a gated clock"),
    ],
)
def test_what_cannot_be_modelled_is_undecided(check, edit):
    assert check(*edit).outcome == Outcome.UNDECIDED


def test_a_design_without_an_instance_of_the_module_proves_nothing():
    designs = [each for each in proof_designs() if each.top == "lm2755"][:1]
    fault = fault_in(designs, "wire       disabled = ", "!enable", "enable")
    assert Checker(designs, limit_s=1).check(fault).outcome == Outcome.UNDECIDED


def test_the_cores_are_checked_with_each_setting():
    """Only SLOW_SCL gives an idle bus a guard of its own."""
    designs = [each for each in proof_designs() if each.top == "lm2755"][:2]
    fault = fault_in(designs, "guard = ", "idle", "1'b0")
    assert Checker(designs[:1], limit_s=1).check(fault).outcome == Outcome.PROVEN
    assert Checker(designs, limit_s=1).check(fault).outcome != Outcome.PROVEN
