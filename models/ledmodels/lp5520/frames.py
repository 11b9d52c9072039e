"""The frame clock, and the work that gives each frame its duties."""

from collections.abc import Callable
from typing import NamedTuple

from ledmodels.lp5520 import compensation, image, rules
from ledmodels.lp5520.adc import Adc
from ledmodels.lp5520.brc import OFF, StandAlone
from ledmodels.lp5520.fade import Fade
from ledmodels.lp5520.memory import Memory
from ledmodels.lp5520.registers import CORRECTIONS, CURRENTS
from ledmodels.model import ChipModel

FRAME_NS = 819_200

_WORK_LEAD_NS = 102_400
_WORK_NS = 51_200


class Frame(NamedTuple):
    automatic: bool = False
    fast: bool = False
    frames_a_trigger: int = 0
    """0 outside sequential mode."""
    duties: tuple[int, ...] = (0, 0, 0)
    currents: tuple[int, ...] = (0, 0, 0)


class Frames:
    """Runs only while the next frame may differ from the one in force."""

    origin: int | None
    """When NORMAL began; None in the other modes."""
    current: Frame
    _next: Frame

    def __init__(
        self,
        model: ChipModel,
        stand_alone: StandAlone,
        adc: Adc,
        memory: Memory,
        on_frame: Callable[[], None],
    ) -> None:
        self._model = model
        self._clock = model.clock
        self._stand_alone = stand_alone
        self._adc = adc
        self._memory = memory
        self._on_frame = on_frame
        self._work_timer = model.clock.timer(self._work)
        self._check_timer = model.clock.timer(self._check)
        self._start_timer = model.clock.timer(self._start)
        self._written_at = self._converted_at = -1
        self._stop()

    def run(self, running: bool) -> None:
        if not running:
            self._stop()
        elif self.origin is None:
            self.origin = self._clock.now
            self.wake()

    def wake(self, delay_ns: int = 0) -> None:
        """Something that the work reads has changed, as seen after `delay_ns`."""
        if self.origin is not None and self._work_timer.due is None:
            time = self._clock.now + delay_ns
            self._work_timer.set(time + (self.origin - _WORK_LEAD_NS - time) % FRAME_NS)

    def operand_written(self) -> None:
        self._written_at = self._clock.now
        self.wake()

    def adc_converted(self) -> None:
        self._converted_at, self._temperature_due = self._clock.now, True
        if self._next.automatic:
            self.wake()

    def _stop(self) -> None:
        self.origin = None
        self.current = self._next = Frame()
        self._fade = Fade()
        self._temperature = 0
        self._new_temperature: int | None = None
        self._temperature_due = self._was_auto = False
        for timer in (self._work_timer, self._check_timer, self._start_timer):
            timer.cancel()

    def _work(self) -> None:
        field, alone = self._model.registers.field, self._stand_alone.active
        auto = alone or bool(field("rgb_auto"))
        self._step_fade(auto)
        self._temperature_due |= auto and not self._was_auto
        self._was_auto = auto
        if auto or self._fade.gain:
            seq_mode = 0 if alone else field("seq_mode")
            fast = alone or bool(field("pwm_fast"))
            currents = image.currents(self._memory.sram)
            self._next = Frame(True, fast, seq_mode and seq_mode + 1, self._duties(), currents)
            self._check_timer.set(self._clock.now + _WORK_NS)
        else:
            self._next = Frame()
        if self._next != self.current:
            self._start_timer.set(self._clock.now + _WORK_LEAD_NS)

    def _step_fade(self, auto: bool) -> None:
        registers, alone = self._model.registers, self._stand_alone.active
        level = self._stand_alone.level if alone else registers.field("bri")
        target = compensation.brightness_gain(level) if auto and level != OFF else 0
        self._fade.step(target, bool(registers.field("en_fade")) and not alone)
        if self._fade.running:
            self.wake(1)
        if self._fade.just_begun and any(registers[address] for address in CURRENTS):
            self._model.warn(rules.FADE_WITH_CURRENT, "a fade with a current register above 0")

    def _duties(self) -> tuple[int, ...]:
        registers, sram, t = self._model.registers, self._memory.sram, self._temperature
        self._new_temperature = None
        if self._temperature_due:
            code = self._adc.results[registers.field("comp_sel")]
            t = self._new_temperature = compensation.temperature(sram, code, self.current.duties[0])
            self._temperature_due = False
        return tuple(
            compensation.duty(
                compensation.table_value(sram, colour, t), registers[address], self._fade.gain
            )
            for colour, address in enumerate(CORRECTIONS)
        )

    def _check(self) -> None:
        now = self._clock.now
        began = now - _WORK_NS
        if (
            self._written_at > began
            or began <= self._converted_at < now
            or self._memory.was_busy(began, now)
        ):
            kept = self.current
            self._next = self._next._replace(duties=kept.duties, currents=kept.currents)
            self._temperature_due |= self._new_temperature is not None
            self.wake()
        elif self._new_temperature is not None:
            self._temperature = self._new_temperature

    def _start(self) -> None:
        self.current = self._next
        self._on_frame()
