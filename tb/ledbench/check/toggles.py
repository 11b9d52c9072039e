"""One-bit signals as lists of the times at which they flip, so that no edge costs a call."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import cycle
from operator import sub

from ledmodels.base.waveform import Activity, Span, Waveform


def split_lanes(values: Mapping[int, int], previous: int, lanes: int) -> list[list[int]]:
    """From a port's value by time to the times at which each of its bits flips."""
    flips: list[list[int]] = [[] for _ in range(lanes)]
    moved_lanes: dict[int, list[list[int]]] = {}
    for time, value in values.items():
        moved, previous = value ^ previous, value
        if moved not in moved_lanes:
            moved_lanes[moved] = [flips[lane] for lane in range(lanes) if moved >> lane & 1]
        for times in moved_lanes[moved]:
            times.append(time)
    return flips


def with_levels(times: list[int], initial: int) -> Iterator[tuple[int, int]]:
    """Each flip's time, and the level after it."""
    return zip(times, cycle((1 - initial, initial)))


@dataclass(frozen=True)
class Toggles(Waveform):
    """A recorded signal. It keeps its last level for ever."""

    initial: int
    times: list[int]

    def spans(self, start: int, end: int) -> Iterator[Span]:
        edges = self._bounded_edges(start, end)
        return zip(edges[::2], edges[1::2], strict=True)

    def high_ns(self, start: int, end: int) -> int:
        edges = self._bounded_edges(start, end)
        return sum(edges[1::2]) - sum(edges[::2])

    def activity(self, start: int, end: int) -> Activity:
        edges = self._bounded_edges(start, end)
        if not edges:
            return Activity(0, 0, 0, 0, False, False)
        starts_high, rises = edges[0] == start, edges[::2]
        high_ns = sum(edges[1::2]) - sum(rises)
        rises = rises[starts_high:]
        first, last = (rises[0], rises[-1]) if rises else (0, 0)
        gaps = tuple(Counter(map(sub, rises[1:], rises)).items())
        return Activity(high_ns, len(rises), first, last, starts_high, edges[-1] == end, gaps)

    def _bounded_edges(self, start: int, end: int) -> list[int]:
        """Rises and falls in turn, as if the signal were low outside the interval."""
        first, last = bisect_right(self.times, start), bisect_left(self.times, end)
        starts_high, ends_high = (self.initial + first) % 2, (self.initial + last) % 2
        return [start] * starts_high + self.times[first:last] + [end] * ends_high
