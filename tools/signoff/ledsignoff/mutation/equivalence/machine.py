"""A design as a state machine with one global step, whatever its clocks.

In a step every input has some value, and any clock may have an edge as the step ends. So `clk` may
stand, and SCK may be faster. An asynchronous reset acts within the step.
"""

from collections.abc import Mapping
from functools import reduce
from itertools import count

from ledsignoff.mutation.equivalence.aig import FALSE, TRUE, Aig
from ledsignoff.mutation.equivalence.netlist import UNDEFINED, Flop, Gate, Module, UnmodelledError

CLOCK = "clk"
"""Only its rise is used, so its variable says that it rises. That halves the length of a trace."""
NEXT = "'"
"""Any other clock is also data. It is a register, which takes the input whose name ends in this."""
OUTPUT = "output:"
PORT = "port:"


class Machine:
    """Its variables are named as the inputs and registers are, bit by bit."""

    def __init__(self, modules: Mapping[str, Module], top: str) -> None:
        self.aig = Aig()
        """Logic that crosses an inner port has a label: PORT and the port's path."""
        self.logic: dict[str, int] = {}
        """Each output, as OUTPUT and its name, and the next value of each register behind them."""
        self.initial: dict[str, int | None] = {}
        """Of each such register. None if it powers up with any value."""
        self.instances: dict[str, str] = {}
        """The module at each path."""
        self.pins = {self.aig.variable(name): name for name in modules[top].inputs}
        self.flops: list[tuple[_Scope, str, Flop]] = []
        try:
            root = _Scope(self, modules, top, "")
            self.logic |= {OUTPUT + net: root.literal(net) for net in modules[top].outputs}
            for scope, name, flop in self.flops:  # it grows meanwhile
                clocked = self._edge(scope.literal(flop.clock), flop.rising)
                value = self.aig.choose(clocked, scope.literal(flop.data), self.aig.variable(name))
                self.logic[name], self.initial[name] = scope.unless_reset(flop, value), flop.initial
        except RecursionError:
            raise UnmodelledError("its logic has a loop") from None

    def _edge(self, clock: int, rising: bool) -> int:
        if clock in (FALSE, TRUE):
            return FALSE
        if clock not in self.pins or (self.pins[clock] == CLOCK and not rising):
            raise UnmodelledError(f"a clock is neither a pin nor the rise of {CLOCK}")
        if (pin := self.pins[clock]) == CLOCK:
            return clock
        self.logic[pin], self.initial[pin] = self.aig.variable(pin + NEXT), None
        return self.aig.both(clock ^ rising, self.logic[pin] ^ (not rising))


class _Scope:
    """One instance of a module. Its logic is built as it is asked for."""

    def __init__(self, machine: Machine, modules: Mapping[str, Module], name: str, path: str):
        if name not in modules:
            raise UnmodelledError(f"it is not all gates and flip-flops: {name}")
        machine.instances[path] = name
        self._machine, self._aig, self._module = machine, machine.aig, modules[name]
        self._prefix = path and f"{path}."
        self._unknowns = count()
        self._literals = {} if path else {net: pin for pin, net in machine.pins.items()}
        self._across_ports: dict[str, tuple[_Scope, str, str]] = {}
        for own_name, instance in self._module.instances.items():
            child = _Scope(machine, modules, instance.module, self._prefix + own_name)
            for port, net in instance.nets.items():
                if port in child._module.inputs:
                    child._across_ports[port] = (self, net, child._prefix + port)
                else:
                    self._across_ports[net] = (child, port, child._prefix + port)

    def literal(self, net: str) -> int:
        if net == UNDEFINED:  # any value, and at each use another
            return self._aig.variable(f"{self._prefix}x?{next(self._unknowns)}")
        if net not in self._literals:
            self._literals[net] = self._build(net)
        return self._literals[net]

    def _build(self, net: str) -> int:
        driver = self._module.drivers.get(net)
        if isinstance(driver, Gate):
            inputs = [self.literal(each) for each in driver.inputs]
            return self._aig.any([self._product(row, inputs) for row in driver.rows])
        if isinstance(driver, Flop):
            self._machine.flops.append((self, self._prefix + net, driver))
            return self.unless_reset(driver, self._aig.variable(self._prefix + net))
        if net not in self._across_ports:
            raise UnmodelledError(f"nothing drives {self._prefix}{net}")
        scope, other, port = self._across_ports[net]
        return self._aig.label(PORT + port, scope.literal(other))

    def unless_reset(self, flop: Flop, value: int) -> int:
        if not flop.reset:
            return value
        active = self.literal(flop.reset.net) ^ (not flop.reset.active_high)
        return self._aig.choose(active, flop.reset.value, value)

    def _product(self, row: str, inputs: list[int]) -> int:
        terms = [each ^ (bit == "0") for bit, each in zip(row, inputs, strict=True) if bit != "-"]
        return reduce(self._aig.both, terms, TRUE)
