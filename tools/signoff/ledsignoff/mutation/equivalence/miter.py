"""The design and a mutant side by side, with an alarm for each place where they could part.

Both power up in the same state, which may be any, and `por_n` is low in the first step. The mutant
has its own value of a register or an inner port only where asked. Elsewhere it takes the design's,
and an alarm says that its own would be another. So if no alarm ever sounds, the two are equal,
whichever places were asked for. The logic behind a silent alarm costs nothing.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from ledsignoff.mutation.equivalence.aig import FALSE, TRUE, Aig
from ledsignoff.mutation.equivalence.machine import Machine
from ledsignoff.mutation.equivalence.solver import find_trace
from ledsignoff.results import SignoffError

POWER_ON_RESET = "por_n"
_STARTED = "started?"
_LATCH, _MUTANT = "latch:", "mutant:"


@dataclass(frozen=True)
class Trace:
    steps: list[dict[str, int]]
    """The inputs that matter, and what the registers hold if the step is the first."""
    alarms: list[str]
    """Those that sound in the last step."""


class Miter:
    def __init__(self, design: Machine, mutant: Machine) -> None:
        self._aig, self._design, self._mutant = Aig(), design, mutant
        self._ports: dict[str, int] = {}
        self._ours = design.aig.copy(
            design.logic, self._aig, self._aig.variable, self._ports.setdefault
        )
        self._unlike = {
            name for name, value in mutant.initial.items() if value != design.initial.get(name, -1)
        }
        self.own: set[str] = set()
        """The mutant's own registers."""
        self.alarms: dict[str, int] = {}
        self._next: dict[str, int] = {}

    def separate(self, is_asked: Callable[[str], bool]) -> None:
        """Gives the mutant its own value at such places, and at those that it cannot share."""
        aig, self.alarms = self._aig, {}
        self.own = {*filter(is_asked, self._mutant.initial), *self._unlike}

        def watch(name: str, ours: int, theirs: int) -> int:
            if ours != theirs:
                self.alarms[name] = aig.differ(ours, theirs)
            return ours

        def variable(name: str) -> int:
            return aig.variable(_MUTANT + name if name in self.own else name)

        def port(name: str, value: int) -> int:
            return value if is_asked(name) else watch(name, self._ports.get(name, value), value)

        self._next = {name: self._ours[name] for name in self._design.initial}
        for name, value in self._mutant.aig.copy(self._mutant.logic, aig, variable, port).items():
            if name in self.own:
                self._next[_MUTANT + name] = value
            else:
                watch(name, self._ours[name], value)

    def read_by(self, registers: Collection[str]) -> set[str]:
        """The registers that feed these, or an alarm."""
        logic = [*(self._next[name] for name in registers), *self.alarms.values()]
        return self._design.initial.keys() & self._aig.support(logic)

    def search(self, kept: Collection[str], limit_s: int) -> Trace | None:
        """A trace that sounds an alarm, or None if there is none.

        A register that is not `kept` may take any value in any step. That is quicker to decide, and
        a proof still holds, but a trace may be one that the design cannot follow.
        """
        circuit = Aig()
        latches, alarms = self._cut_out(circuit, {*kept, *(_MUTANT + name for name in self.own)})
        any_alarm = circuit.any(alarms.values())
        if any_alarm == FALSE:
            return None
        read = circuit.support([*latches.values(), any_alarm])
        inputs = sorted({POWER_ON_RESET, *read} - latches.keys())
        bits = find_trace(circuit.as_aiger(inputs, latches, any_alarm), limit_s)
        if bits is None:
            return None

        state, steps = dict.fromkeys(latches, FALSE), []
        for start in range(0, len(bits), len(inputs)):
            steps.append(
                dict(zip(inputs, map(int, bits[start : start + len(inputs)]), strict=True))
            )
            state = circuit.copy(latches | alarms, circuit, (state | steps[-1]).__getitem__)
            if sounding := [name for name in alarms if state[name]]:
                steps[0][POWER_ON_RESET] = FALSE
                return Trace(steps, sounding)
        raise SignoffError("ABC's trace sounds no alarm")

    def _cut_out(self, circuit: Aig, kept: set[str]) -> tuple[dict[str, int], dict[str, int]]:
        """Copies the latches that the alarms depend on, and the alarms."""
        needed: dict[str, int] = {}
        logic = self.alarms
        while logic:
            found = (name for name in self._aig.support(logic.values()) if name in kept)
            logic = {name: self._next[name] for name in found if name not in needed}
            needed |= logic
        started = circuit.variable(_STARTED)

        def variable(name: str) -> int:
            if name == POWER_ON_RESET:
                return circuit.both(started, circuit.variable(name))
            if name not in needed:
                return circuit.variable(name)
            register = name.removeprefix(_MUTANT)
            initial = (self._design if register == name else self._mutant).initial[register]
            first = circuit.variable(register) if initial is None else initial
            return circuit.choose(started, circuit.variable(_LATCH + name), first)

        latches = {_LATCH + name: value for name, value in needed.items()}
        copied = self._aig.copy(latches | self.alarms, circuit, variable)
        alarms = {name: copied.pop(name) for name in self.alarms}
        return {_STARTED: TRUE, **copied}, alarms
