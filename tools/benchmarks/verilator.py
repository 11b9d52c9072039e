"""`ledsim run` on Verilator, against real time and against the same core in a bare C++ loop."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.command import lit_for, memory_row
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
from ledbench.simulators.grid import TICK_HZ
from ledbench.simulators.sources import rtl_sources
from ledbench.simulators.tools import verilator_root
from ledbench.simulators.verilator import base_compiler, compile_as_one, verilate
from ledmodels.chips.registry import CHIP_NAMES
from ledsim.base.program import Program

_TIMED_S = 10
_LOOP = Path(__file__).with_name("bare_loop.cpp")


def rows(folder: Path) -> Iterator[Row]:
    for chip in CHIP_NAMES:
        lit_for(chip, "1ms", folder, "--sim=verilator")  # builds it
        short = lit_for(chip, "1s", folder, "--sim=verilator")
        loop = _build_loop(program_of(chip, pattern(chip)), folder / f"bare-{chip}")
        long, bare = best_of_each(
            partial(lit_for, chip, f"{_TIMED_S}s", folder, "--sim=verilator"),
            partial(cost_of, [loop, str(_TIMED_S * TICK_HZ)], "lit"),
        )
        work = f"`--sim verilator`, {_TIMED_S} s, {chip.upper()}"
        speeds = f" ({_TIMED_S / long.cpu_s:.2f} against {_TIMED_S / bare.cpu_s:.2f} × real time)"
        yield at_least(work, bare.cpu_s / long.cpu_s, 0.75, "of a bare C++ loop", speeds)
        yield memory_row(f"Verilator, 1 s and {_TIMED_S} s, {chip.upper()}", short, long)


def _build_loop(program: Program, folder: Path) -> Path:
    chip = program.wiring.chip
    lines = [f"core->{pin.name} = {level};" for pin, level in steady_inputs(chip)]
    lines += ["drive(1, 1);", "core->por_n = 1;", "run(100);"]
    lines += [f"write({{{', '.join(map(str, message))}}});" for message in writes(program)]
    folder.mkdir()
    (folder / "pattern.inc").write_text("\n".join(lines) + "\n")
    options = ["--cc", "-O3", "--top", chip.top, f"-GCLK_HZ={TICK_HZ}", "--prefix", "Vcore"]
    verilate([*options, "--Mdir", "cpp", *rtl_sources(chip)], folder / "cc.log")
    include = verilator_root() / "include"
    units = [include / "verilated.cpp", include / "verilated_threads.cpp"]
    flags = ["-O2", "-I.", "-Icpp", f"-DSCL={chip.buses.scl}", f"-DSDA={chip.buses.sda}"]
    units += [*sorted(folder.glob("cpp/*.cpp")), _LOOP]
    compile_as_one([*base_compiler(), *flags], units, folder, ["-o", "loop"])
    return folder / "loop"
