"""From an LED's curves to the image that holds its intensities, or its white, constant.

Each temperature is first turned into the one that the chip computes for it, so the LM20's curvature
drops out. The error left is computed every 1/8 °C, through the LM20's equation, the ADC and the
chip's arithmetic. The colour that needs most reaches full duty within the held range.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledmodels.chips.lp5520 import compensation, image
from ledmodels.chips.lp5520.analog import adc_code, lm20_volts
from ledmodels.chips.lp5520.compensation import COLDEST, HOTTEST, STEPS_PER_C
from ledmodels.chips.lp5520.image import FULL_DUTY, NOMINAL_CURRENT, SEGMENTS
from ledsim.calibration.colorimetry import mix, shares_of
from ledsim.calibration.curves import NAMES, Array, Curve, Led

TABLE_C = (COLDEST / STEPS_PER_C, HOTTEST / STEPS_PER_C)
FULL_BRIGHTNESS = 7

_REFERENCE_C = 25.0
_NO_CORRECTION = 0x80
_LEAST_SHARE = 1e-3
_GRID_C: Array = np.arange(TABLE_C[0] * 8, TABLE_C[1] * 8 + 1, dtype=np.float64) / 8
_COEFFICIENTS = np.arange(-128, 128)[:, None]
_WEIGHT_OUTSIDE = 0.01
"""An error outside the held range only decides between lines that are as good inside it."""


@dataclass(frozen=True)
class Goal:
    held_c: tuple[float, float] | None = None
    """Where the intensity must be constant; by default, where all colours were measured."""
    balance: Sequence[float] | None = None
    """The colours' ratio in the measurements' units; by default, as measured at 25 °C."""
    currents: Sequence[int] = (NOMINAL_CURRENT,) * 3
    self_heating_c: int = 0
    white: tuple[float, float] | None = None
    """The x and y to hold, in place of a balance. The intensities must then be luminances."""
    luminance: float | None = None
    """The sum of the intensities; by default, as much as can be held."""


class Colour(NamedTuple):
    """The arrays have a value for each of the calibration's `celsius`."""

    curve: Curve
    target: Array
    duty: Array
    error: Array
    """Of the compensated intensity, relative to the target."""
    saturated: NDArray[np.bool_]


class Calibration(NamedTuple):
    image: bytes
    celsius: Array
    held: NDArray[np.bool_]
    colours: dict[str, Colour]
    luminance: float
    white: tuple[float, float] | None
    white_errors: dict[int, Array]
    """For each brightness setting, the error in x and in y. It is NaN where the light is out."""


def usual_balance(led: Led) -> list[float]:
    return [float(intensity) for intensity in led.intensities(np.array(_REFERENCE_C))]


def calibrate(led: Led, goal: Goal) -> Calibration:
    """Raises ValueError with the cause."""
    low, high = goal.held_c or led.span
    held = (low <= _GRID_C) & (high >= _GRID_C)
    if not held.any():
        raise ValueError("the colours' measurements share no temperature from -40 to 120 C")
    if goal.white:
        shares = _white_shares(led, goal.white, held)
    else:
        balance = np.array(goal.balance or usual_balance(led))
        shares = np.outer(balance / balance.sum(), np.ones_like(_GRID_C))
    needs = shares / led.intensities(_GRID_C)
    most = float(1 / needs[:, held].max())  # the neediest colour just reaches full duty
    if (luminance := goal.luminance or most) > most:
        raise ValueError(f"it can hold a luminance of {most:.4g} at most, not {luminance:.4g}")
    wanted = FULL_DUTY * luminance * needs
    chip_t = _chip_temperatures(np.minimum(wanted[0], FULL_DUTY), goal.self_heating_c)
    segments = [_fit_segments(chip_t, duties, held) for duties in wanted]
    built = image.build(segments, goal.currents, goal.self_heating_c)
    duties = _duties(built, chip_t, FULL_BRIGHTNESS)
    colours = {
        name: Colour(
            led.curves[name], luminance * share, duty, duty / due - 1, (due > FULL_DUTY) & ~held
        )
        for name, share, duty, due in zip(NAMES, shares, duties, wanted, strict=True)
    }
    errors = {}
    if goal.white:
        for level in range(FULL_BRIGHTNESS, -1, -1):
            errors[level] = _mixed(led, built, duties[0], level) - np.array(goal.white)[:, None]
    return Calibration(built, _GRID_C, held, colours, luminance, goal.white, errors)


def _white_shares(led: Led, white: tuple[float, float], held: NDArray[np.bool_]) -> Array:
    shares = shares_of(white, led.chromaticities(_GRID_C))
    if (outside := held & (shares.min(axis=0) < _LEAST_SHARE)).any():
        first, last = _GRID_C[outside][[0, -1]]
        name = NAMES[shares[:, outside].min(axis=1).argmin()]
        raise ValueError(
            f"the white {white[0]:.4f}, {white[1]:.4f} is outside the LEDs' gamut between "
            f"{first:.0f} and {last:.0f} C: it would take less than no {name}"
        )
    return np.maximum(shares, _LEAST_SHARE)


def _duties(built: bytes, chip_t: Sequence[int], level: int) -> Array:
    gain = compensation.brightness_gain(level)
    values = ([compensation.table_value(built, c, t) for t in chip_t] for c in range(len(NAMES)))
    duties = [[compensation.duty(value, _NO_CORRECTION, gain) for value in each] for each in values]
    return np.array(duties, dtype=float)


def _mixed(led: Led, built: bytes, full_red: Array, level: int) -> Array:
    """The light's x and y at a brightness setting, which also lessens the LED's own heat."""
    red = full_red * compensation.brightness_gain(level) / compensation.FULL_GAIN
    duties = _duties(built, _chip_temperatures(red, image.self_heating(built)), level)
    duties[:, ~duties.any(axis=0)] = np.nan
    return mix(led.chromaticities(_GRID_C), duties * led.intensities(_GRID_C))


def _chip_temperatures(red_duties: Array, self_heating_c: int) -> list[int]:
    """What the chip computes at each LED temperature of the grid."""
    sensing = image.build([], shf=self_heating_c)
    sensor_c = _GRID_C - self_heating_c * red_duties / FULL_DUTY
    return [
        compensation.temperature(sensing, adc_code(lm20_volts(celsius)), round(red))
        for celsius, red in zip(sensor_c.tolist(), red_duties.tolist(), strict=True)
    ]


def _fit_segments(
    chip_t: Sequence[int], wanted: Array, held: NDArray[np.bool_]
) -> list[tuple[int, int]]:
    indices, offsets = np.array([compensation.locate(t) for t in chip_t]).T
    lines = []
    for index in range(SEGMENTS):
        inside = indices == index
        lines.append(_fit_line(offsets[inside], wanted[inside], held[inside]))
    return lines


def _fit_line(offsets: Array, wanted: Array, held: NDArray[np.bool_]) -> tuple[int, int]:
    """Tries every coefficient, each with the base that centres it, for the least worst error."""
    if not wanted.size:
        return FULL_DUTY, 0
    reachable = np.minimum(wanted, FULL_DUTY)
    rises = _COEFFICIENTS * offsets // STEPS_PER_C
    gaps = (reachable - rises)[:, held if held.any() else ~held]
    bases = np.clip(np.round((gaps.min(axis=1) + gaps.max(axis=1)) / 2), 0, FULL_DUTY)
    errors = np.abs(np.clip(bases[:, None] + rises, 0, FULL_DUTY) / reachable - 1)
    best = (errors * np.where(held, 1, _WEIGHT_OUTSIDE)).max(axis=1).argmin()
    return int(bases[best]), int(_COEFFICIENTS[best, 0])
