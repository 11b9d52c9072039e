"""Reads a terminal log, a command and its output at a time.

It may have any prompt, colours and timestamps. Output that went through a pipe is no expected
answer. A transfer that failed is left out, with `lost-traffic`. The output of `i2cdump` alone holds
no traffic, and is refused.
"""

import re
from dataclasses import dataclass, field

from ledsim.base.errors import InputError, quote
from ledsim.read.marks import holds_bytes, names_a_tool
from ledsim.read.request import Request
from ledsim.read.traffic.records import Traffic
from ledsim.read.traffic.scripts import programs
from ledsim.read.traffic.scripts.calls import Call
from ledsim.read.traffic.scripts.findings import Findings
from ledsim.read.traffic.scripts.language.script import Script
from ledsim.read.traffic.scripts.logs import answers
from ledsim.read.traffic.scripts.logs.prompts import SECOND_PROMPT, TOOL_CALL, Kind, Line, Survey
from ledsim.read.traffic.scripts.logs.traces import Trace, stored_answer

_MAX_LINES = 10_000
_MAX_CALLS = 1000
_BLOCK_HEAD = re.compile(r"(for|select|case) [^;\n]*")
_PROSE = re.compile(r"[A-Z][^\s=]*(\s|$)|[^\w./$({\[]")
_PLAIN = re.compile(r"[\w@./ -]*")
_SET_X = re.compile(r"set ([-+])(?:[a-z]*x|o xtrace)")
_ONE_COMMAND = re.compile(r"[^;&]*(?:2>&1[^;&]*)?")
_SHOWS_COMMANDS = re.compile(r"\.sh\b|history|^man ")


@dataclass
class _Entry:
    line: Line
    parts: list[str]
    printed: list[tuple[int, str]] = field(default_factory=list)
    last_output: str = ""
    has_foreign_output: bool = False
    lists_a_script: bool = False


def read_log(
    text: str, survey: Survey, request: Request, not_a_script: InputError | None = None
) -> Traffic:
    findings = Findings(refuses_suspects=False)
    if not_a_script:
        rest = "cannot read this line, so only the lines that begin with a tool are played"
        findings.warn(not_a_script.line or 1, "sh", rest)
    for line in survey.labels.values():
        findings.note(line.number, f"{quote(line.prompt)} is taken for a prompt")
    if (first := survey.unsure_hash) and survey.has_other_lines:
        findings.warn(first.number, "#", "is taken for root's prompt, but may begin a comment")
    elif first:
        findings.note(first.number, "'#' is taken for root's prompt")
    session = _Session(survey, findings, request)
    for line in survey.lines(text):
        session.read(line)
    session.finish()
    return findings.finish()


class _Session:
    def __init__(self, survey: Survey, findings: Findings, request: Request) -> None:
        self._survey = survey
        self._findings = findings
        self._request = request
        self._calls: list[Call] = []
        self._script = Script(findings, self._collect)
        self._trace = Trace(findings)
        self._entry = _Entry(Line(0, Kind.OUTPUT, "", ""), [""])
        self._before = self._entry.line
        self._hash_is_prompt = survey.hash_is_prompt
        self._tracing = False

    def read(self, line: Line) -> None:
        entry = self._entry
        if (part := self._continuation(line)) is not None:
            entry.parts.append(part)
        elif self._is_command(line):
            self._close(line)
            self._before, self._entry = entry.line, _Entry(line, [line.text])
            self._hash_is_prompt |= programs.opens_a_shell(" ".join(_words(line)))
        else:
            self._output(line)
        if len(entry.parts) + len(entry.printed) > _MAX_LINES:
            cause = f"a command and its answers pass {_MAX_LINES:,} lines"
            raise InputError(cause, line=line.number)

    def finish(self) -> None:
        self._close(None)
        self._trace.settle()

    def _collect(self, call: Call) -> None:
        self._calls.append(call)
        if len(self._calls) > _MAX_CALLS:
            raise ValueError(f"one command line makes over {_MAX_CALLS:,} calls")

    def _continuation(self, line: Line) -> str | None:
        entry = self._entry
        if entry.last_output or entry.line.kind in (Kind.OUTPUT, Kind.TRACED):
            return None
        is_open = entry.parts[-1].endswith(("\\", "|", "&&"))
        prompt = line.kind is Kind.OUTPUT and SECOND_PROMPT.match(line.text)
        if prompt and not entry.line.prompt.startswith(">"):
            return line.text[prompt.end() :]
        return line.text if is_open and line.kind in (Kind.OUTPUT, Kind.BARE) else None

    def _is_command(self, line: Line) -> bool:
        entry = self._entry
        if line.kind in (Kind.TYPED, Kind.TRACED, Kind.LABELLED):
            return True
        if line.kind is Kind.OUTPUT or entry.last_output.startswith("Example ("):  # in the usage
            return False
        if line.kind is Kind.HASH:
            if entry.line.kind is Kind.HASH and entry.lists_a_script:
                self._findings.warn(line.number, "#", "may be a comment of the script shown here")
            elif entry.line.kind is not Kind.HASH and self._is_showing():
                return False
            is_prose = _PROSE.match(line.text) and not TOOL_CALL.match(line.text)
            return line.text.startswith("./") or (self._hash_is_prompt and not is_prose)
        if self._is_showing() or self._survey.traced:
            return False
        if entry.has_foreign_output and not line.prompt:
            self._findings.warn(line.number, line.text, "is played, but has no prompt")
        return True

    def _is_showing(self) -> bool:
        """Whether the command prints text that may have commands in it."""
        name, *arguments = _words(self._entry.line)
        echoes = name in ("echo", "printf", ":") and names_a_tool(" ".join(arguments))
        return echoes or name in programs.VIEWERS

    def _expects_no_text(self) -> bool:
        line = self._entry.line
        return line.kind is Kind.OUTPUT or names_a_tool(line.text[:200])

    def _output(self, line: Line) -> None:
        entry, text = self._entry, answers.without_margin(line.text)
        if line.kind is Kind.BARE or TOOL_CALL.search(text):
            command = entry.line.text
            expected = entry.lists_a_script or _SHOWS_COMMANDS.search(command[:200])
            shown = (expected or names_a_tool(command[:200])) and self._is_showing()
            if not (shown or entry.last_output.startswith("Example (")):
                self._findings.warn(line.number, line.text, "is taken for output, and not played")
        elif line.kind is Kind.OUTPUT and answers.is_telling(text) and not self._is_showing():
            entry.printed.append((line.number, text))
        entry.lists_a_script |= text.startswith("#!")
        if line.kind is Kind.OUTPUT and not answers.is_from_a_tool(text):
            entry.has_foreign_output = True
            if entry.line.kind is Kind.BARE:  # with no prompts, it could be a command too
                self._findings.skip(line.number, text)
            elif holds_bytes(text) and not answers.is_telling(text) and self._expects_no_text():
                self._findings.warn(line.number, text, "is no command and no answer")
        entry.last_output = text or " "

    def _close(self, following: Line | None) -> None:
        entry, line = self._entry, self._entry.line
        traced = following if following and following.kind is Kind.TRACED else None
        if line.kind is Kind.TRACED:
            is_typed_switch = _SET_X.match(line.text) and self._before.text == line.text
            calls = [] if is_typed_switch else self._trace.calls(line)
            if calls and traced and (answer := stored_answer(self._before, line, traced)):
                entry.printed.append((traced.number, answer))
        else:
            self._trace.settle()
            is_labelled = following and following.kind is Kind.LABELLED
            calls = self._typed(following if is_labelled and " -x " in line.text else traced)
        if line.edited and line.text:
            self._findings.warn(line.number, line.text, "was edited as it was typed")
        if line.kind is Kind.OUTPUT:  # what a command printed that is no longer in the log
            entry.printed = [each for each in entry.printed if answers.is_from_a_tool(each[1])]
        if calls or line.kind is Kind.OUTPUT:
            addresses = self._request.chip.buses.i2c_addresses
            for record in answers.answered(calls, entry.printed, addresses, self._findings):
                self._findings.traffic.add(record)

    def _typed(self, traced: Line | None) -> list[Call]:
        line, text = self._entry.line, "\n".join(self._entry.parts)
        expands = self._tracing and not _PLAIN.fullmatch(text)
        is_echoed = traced and (expands or traced.text.split() == text.split())
        if switch := _SET_X.match(text):
            self._tracing = switch[1] == "-"
        is_traced_block = line.kind is Kind.LABELLED and _BLOCK_HEAD.fullmatch(text)
        if is_echoed or is_traced_block or switch or text.endswith("^C"):
            return []
        self._calls.clear()
        self._findings.excusing = bool(traced and _ONE_COMMAND.fullmatch(text))
        try:
            self._script.read(text, line.number)
        except InputError as error:
            if names_a_tool(text) or self._calls:
                chip = self._request.chip.name
                advice = f"put the commands in a file, and run: ledsim exec {chip} -- bash FILE"
                raise InputError(f"{error.cause}; {advice}", line=error.line) from None
            self._findings.skip(line.number, text)
        self._findings.excusing = self._script.ended = False  # an exit leaves only one shell
        self._script.doubts.clear()
        return self._calls


def _words(line: Line) -> list[str]:
    return programs.unwrapped(line.text[:200].split() or [":"])
