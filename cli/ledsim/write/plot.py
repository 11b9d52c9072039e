"""Draws each output's mean current over time, under the modes, writes and colours.

A colour strip averages over whole PWM periods, and is sRGB-encoded.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ledmodels.base.chip import Chip
from ledmodels.base.spec import Led
from ledmodels.base.units import MS, S
from ledmodels.rig.meter import Timeline
from ledmodels.rig.result import Result
from ledsim.write.colour import srgb
from ledsim.write.plot_style import FAINT, INK, STYLE, put_title, render

_MEASURED = "#f1f3f6"
_MODE_COLOURS = {
    "RESET": "#e7b1b1",
    "STANDBY": "#d5d8de",
    "STARTUP": "#f6dfa4",
    "BOOST STARTUP": "#f3c48b",
    "NORMAL": "#b9dfc0",
    "THERMAL SHUTDOWN": "#d6c3ea",
}
_OTHER_MODE = "#b7d3ee"
_WIDTH_IN = 10.0
_STRIP_IN = 0.55
_COLOUR_IN = 0.26
_BAR = 0.8  # of a colour's row
_MARK_COLUMNS = 2000


def draw(chip: Chip, result: Result, title: str, image_format: str) -> bytes:
    timeline = result.timeline
    assert timeline is not None
    unit, unit_ns = ("s", S) if result.duration_ns >= 2 * S else ("ms", MS)
    lit = [led for led in chip.leds if any(timeline.mean_ma[led.name])]
    shown = lit or list(chip.leds[:1])
    row_in = max(0.55, min(1.6, 3.6 / len(shown)))
    heights_in = [_STRIP_IN, _COLOUR_IN * len(chip.rgb_sets), *[row_in] * len(shown)]
    with rc_context(STYLE):
        figure = Figure((_WIDTH_IN, 1.4 + sum(heights_in)), layout="constrained")
        strip, colours, *rows = figure.subplots(
            len(heights_in), sharex=True, height_ratios=heights_in
        )
        strip.set_xlim(0, result.duration_ns / unit_ns)
        put_title(strip, title)
        legend = _draw_strip(strip, chip, result, unit_ns)
        _draw_colours(colours, chip, timeline, unit_ns)
        for axes, led in zip(rows, shown, strict=True):
            _draw_current(axes, led, timeline.mean_ma[led.name], timeline.bin_ns / unit_ns)
            spans = [(m.start_ns, m.end_ns) for m in result.measurements]
            _draw_spans(axes, spans, unit_ns, _MEASURED, (0, 1))
        rows[-1].set_xlabel(f"time, {unit}")
        figure.supylabel("mean current, mA", fontsize=9)
        if dark := [led.name for led in chip.leds if led not in lit]:
            strip.set_title(f"dark: {' '.join(dark) if lit else 'all'}", loc="right", fontsize=9)
        legend.append(Patch(facecolor=_MEASURED, edgecolor=FAINT, label="measured"))
        return render(figure, legend, image_format)


def _draw_strip(axes: Axes, chip: Chip, result: Result, unit_ns: int) -> list[Patch]:
    times = [time for time, _ in result.modes] + [result.duration_ns]
    legend = []
    for name in chip.modes:
        spans = [(times[i], times[i + 1]) for i, (_, m) in enumerate(result.modes) if m == name]
        if spans:
            colour = _MODE_COLOURS.get(name, _OTHER_MODE)
            _draw_spans(axes, spans, unit_ns, colour, (0, 0.5))
            legend.append(Patch(facecolor=colour, label=name))
    # One mark a column of the image, however many writes fall into it.
    column_ns = max(1, result.duration_ns // _MARK_COLUMNS)
    taken = (t for t in result.transfers if t.kind == "write" and t.data and not t.ignored)
    writes = {t.time_ns // column_ns for t in taken}
    marks = [column * column_ns / unit_ns for column in sorted(writes)]
    axes.vlines(marks, 0.6, 0.95, color=INK, linewidth=0.8, clip_on=False)
    axes.set_ylim(0, 1)
    axes.set_yticks([0.25, 0.78], ["mode", "writes"])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    return legend


def _draw_colours(axes: Axes, chip: Chip, timeline: Timeline, unit_ns: int) -> None:
    """The run's brightest LED is at full scale, as it is to an eye that has adapted."""
    sets = [[timeline.mean_ma[led] for led in rgb.leds] for rgb in chip.rgb_sets]
    full_ma = max((max(led, default=0) for leds in sets for led in leds), default=0) or 1
    for row, leds in enumerate(sets):
        if pixels := [srgb(mean_ma, full_ma) for mean_ma in zip(*leds, strict=True)]:
            image = np.rint(255 * np.array([pixels])).astype(np.uint8)
            end = len(pixels) * timeline.bin_ns / unit_ns
            extent = (0, end, row + _BAR / 2, row - _BAR / 2)
            axes.imshow(image, extent=extent, aspect="auto", interpolation="nearest")
            # An outline, since white light would vanish in the page.
            axes.barh(row, end, _BAR, fill=False, edgecolor=INK, linewidth=0.5, clip_on=False)
    axes.set_ylim(len(sets) - 0.49, -0.51)
    axes.set_yticks(range(len(sets)), [rgb.name for rgb in chip.rgb_sets])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _draw_spans(
    axes: Axes,
    spans: Sequence[tuple[int, int]],
    unit_ns: int,
    colour: str,
    band: tuple[float, float],
) -> None:
    bars = [(start / unit_ns, (end - start) / unit_ns) for start, end in spans]
    axes.broken_barh(bars, band, facecolor=colour, transform=axes.get_xaxis_transform(), zorder=0)


def _draw_current(axes: Axes, led: Led, mean_ma: Sequence[float], bin_width: float) -> None:
    if mean_ma:
        edges = np.arange(len(mean_ma) + 1) * bin_width
        axes.stairs(mean_ma, edges, fill=True, color=led.colour, alpha=0.25, linewidth=0)
        axes.stairs(mean_ma, edges, baseline=None, color=led.colour, linewidth=1.4)
    axes.set_ylim(0, 1.15 * (max(mean_ma, default=0) or 1))
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.set_ylabel(led.name, rotation=0, ha="right", va="center", fontweight="bold")
    axes.yaxis.set_label_coords(-0.05, 0.5)
    axes.grid(axis="y", color=FAINT, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.tick_params(length=0)
