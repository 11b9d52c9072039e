"""Decodes SCL and SDA into START, STOP and clock edges, by the rules of docs/buses.md."""

from collections.abc import Callable
from enum import Enum, auto

SPIKE_PS = 50_000
GUARD_NS = 300


class I2cEvent(Enum):
    START = auto()
    STOP = auto()
    RISE = auto()
    FALL = auto()


class I2cMonitor:
    """Calls `on_event(time_ps, event, sda)` once an edge has outlived a spike or the guard."""

    def __init__(self, guard_ns: int, on_event: Callable[[int, I2cEvent, int], None]) -> None:
        self._guard_ps = 1000 * guard_ns
        self._on_event = on_event
        self._levels = {"scl": 1, "sda": 1}
        self._unfiltered: dict[str, int] = {}
        self._sda_moved: int | None = None

    def change(self, time_ps: int, line: str, level: int) -> None:
        """`line` is "scl" or "sda". Of two changes at one instant, give SCL's first."""
        self.settle(time_ps)
        if level == self._levels[line]:
            self._unfiltered.pop(line, None)
        else:
            self._unfiltered.setdefault(line, time_ps)

    def settle(self, time_ps: int) -> None:
        """Nothing else changed before this time."""
        while self._unfiltered:
            line, time = next(iter(self._unfiltered.items()))
            if time_ps - time <= SPIKE_PS:
                time_ps = time
                break
            del self._unfiltered[line]
            self._edge(time, line)
        self._end_guard(time_ps)

    def _edge(self, time_ps: int, line: str) -> None:
        self._end_guard(time_ps)
        levels = self._levels
        levels[line] ^= 1
        if line == "scl":
            self._sda_moved = None
            event = I2cEvent.RISE if levels["scl"] else I2cEvent.FALL
            self._on_event(time_ps, event, levels["sda"])
        elif levels["scl"]:
            self._sda_moved = time_ps

    def _end_guard(self, time_ps: int) -> None:
        moved, sda = self._sda_moved, self._levels["sda"]
        if moved is not None and time_ps - moved > self._guard_ps:
            self._sda_moved = None
            self._on_event(moved, I2cEvent.STOP if sda else I2cEvent.START, sda)
