"""From simulator time to the core's grid of 100 ns ticks, as docs/architecture.md defines it."""

from itertools import count
from typing import NamedTuple

TICK_NS = 100
TICK_HZ = 10_000_000
POWER_ON_NS = 1_000
"""When the bench first releases `por_n`, in simulator time."""
ORIGIN_NS = 4_000
"""The simulator time that sequences, models and reports call 0."""

POWER_ON_CYCLES = 6
"""Power-on reset ends on this edge of `clk` after `por_n` rises."""

_FIRST_EDGE_PS = 250
_PS_PER_SECOND = 10**12


def to_ns(time_ps: int) -> int:
    """From simulator time to the time of sequences and reports."""
    return time_ps // 1000 - ORIGIN_NS


def all_to_ns(times_ps: list[int]) -> list[int]:
    """The same for times in order, with those before time 0 moved up to it."""
    times = [time // 1000 - ORIGIN_NS for time in times_ps]
    return times if times[0] >= 0 else [max(0, time) for time in times]


class _Anchor(NamedTuple):
    """From the edge `since` on, ticks are counted as if number `tick` fell on the edge `cycle`."""

    since: int
    cycle: int
    tick: int


class Grid:
    def __init__(self, clk_hz: int) -> None:
        self.clk_hz = clk_hz
        # All are kept: the model, which lags, may yet ask about a wave's edge before a power dip.
        self._anchors = [_Anchor(0, 0, 0)]

    def cycle(self, time_ps: int) -> int:
        """The number of the last rising edge of `clk` at or before a simulator time."""
        return ((time_ps - _FIRST_EDGE_PS + 1) * self.clk_hz - 1) // _PS_PER_SECOND

    def model_time(self, cycle: int) -> int:
        """The model's time for the last tick at or before that edge."""
        following = None
        for anchor in reversed(self._anchors):
            if anchor.since <= cycle:
                break
            following = anchor
        tick = anchor.tick + (cycle - anchor.cycle) * TICK_HZ // self.clk_hz
        if following:  # in power-on reset every cycle is a tick, so none is shared with its end
            tick = min(tick, following.tick - 2)
        return tick * TICK_NS - ORIGIN_NS

    def model_times(self, times_ps: list[int]) -> list[int]:
        """`model_time(cycle(time))` of each."""
        if self.clk_hz != TICK_HZ:
            return [self.model_time(self.cycle(time)) for time in times_ps]
        zero_ps, tick_ps = _FIRST_EDGE_PS - 1000 * self.model_time(0), 1000 * TICK_NS
        return [(time - zero_ps) // tick_ps * TICK_NS for time in times_ps]

    def tick_after(self, cycle: int) -> int:
        """The first edge after this one that is a tick."""
        time = self.model_time(cycle)
        return next(later for later in count(cycle + 1) if self.model_time(later) > time)

    def powered_on(self, time_ps: int) -> None:
        """The time base starts anew with the first edge after power-on reset."""
        last, cycle = self._anchors[-1], self.cycle(time_ps) + POWER_ON_CYCLES + 1
        tick = last.tick - (last.cycle - cycle) * TICK_HZ // self.clk_hz  # rounded up
        self._anchors.append(_Anchor(cycle - 1, cycle, tick))

    def taken_at(self, time_ns: int, stages: int, early_ns: int) -> int:
        """The model's time for a pin's edge at a sequence's time."""
        return self.model_time(self.cycle(1000 * (time_ns + ORIGIN_NS)) + stages) - early_ns
