"""`ledsim calibrate`: fits an LP5520 EEPROM image to an LED's measured light."""

import argparse
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from ledmodels.chips.lp5520.analog import STEP_MA
from ledmodels.chips.lp5520.eeprom_file import format_image
from ledsim.base.errors import InputError, located, quote
from ledsim.base.files import check_output, display_name, write_atomically
from ledsim.base.progress import note
from ledsim.base.quantities import (
    parse_currents,
    parse_decimal,
    parse_integer,
    parse_quantity,
    plain,
)
from ledsim.calibration.colorimetry import parse_white
from ledsim.calibration.curves import MAX_DEGREE, NAMES, Columns, Led, trimmed
from ledsim.calibration.fit import TABLE_C, Goal, calibrate, usual_balance
from ledsim.calibration.measurements import check_chromaticity, read_measurements
from ledsim.calibration.programming import programming_sequence
from ledsim.calibration.summary import summarize
from ledsim.commands.inputs import parse_flag

_PLOT_SUFFIXES = (".png", ".svg")

_parse_degree = partial(parse_integer, low=1, high=MAX_DEGREE, what="a degree")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # Else argparse takes the -20C of "--range -20C 85C" for a flag.
    parser._negative_number_matcher = re.compile(r"-[0-9.]")
    add = parser.add_argument
    add("file", metavar="FILE", help="a table of temperature, red, green and blue; - for stdin")
    add("-o", "--output", type=Path, metavar="IMAGE.hex", help="write the LP5520's image")
    add("--sequence", type=Path, metavar="OUT.seq", help="write the sequence that programs it")
    add("--plot", type=Path, metavar="OUT.png|svg", help="draw the fit, the PWM and the error")
    add("--range", nargs=2, metavar=("LOW", "HIGH"), help="where to hold; default: as measured")
    add("--balance", metavar="R:G:B", help="the intensities' ratio; default: as measured at 25 C")
    add(
        "--white",
        metavar="X,Y|D65|6500K",
        help="hold this white, or a black body's; the table needs x and y columns",
    )
    add("--luminance", metavar="SUM", help="of the three intensities; default: the most that holds")
    add("--trim", metavar="UNIT.csv", help="one unit's measurement; FILE is then its family's")
    add("--current", metavar="I[,I,I]", help="the currents measured at; default: 20mA")
    add("--self-heating", metavar="RISE", help="LED over sensor at full red PWM; default: 0C")
    add("--degree", metavar="N", help=f"the curve's highest degree; default: {MAX_DEGREE}")


def run(args: argparse.Namespace) -> int:
    goal, name = _goal(args), display_name(args.file)
    _check_outputs(args)
    degree = parse_flag("--degree", args.degree, _parse_degree) or MAX_DEGREE
    with located(name):
        columns, has_colours = read_measurements(args.file, chromaticity=bool(goal.white))
        if goal.white:
            check_chromaticity(columns, "--white")
        led = Led.fitted(columns, degree)
    if has_colours and not goal.white:
        note(f"{name}: its x and y columns are not used, so the white drifts; --white D65 holds it")
    if args.trim:
        goal = replace(goal, balance=goal.balance or usual_balance(led))
        with located(name := display_name(args.trim)):
            led = Led.fitted(trimmed(columns, _unit(args.trim, bool(goal.white)), degree), degree)
    with located(name):
        calibration = calibrate(led, goal)
    if args.plot:
        from ledsim.calibration.plot import draw  # matplotlib is slow to import

        title = f"LP5520 compensation: {Path(name).name}"
        write_atomically(args.plot, draw(calibration, title, args.plot.suffix[1:].lower()))
    if args.output:
        write_atomically(args.output, format_image(calibration.image))
    if args.sequence:
        write_atomically(args.sequence, programming_sequence(calibration.image))
    print(summarize(calibration))
    return 0


def _unit(path: str, chromaticity: bool) -> Columns:
    columns, has_colours = read_measurements(path, chromaticity)
    if empty := [name for name in NAMES if not columns[name]]:
        raise InputError(f"it has no measurement of {' or '.join(empty)}")
    if chromaticity and has_colours:
        check_chromaticity(columns, "--trim")
    elif chromaticity:
        note(f"{display_name(path)}: it has no x and y columns, so the family's colours are taken")
    return columns


def _check_outputs(args: argparse.Namespace) -> None:
    if args.plot and args.plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise InputError(f"--plot writes {' or '.join(_PLOT_SUFFIXES)} files", args.plot)
    paths = [path for path in (args.output, args.sequence, args.plot) if path]
    for index, path in enumerate(paths):
        check_output(path, args.file, args.trim, *paths[:index])


def _goal(args: argparse.Namespace) -> Goal:
    if args.white and args.balance:
        raise InputError("give --white or --balance: each sets the colours' ratio")
    with located("--range"):
        held_c = _parse_range(*args.range) if args.range else None
    return Goal(
        held_c,
        parse_flag("--balance", args.balance, _parse_balance),
        parse_flag("--current", args.current, _parse_currents) or Goal.currents,
        parse_flag("--self-heating", args.self_heating, _parse_self_heating) or 0,
        parse_flag("--white", args.white, parse_white),
        parse_flag("--luminance", args.luminance, _parse_luminance),
    )


def _parse_celsius(text: str) -> float:
    return parse_quantity(text, "C") if plain(text).endswith("c") else float(parse_decimal(text))


def _parse_range(low_text: str, high_text: str) -> tuple[float, float]:
    low, high = _parse_celsius(low_text), _parse_celsius(high_text)
    if not TABLE_C[0] <= low <= high - 1 <= TABLE_C[1] - 1:
        raise ValueError("give a low and a higher temperature within -40 to 120 C")
    return low, high


def _parse_balance(text: str) -> list[float]:
    shares = [float(parse_decimal(part)) for part in text.split(":")]
    if len(shares) != 3 or min(shares) <= 0:
        raise ValueError(f"{quote(text)} is not three numbers above 0, such as 3:6:1")
    return shares


def _parse_luminance(text: str) -> float:
    if (luminance := float(parse_decimal(text))) <= 0:
        raise ValueError(f"{quote(text)} is not above 0")
    return luminance


def _parse_currents(text: str) -> list[int]:
    codes = [round(ma / STEP_MA) for ma in parse_currents(text)]
    if not all(1 <= code <= 0xFF for code in codes):
        raise ValueError(f"{quote(text)} is not one or three currents from 0.235mA to 60mA")
    return codes


def _parse_self_heating(text: str) -> int:
    rise = round(_parse_celsius(text))
    if not 0 <= rise <= 0xFF:
        raise ValueError(f"{quote(text)} is out of range: 0 to 255 C")
    return rise
