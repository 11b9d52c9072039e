"""The pulses of a frame, and what is left of them behind a PWM pin."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from ledmodels.lp5520.frames import FRAME_NS
from ledmodels.lp5520.image import FULL_DUTY
from ledmodels.waveform import Activity, PulseTrain, Signal, Span, Square, Waveform

_SLOT_NS = 200
_SUB_PERIODS = 16


@lru_cache(maxsize=64)
def frame_pattern(colour: int, duty: int, fast: bool) -> tuple[Span, ...]:
    if duty == FULL_DUTY:
        return ((0, FRAME_NS),)
    parts = _SUB_PERIODS if fast else 1
    period = FRAME_NS // parts
    pattern = []
    for part in range(parts):
        if width := (duty + part) // parts * _SLOT_NS:
            # Red has none of the idle time before it, green half and blue all.
            rise = part * period + (period - width) * colour // 2
            pattern.append((rise, rise + width))
    return tuple(pattern)


def train(origin: int, period: int, pattern: tuple[Span, ...]) -> Signal:
    if pattern in ((), ((0, period),)):
        return len(pattern)
    return PulseTrain(origin, period, pattern)


def gated(pulses: Signal, gate: Signal) -> Signal:
    if isinstance(gate, int):
        return pulses if gate else 0
    if isinstance(pulses, int):
        return gate if pulses else 0
    quick_gate = isinstance(gate, Square) and gate.period_ps < 1000 * FRAME_NS
    return _Both(pulses, gate) if quick_gate else _Both(gate, pulses)


@dataclass(frozen=True)
class _Both(Waveform):
    """The AND of two waveforms. Only the slow one's pulses are walked to measure it."""

    slow: Waveform
    quick: Waveform

    def spans(self, start: int, end: int) -> Iterator[Span]:
        for rise, fall in self.slow.pulses(start, end):
            yield from self.quick.pulses(rise, fall)

    def activity(self, start: int, end: int) -> Activity:
        high_ns = rises = first = last = 0
        starts_high = ends_high = False
        for rise, fall in self.slow.pulses(start, end):
            part = self.quick.activity(rise, fall)
            starts_high |= part.starts_high and rise == start
            ends_high = part.ends_high and fall == end
            opens = part.starts_high and rise > start
            if opens or part.rises:
                first = first if rises else rise if opens else part.first_rise
                last = part.last_rise if part.rises else rise
            high_ns += part.high_ns
            rises += opens + part.rises
        return Activity(high_ns, rises, first, last, starts_high, ends_high)
