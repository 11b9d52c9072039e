"""`ledsim convert`: writes a chip's share of a capture or log as a sequence file."""

import argparse
import sys
from pathlib import Path

from ledsim.errors import InputError
from ledsim.files import check_output, display_name, write_atomically
from ledsim.inputs import add_input_arguments, load_program
from ledsim.progress import note
from ledsim.sequence.writer import write_sequence

_WARNINGS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="default: standard output")


def run(args: argparse.Namespace) -> int:
    output = None if args.output == Path("-") else args.output
    if output:
        check_output(output, args.file)
    program = load_program(args)
    name = display_name(args.file)
    if program.traffic is None:
        raise InputError("it is a sequence file already", name)
    for warning in program.warnings[:_WARNINGS_SHOWN]:
        place = f"{name}:{warning.line}" if warning.line else name
        note(f"{place}: warning {warning.rule}: {warning.message}")
    if hidden := len(program.warnings[_WARNINGS_SHOWN:]):
        note(f"{name}: and {hidden:,} more warnings")
    text = write_sequence(program, Path(name).name)
    if output:
        write_atomically(output, text)
    else:
        sys.stdout.write(text)
    return 0
