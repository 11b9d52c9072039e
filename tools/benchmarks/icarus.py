"""Cycles a second on Icarus: each core alone, and in the bench."""

import subprocess
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from time import process_time

from benchmarks.measuring import (
    Row,
    at_least,
    best_of_each,
    cost_of,
    pattern,
    program_of,
    steady_inputs,
    writes,
)
from ledbench.simulators.grid import ORIGIN_NS, POWER_ON_NS, TICK_HZ, TICK_NS
from ledbench.simulators.harness import Harness, bit_range
from ledbench.simulators.runner import Job, simulate
from ledbench.simulators.sources import HDL, rtl_sources
from ledbench.simulators.tools import require
from ledmodels.base.units import MS
from ledmodels.chips.registry import CHIP_NAMES
from ledmodels.rig.player import play
from ledmodels.rig.rig import Rig
from ledmodels.rig.steps import Step
from ledsim.base.program import Program

_TIMED_NS = 64 * MS

_TOP = """`timescale 1ns / 1ps
module top;
  wire clk;
  bench_clock clock (.clk(clk));
  reg [63:0] length;
  initial if ($value$plusargs("ns=%d", length)) #length $finish;
  {}
endmodule
"""
_I2C = """reg scl = 1, sda = 1;
  task pulse(input level); begin #600 sda = level; #700 scl = 1; #1200 scl = 0; end endtask
  task start; begin #1300 sda = 0; #600 scl = 0; end endtask
  task stop; begin #600 sda = 0; #700 scl = 1; #600 sda = 1; end endtask
  task send(input [7:0] data);
    integer n;
    for (n = 7; n >= -1; n = n - 1) pulse(n < 0 || data[n]);
  endtask"""


def rows(folder: Path) -> Iterator[Row]:
    for chip in CHIP_NAMES:
        program = program_of(chip, pattern(chip))
        lit_ns = program.duration_ns
        alone = partial(_time_alone, _compile(program, folder))
        short, long, in_bench = best_of_each(
            partial(alone, lit_ns),
            partial(alone, lit_ns + _TIMED_NS),
            partial(_time_bench, program),
        )
        core = _TIMED_NS / TICK_NS / (long - short)  # the difference takes out the start
        checked = _TIMED_NS / TICK_NS / in_bench
        work = f"Icarus, {chip.upper()} in the bench"
        rates = f" ({checked / 1e3:,.0f} k against {core / 1e3:,.0f} k cycles a second)"
        yield at_least(work, checked / core, 0.6, "of the core alone", rates)


def _time_bench(program: Program) -> float:
    outcome = simulate(Job(program.wiring, time_lit_bench, {"steps": program.steps}))
    if outcome.mismatches:
        raise SystemExit(f"the {program.wiring.chip.name} benchmark failed {outcome.mismatches[0]}")
    return float(outcome.value)


async def time_lit_bench(bench: Rig, steps: Sequence[Step]) -> float:
    """Runs in the simulator's process."""
    await play(bench, steps)
    began = process_time()
    await bench.measure(_TIMED_NS)
    return process_time() - began


def _bare(program: Program) -> str:
    """The core with steady inputs, and the program's writes. It says when an LED has lit."""
    chip, lines = program.wiring.chip, [_I2C]
    lines += [f"reg {bit_range(pin)}{pin.name} = {level};" for pin, level in steady_inputs(chip)]
    lines += [f"wire {bit_range(port)}{port.name};" for port in chip.bus_outputs + chip.outputs]
    lines += [*Harness(chip, TICK_HZ, {}).core(), "initial begin"]
    lines.append(f"#{POWER_ON_NS} por_n = 1; #{ORIGIN_NS - POWER_ON_NS};")
    for message in writes(program):
        lines.append(f"start; {' '.join(f'send({byte});' for byte in message)} stop;")
    return "\n  ".join([*lines, 'wait (led_on != 0) $display("lit");', "end"])


def _compile(program: Program, folder: Path) -> Path:
    source, compiled = folder / "top.v", folder / "top.vvp"
    source.write_text(_TOP.format(_bare(program)))
    files = [source, HDL / "bench_clock.v", *rtl_sources(program.wiring.chip)]
    subprocess.run([require("iverilog"), "-s", "top", "-o", compiled, *files], check=True)
    return compiled


def _time_alone(compiled: Path, length_ns: int) -> float:
    return cost_of([require("vvp"), "-n", compiled, f"+ns={length_ns}"], "lit").cpu_s
