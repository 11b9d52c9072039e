"""The digital side of the boost converter (7.1, 7.3.1)."""

from ledmodels.lp55281.block import Block
from ledmodels.model import ChipModel
from ledmodels.startup import Mode, StartupSequence
from ledmodels.waveform import PulseTrain

FAULTS = ("boost_ov", "boost_oc", "boost_fb_open")

_PERIOD_NS = (1000, 1000, 600, 600, 500, 500, 500, 500)  # by FRQ_SEL
_REST_NS = 100


class Boost(Block):
    def __init__(self, model: ChipModel, startup: StartupSequence) -> None:
        super().__init__(model, startup)
        self._origin = 0
        self._period = 0
        """0 while the converter is off."""
        self._switching = False

    def step(self) -> None:
        drive, field = self._model.drive, self._registers.field
        on = self._startup.boost_on
        drive("boost_level", field("BOOST").bit_length())
        drive("boost_en", int(on))
        drive("boost_soft_start", int(self._startup.mode is Mode.BOOST_STARTUP))
        drive("boost_autoload", field("EN_AUTOLOAD") if on else 0)
        if on:
            self._switch(_PERIOD_NS[field("FRQ_SEL")])
        else:
            self._period = 0
            self._open_switch()

    def _switch(self, period: int) -> None:
        healthy = not any(map(self._model.pin, FAULTS))
        if not healthy:
            self._open_switch()
        if (period, healthy) == (self._period, self._switching):
            return
        now = self._clock.now
        if self._period and (start := self._next(self._origin, self._period)) > now:
            self._timer.set(start)
            return
        self._origin, self._period, self._switching = now, period, healthy
        if healthy:
            self._model.drive("boost_sw", PulseTrain(now, period, ((0, period - _REST_NS),)))

    def _open_switch(self) -> None:
        self._switching = False
        self._model.drive("boost_sw", 0)
