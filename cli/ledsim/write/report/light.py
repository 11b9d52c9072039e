"""The report's summary of the whole run: what was lit, when, in what colour and how bright.

steady                       one level, which is given
rises, falls, varies         a change with no repeat that was recognized; each LED's highest
blinks, flashes, a cycle     a repeat, the last without dark; each LED's highest
flickers                     a swing too fast for an eye; the mean
the waveform goes on         the log stopped following it; the mean. After a recognized
                             repeat, that line goes on instead, with "about" before its count
too many changes to keep     the middle of a run that outgrew the log; the mean
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ledmodels.base.units import MS, S
from ledmodels.rig.light import Currents, Light
from ledsim.write.colour import colour_name
from ledsim.write.report.fitting import counted, fair_shares
from ledsim.write.report.phases import Phase, merged, phases_of

_MOST_SHADES = 4  # a longer list names only the hues
_LEAST_COLOUR_SHARE = 0.02  # of the commonest; less is the blend at a change
_FLICKER_HZ = 50  # an eye sees only the mean of anything faster


class LightSummary:
    def __init__(self, lights: Sequence[Light], duration_ns: int) -> None:
        lamps = [(light, phases_of(light)) for light in lights]
        self._lit = [(light, phases) for light, phases in lamps if phases]
        self._dark = [light.name for light, phases in lamps if not phases]
        self._unit, self._unit_ns, self._digits = (
            ("s", S, 3) if duration_ns >= 2 * S else ("ms", MS, 1)
        )

    @property
    def wanted_lines(self) -> int:
        return 1 + sum(len(phases) for _, phases in self._lit) + bool(self._dark and self._lit)

    def lines(self, room: int | None) -> list[str]:
        if not self._lit:
            return ["Light: none, in the whole run"] if self._dark else []
        dark = [f"  never lit: {' '.join(self._dark)}"] if self._dark else []
        counts = [len(phases) for _, phases in self._lit]
        shares = counts if room is None else fair_shares(counts, room - 1 - len(dark))
        rows = [
            (light.name if index == 0 else "", *self._times(phase), _describe(light, phase))
            for (light, phases), share in zip(self._lit, shares, strict=True)
            for index, phase in enumerate(merged(phases, max(1, share)))
        ]
        heading = "Light, in the whole run"
        if len(rows) < sum(counts):
            heading += f": {sum(counts):,} phases in {len(rows)} lines; --all shows each"
        name, start, end = (max(len(row[column]) for row in rows) for column in range(3))
        table = [
            f"  {n:{name}}  {s:>{start}} to {e:>{end}} {self._unit}  {d}" for n, s, e, d in rows
        ]
        return [heading, *table, *dark]

    def _times(self, phase: Phase) -> tuple[str, str]:
        start, end = (time / self._unit_ns for time in (phase.start_ns, phase.end_ns))
        return f"{start:.{self._digits}f}", f"{end:.{self._digits}f}"


def _describe(light: Light, phase: Phase) -> str:
    is_set, rate_hz = len(light.leds) > 1, _flicker_hz(phase)
    mean = _currents(light, phase.mean_ma)
    if rate_hz:
        how = f"flickers at {rate_hz:.3g} Hz" if phase.repeats else "flickers"
        text = f"{how}; mean {mean}"
    elif len(phase.spells) > 1:
        text = f"{_movement(phase)}; up to {_currents(light, phase.peak_ma)}"
    elif not phase.blurred:
        text = f"steady; {mean}"
    elif phase.spells[0].rule_since_ns is None:
        text = f"too many changes to keep; mean {mean}"
    else:
        text = f"the waveform goes on; mean {mean}"
    if not is_set:
        return text
    if rate_hz or (phase.blurred and len(phase.spells) == 1):
        return f"{colour_name(phase.mean_ma)} on average; {text}"
    return f"{_colours(phase)}; {text}"


def _flicker_hz(phase: Phase) -> float:
    """0 unless the light swings too fast for an eye to follow."""
    swings = float(phase.repeats)
    if not swings:
        for levels in zip(*(spell.mean_ma for spell in phase.spells), strict=True):
            travel = sum(abs(a - b) for a, b in pairwise(levels))
            swings = max(swings, travel / (2 * (max(levels) - min(levels))) if travel else 0)
    rate_hz = S / phase.period_ns if phase.repeats else S * swings / phase.duration_ns
    return rate_hz if rate_hz > _FLICKER_HZ and swings > 2 else 0


def _movement(phase: Phase) -> str:
    if not phase.repeats:
        known = phase.flashes > 1 and not phase.blurred
        return f"on {phase.flashes:,} times" if known else _trend(phase)
    times = f"{'about ' * phase.blurred}{counted(phase.repeats, 'time')}"
    every = f"every {_duration(phase.period_ns)}"
    each = phase.flashes // phase.repeats
    if each == 1:
        return f"blinks {times}, on for {_duration(phase.lit_ns)} {every}"
    return f"{f'{each} flashes' if each else 'a cycle'}, {times}, {every}"


def _trend(phase: Phase) -> str:
    totals = [sum(spell.mean_ma) for spell in phase.spells[1:-1]]  # the ends may be edges
    if len(set(totals)) > 1 and not phase.blurred:
        if totals == sorted(totals):
            return "rises"
        if totals == sorted(totals, reverse=True):
            return "falls"
    return "varies"


def _colours(phase: Phase) -> str:
    """In the order of their first showing."""
    lit_ns: Counter[str] = Counter()
    for spell in phase.spells:
        if not (spell.blurred and phase.repeats):
            lit_ns[colour_name(spell.mean_ma)] += spell.duration_ns
    least_ns = _LEAST_COLOUR_SHARE * max(lit_ns.values()) if phase.repeats else 0
    names = [name for name, time in lit_ns.items() if time >= least_ns]
    if len(names) > _MOST_SHADES:
        names = list(dict.fromkeys(name.removeprefix("pale ") for name in names))
    return ", ".join(names)


def _currents(light: Light, currents: Currents) -> str:
    if len(light.leds) == 1:
        return f"{currents[0]:.3g} mA"
    named = zip(light.leds, currents, strict=True)
    return ", ".join(f"{led} {ma:.3g}" for led, ma in named if ma) + " mA"


def _duration(time_ns: float) -> str:
    return f"{time_ns / S:.4g} s" if time_ns >= 0.9995 * S else f"{time_ns / MS:.3g} ms"
