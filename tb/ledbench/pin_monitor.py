"""Hands one chip's share of the pin log to its meter, its scoreboard and any open trace."""

from collections.abc import Mapping

from ledbench.grid import to_ns
from ledbench.harness import bus_outputs, takes_square, wave_name
from ledbench.mismatch import Mismatch, Report
from ledbench.pin_log import UNKNOWN
from ledbench.scoreboard import Scoreboard
from ledbench.trace import Trace
from ledmodels.chip import Chip
from ledmodels.meter import Meter


class PinMonitor:
    def __init__(
        self, chip: Chip, prefix: str, meter: Meter, scoreboard: Scoreboard, report: Report
    ) -> None:
        self.scoreboard = scoreboard
        self.traces: list[Trace] = []
        self._meter = meter
        self._report = report
        self._outputs = {port.name: port for port in chip.outputs}
        bus_pins = ["scl", "sda", *(port.name for port in bus_outputs(chip))]
        self.levels = dict.fromkeys([*bus_pins, *(s for p in chip.outputs for s in p.signals)], 0)
        self._bus_pins = set(bus_pins)
        own = [port.name for port in chip.outputs + bus_outputs(chip)]
        for pin in chip.inputs:
            own += map(wave_name, pin.signals) if takes_square(chip, pin) else [pin.name]
        self._names = {prefix + name: name for name in own}
        self._names |= {name: name for name in ("scl", "sda", "line", "watching")}
        self._pins: dict[str, int] = {}

    def step(self, time_ps: int, logged: Mapping[str, int]) -> None:
        time, pins = max(0, to_ns(time_ps)), self._pins
        changes: dict[str, int] = {}
        outputs: dict[str, int] = {}
        for logged_name, value in logged.items():
            name = self._names.get(logged_name)
            if name is None or pins.get(name) == value:
                continue
            if value == UNKNOWN:
                self._report(Mismatch(time, name, "0 or 1 in every bit", "X or Z"))
                value = 0
            previous = pins.get(name, 0)
            pins[name] = value
            if port := self._outputs.get(name):
                width, moved = port.width, value ^ previous
                mask = (1 << width) - 1
                while moved:
                    lane = (moved.bit_length() - 1) // width
                    outputs[port.signals[lane]] = value >> lane * width & mask
                    moved &= ~(mask << lane * width)
            else:
                changes[name] = value
                if name in self._bus_pins:
                    self._note(time, name, value)
        for name, value in outputs.items():
            self._note(time, name, value)
            self._meter.output(time, name, value)
        self.scoreboard.step(time_ps, changes, pins, outputs)

    def _note(self, time: int, name: str, value: int) -> None:
        self.levels[name] = value
        for trace in self.traces:
            trace.add(time, name, value)
