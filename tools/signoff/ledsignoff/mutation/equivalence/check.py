"""Decides whether a mutant can be told from the design at its ports."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

from ledsignoff.mutation.equivalence.machine import CLOCK, NEXT, OUTPUT, Machine
from ledsignoff.mutation.equivalence.miter import Miter, Trace
from ledsignoff.mutation.equivalence.netlist import Module, UnmodelledError, read_modules
from ledsignoff.mutation.equivalence.solver import OutOfTimeError
from ledsignoff.mutation.equivalence.views import View, Views, word
from ledsignoff.mutation.faults import Design, Fault, read_source

_MODULE = re.compile(r"^module (\w+)", re.MULTILINE)
_ROUNDS = 10
"""A difference that is still spreading after these seldom dies away."""
_BYTE = 8
_SHORT_TIMER_BITS = 16


class Outcome(StrEnum):
    PROVEN = "proven equivalent"
    DIFFERS = "differs"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Finding:
    outcome: Outcome
    detail: str = ""
    trace: str = ""
    """From power-up to the difference, as text."""


class Checker:
    def __init__(self, designs: Sequence[Design], limit_s: int) -> None:
        """`limit_s` is for each question to ABC."""
        self._designs, self._limit_s = designs, limit_s
        self._originals: dict[str, tuple[dict[str, Module], Machine]] = {}

    def check(self, fault: Fault) -> Finding:
        """Proven only if it is so in every design that has an instance from the fault's file."""
        finding = Finding(Outcome.UNDECIDED, "no design uses it")
        declared = set(_MODULE.findall(read_source(fault.path)))
        changed: dict[str, Module] = {}
        for design in (each for each in self._designs if fault.path in each.sources):
            modules, original = self._original(design)
            # Yosys puts a module's parameters into its name, but not the top's.
            names = {name for name in modules if declared.intersection(name.split("\\"))}
            if not names:
                continue
            try:
                if design.top in names or not names <= changed.keys():
                    changed |= read_modules(design, fault)
                mutant = Machine(modules | {name: changed[name] for name in names}, design.top)
                paths = [path for path, name in mutant.instances.items() if name in names]
                finding = _compare(original, mutant, paths, self._limit_s)
            except UnmodelledError as error:
                finding = Finding(Outcome.UNDECIDED, str(error))
            if finding.outcome != Outcome.PROVEN:
                setup = ", ".join(f"{name}={value}" for name, value in design.parameters.items())
                return replace(finding, detail=f"{finding.detail}, in {design.top}({setup})")
        return finding

    def _original(self, design: Design) -> tuple[dict[str, Module], Machine]:
        if repr(design) not in self._originals:
            modules = read_modules(design)
            self._originals[repr(design)] = modules, Machine(modules, design.top)
        return self._originals[repr(design)]


def _compare(design: Machine, mutant: Machine, mutated: Collection[str], limit_s: int) -> Finding:
    miter = Miter(design, mutant)
    views = Views(design, mutated, miter)
    near, wider = set[str](), set[str]()

    def proves(view: View, words: set[str]) -> bool:
        with suppress(OutOfTimeError):
            return _search(miter, view, words, limit_s) is None
        return False

    if proves(views.near, near) or proves(partial(views.wider, _BYTE), wider):
        return Finding(Outcome.PROVEN)
    # With counters kept, a register may part only after a long trace. The other views cut it short.
    wider = views.at_the_fault(wider or near)
    if proves(partial(views.wider, _SHORT_TIMER_BITS), wider):
        return Finding(Outcome.PROVEN)
    with suppress(OutOfTimeError):
        trace = _search(miter, views.whole, wider, limit_s)
        return _difference(trace, design) if trace else Finding(Outcome.PROVEN)
    return Finding(Outcome.UNDECIDED, "out of time")


def _search(miter: Miter, view: View, words: set[str], limit_s: int) -> Trace | None:
    """Follows the difference until it dies away or reaches an output. `words` gains its places."""
    for _ in range(_ROUNDS):
        miter.separate(lambda place: word(place) in words)
        trace = miter.search(view(), limit_s)
        if trace is None or any(alarm.startswith(OUTPUT) for alarm in trace.alarms):
            return trace
        words.update(map(word, trace.alarms))
    raise OutOfTimeError


def _difference(trace: Trace, design: Machine) -> Finding:
    outputs = [alarm.removeprefix(OUTPUT) for alarm in trace.alarms if alarm.startswith(OUTPUT)]
    pins = [pin for pin in design.pins.values() if pin != CLOCK]
    unknown = [name for name, value in design.initial.items() if value is None and name not in pins]
    ones = " ".join(name for name in unknown if trace.steps[0].get(name))
    lines = [f"Registers that power up at 1: {ones}", "Step, rises of clk, inputs that change:"]
    cycle, before, shown = 0, dict[str, int](), dict[str, int]()
    for number, step in enumerate(trace.steps):
        cycle += before.get(CLOCK, 0)
        levels = {pin: before.get(pin + NEXT, step.get(pin, 0)) for pin in pins}
        changes = [f"{pin}={level}" for pin, level in levels.items() if shown.get(pin) != level]
        lines.append(f"{number:5} {cycle:5}  {' '.join(changes)}".rstrip())
        before, shown = step, levels
    detail = f"{' '.join(outputs)} at cycle {cycle}"
    return Finding(Outcome.DIFFERS, detail, "\n".join(lines) + "\n")
