"""`ledsim run`: plays a file on a chip and reports what happened."""

import argparse
import shlex
from dataclasses import replace
from pathlib import Path
from typing import Any

from ledmodels.chip import Chip, Option
from ledmodels.registry import CHIP_NAMES, find_chip
from ledmodels.result import Failure, Result
from ledsim import export
from ledsim.engines import ENGINES, SIMULATORS, choose_engine, run_program
from ledsim.errors import InputError, located
from ledsim.files import check_output, display_name, write_atomically
from ledsim.inputs import add_input_arguments, load_program, parse_flag
from ledsim.program import whole_frames
from ledsim.report import Report
from ledsim.sequence.reader import parse_measuring_time

_PLOT_BINS = 2000
_SUFFIXES = {"plot": (".png", ".svg"), "waves": (".fst",)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add = parser.add_argument_group("running").add_argument
    add("--engine", type=str.lower, choices=ENGINES, help="default: both, or model without Icarus")
    add("--sim", type=str.lower, choices=list(SIMULATORS), help="default: icarus")
    add("--strict", action="store_true", help="fail on a warning")
    add("--measure", metavar="TIME", help="at the end, wait out start-up and measure for TIME")
    for flag, (option, chips) in _chip_options(parser.get_default("words")).items():
        text = f"{', '.join(chips)}: {option.help}".replace("%", "%%")
        add(flag, dest=option.name, metavar=option.metavar, help=text)
    add = parser.add_argument_group("output").add_argument
    add("--all", action="store_true", help="do not shorten the report")
    add("--json", action="store_true", help="print one JSON object instead of the report")
    add("--csv", type=Path, metavar="OUT", help="write the measurements, a row an output")
    add("--plot", type=Path, metavar="OUT.png|svg", help="draw the currents over time")
    add(
        "--waves",
        type=Path,
        metavar="OUT.fst",
        help="write the RTL's waves and a GTKWave save file",
    )


def run(args: argparse.Namespace) -> int:
    _check_outputs(args)
    program = load_program(args)
    chip = program.wiring.chip
    program.wiring = replace(program.wiring, options=_chosen_options(chip, args))
    closing_ns = parse_flag("--measure", args.measure, parse_measuring_time)
    with located(display_name(args.file)):
        program.close_with_measurement(closing_ns)
    engine = choose_engine(args.engine, args.sim, args.waves)
    bin_ns = whole_frames(chip, program.duration_ns // _PLOT_BINS) if args.plot else None
    result = run_program(program, engine, bin_ns)
    if args.strict:
        _fail_on_warnings(result)
    if args.csv:
        write_atomically(args.csv, export.to_csv(result))
    if args.plot:
        from ledsim.plot import draw  # matplotlib is slow to import

        title = f"{chip.name.upper()}: {Path(display_name(args.file)).name}"
        write_atomically(args.plot, draw(chip, result, title, args.plot.suffix[1:].lower()))
    replay = shlex.join(["ledsim", *args.words, *([] if args.waves else ["--waves", "run.fst"])])
    if args.json:
        print(export.to_json(program, engine.name, result, replay))
    else:
        print(Report(program, engine.name, result, args.all).text(replay))
    return 1 if result.failures else 0


def _chip_options(words: list[str]) -> dict[str, tuple[Option, list[str]]]:
    """Options by flag, each with its chips. Only a chip that the command names is imported."""
    named = [name for name in CHIP_NAMES if name in map(str.lower, words)]
    flags: dict[str, tuple[Option, list[str]]] = {}
    for name in named or CHIP_NAMES:
        for option in find_chip(name).options:
            flags.setdefault(_flag(option), (option, []))[1].append(name)
    return flags


def _chosen_options(chip: Chip, args: argparse.Namespace) -> dict[str, Any]:
    return {
        option.name: parse_flag(_flag(option), text, option.parse)
        for option in chip.options
        if (text := getattr(args, option.name)) is not None
    }


def _flag(option: Option) -> str:
    return "--" + option.name.replace("_", "-")


def _check_outputs(args: argparse.Namespace) -> None:
    taken = [
        args.file,
        *(getattr(args, option.name) for option, _ in _chip_options(args.words).values()),
    ]
    for name in ("csv", "plot", "waves"):
        if path := getattr(args, name):
            if name in _SUFFIXES and path.suffix.lower() not in _SUFFIXES[name]:
                raise InputError(f"--{name} writes {' or '.join(_SUFFIXES[name])} files", path)
            check_output(path, *taken)
            taken.append(path)


def _fail_on_warnings(result: Result) -> None:
    result.failures += [
        Failure(warning.time_ns, warning.line, "warning", f"{warning.rule}: {warning.message}")
        for warning in result.warnings
    ]
