"""Reads a shell script or a terminal log for its i2c-tools and pauses. Nothing is ever executed.

A script is taken to have no arguments, and its commands to succeed, so a guard such as
`[ -e FILE ] || exit 1` passes. Variables, `${NAME:-default}`, quotes, `&&`, pipes and subshells are
followed. Unknown programs, sourced files, background jobs and an `exit` that may be taken draw
`lost-traffic`. As in i2c-tools, a leading 0 makes a number octal.
"""

import re
from functools import partial

from ledsim.base.errors import InputError, quote
from ledsim.read.marks import names_a_tool
from ledsim.read.request import Request
from ledsim.read.traffic.records import Traffic
from ledsim.read.traffic.scripts.advice import exec_command
from ledsim.read.traffic.scripts.calls import Call, records_of
from ledsim.read.traffic.scripts.findings import Findings
from ledsim.read.traffic.scripts.language.script import Script
from ledsim.read.traffic.scripts.language.words import BadSyntaxError
from ledsim.read.traffic.scripts.logs.answers import holds_a_table
from ledsim.read.traffic.scripts.logs.prompts import Survey
from ledsim.read.traffic.scripts.logs.session import read_log

_SHEBANG = re.compile(r"\s*#!(.{0,200})")
_FENCE = re.compile(r"(?m)^[ \t]*```\w*[ \t]*$")
_BLOCK = re.compile(r"(?m)^[ \t]*(?:if|for|while|until|case|function)\b|[{\\]$|\(\)|<<")
_LIKE_BASH = ("sh", "bash", "dash", "ash", "busybox")
_OTHER_SHELLS = ("zsh", "ksh", "mksh")


def recognises(head: str) -> bool:
    if names_a_tool(head) or _SHEBANG.match(head) or holds_a_table(head):
        return True
    return "i2c" in head and Survey(head).is_log


def read_script(text: str, request: Request) -> Traffic:
    text = text.replace("\xa0", " ")  # as pasted from a web page
    if shebang := _SHEBANG.match(text):
        return _read(text, _interpreter(shebang[1]), request)
    text = _FENCE.sub("", text)
    survey = Survey(text)
    if survey.is_log:
        return read_log(text, survey, request)
    if not names_a_tool(text) and holds_a_table(text):
        raise InputError(
            "it is the output of i2cdump or i2cdetect, and a dump holds no traffic; "
            "give a log that has the commands too"
        )
    try:
        return _read(text, ["bash"], request)
    except BadSyntaxError as error:
        if _BLOCK.search(text):
            raise
        return read_log(text, survey, request, not_a_script=error)


def _interpreter(shebang: str) -> list[str]:
    words = shebang.split()
    while words and (words[0].endswith("/env") or words[0].startswith("-")):
        del words[0]
    name = words[0].rpartition("/")[2] if words else "bash"
    options = [word for word in words[1:] if re.fullmatch("-[a-z]+", word)]
    return ["bash" if name in _LIKE_BASH else name, *options]


def _read(text: str, interpreter: list[str], request: Request) -> Traffic:
    findings = Findings(refuses_suspects=True)

    def play(call: Call) -> None:
        for record in records_of(call, findings):
            findings.traffic.add(record)

    script = Script(findings, play)
    script.stops_on_error = any("e" in option for option in interpreter[1:])
    command = partial(exec_command, text, interpreter, request)
    try:
        if interpreter[0] not in ("bash", *_OTHER_SHELLS):
            raise InputError(f"it is a program for {quote(interpreter[0])}, not a shell", line=1)
        script.read(text)
        script.finish()
    except InputError as error:
        raise type(error)(
            f"{error.cause}. To run the script: {command()}", line=error.line
        ) from None
    return findings.finish(lambda: f"; `{command()}` runs the script")
