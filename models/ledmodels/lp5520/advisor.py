"""Watches the use of the LP5520's registers, and warns. It changes nothing in the chip."""

from collections.abc import Sequence

from ledmodels.lp5520 import rules
from ledmodels.lp5520.brc import StandAlone
from ledmodels.lp5520.registers import BOOST_OUTPUT, CURRENTS, HIGHEST_V, LOWEST_V
from ledmodels.lp5520.sink import Sink
from ledmodels.model import ChipModel
from ledmodels.rules import BOOST_CODE, LEFT_DISABLED, LEFT_IN_STANDBY, Rule
from ledmodels.startup import Mode, StartupSequence


class Advisor:
    def __init__(
        self,
        model: ChipModel,
        startup: StartupSequence,
        stand_alone: StandAlone,
        sinks: Sequence[Sink],
    ) -> None:
        self._model = model
        self._registers = model.registers
        self._startup = startup
        self._stand_alone = stand_alone
        self._sinks = sinks
        self.reset()

    def reset(self) -> None:
        self._once_lit: set[Sink] = set()
        """If one of these is dark now, it was switched off on purpose."""
        self._high_byte_read = False

    def note_lit(self) -> None:
        if self._startup.mode is Mode.NORMAL and len(self._once_lit) < len(self._sinks):
            self._once_lit.update(sink for sink in self._sinks if sink.enabled)

    def written(self, address: int) -> None:
        # 0 is the default, which a burst writes back while the voltage is adaptive.
        if address == BOOST_OUTPUT and self._registers[address]:
            self._check_voltage()

    def stand_alone_changed(self) -> None:
        if self._stand_alone.active and self._registers.field("nstby"):
            self._model.warn(rules.BRC_NOT_OFF, "a rise of BRC took the LEDs over from the bus")

    def adc_high_read(self, fresh: bool) -> None:
        self._high_byte_read = True
        if not fresh and self._startup.mode is not Mode.STANDBY:
            self._model.warn(rules.ADC_TOO_EARLY, "08h was read before the first conversion")

    def adc_low_read(self) -> None:
        if not self._high_byte_read:
            self._model.warn(rules.ADC_LOW_FIRST, "09h is stale unless 08h is read first")
        self._high_byte_read = False

    def window_used(self, busy: bool, loaded: bool) -> None:
        if busy:
            self._model.warn(rules.EEPROM_BUSY, "the window is shut while ee_ready is 0")
        elif not loaded:
            self._model.warn(rules.EEPROM_IN_STANDBY, "the window is shut until the SRAM is loaded")
        elif self._registers.field("rgb_auto"):
            self._model.warn(rules.EEPROM_IN_AUTO, "the window was used while rgb_auto is 1")

    def review(self) -> None:
        field, mode = self._registers.field, self._startup.mode
        enabled = [sink for sink in self._sinks if sink.enabled]
        if mode is Mode.STANDBY:
            unlit = [sink for sink in enabled if sink not in self._once_lit]
            self._warn_of(unlit, LEFT_IN_STANDBY, "enabled, but nstby is 0")
        elif mode is not Mode.NORMAL and not self._model.pin("tsd"):
            self._warn_of(enabled, rules.STILL_STARTING, "measured before the start-up ended")
        self._warn_of(self._forgotten(bool(enabled)), LEFT_DISABLED, "programmed, but not enabled")
        idle = [sink for sink in enabled if sink.never_triggered]
        self._warn_of(idle, rules.NO_TRIGGER, "in sequential mode, but never triggered")
        if self._startup.boost_on and not (field("vout_auto") or self._stand_alone.active):
            self._check_voltage()

    def _forgotten(self, any_enabled: bool) -> list[Sink]:
        """Outputs that never lit, although they have a new current or all are in automatic mode."""
        registers, auto = self._registers, self._registers.field("rgb_auto")
        defaults = {register.address: register.default for register in registers.map}
        return [
            sink
            for sink, address in zip(self._sinks, CURRENTS, strict=True)
            if not sink.enabled and sink not in self._once_lit
            if (not any_enabled if auto else registers[address] not in (0, defaults[address]))
        ]

    def _check_voltage(self) -> None:
        volts = self._registers.field("vprog")
        if (taken := min(max(volts, LOWEST_V), HIGHEST_V)) != volts:
            self._model.warn(BOOST_CODE, f"vprog {volts} is no boost voltage; taken as {taken} V")

    def _warn_of(self, sinks: list[Sink], rule: Rule, what: str) -> None:
        if sinks:
            self._model.warn(rule, f"{', '.join(sink.led for sink in sinks)}: {what}")
