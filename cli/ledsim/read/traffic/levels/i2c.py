"""From the levels of SCL and SDA to I2C messages.

A message keeps its clocks if its last byte is read and ACKed, it reads nothing, a byte is cut,
clocks follow a NACK, or its START is missing. Bus scans, recovery clocks on an idle bus and other
devices' mistakes draw no warning.

The phases timed are the clock's period, low and high, data setup, START setup and hold, STOP
setup, and bus free.
"""

from array import array
from collections.abc import Iterable, Sequence

from ledmodels.base.rules import CUT_BYTE, Rule
from ledmodels.base.units import MS, format_time
from ledmodels.rig.wires import CLASH, START, STOP, WORD, Phase
from ledsim.read.traffic.levels.capture import NEVER, Sample
from ledsim.read.traffic.levels.spikes import SCL, SDA, without_spikes
from ledsim.read.traffic.records import MISSING_STOP, Message, Traffic

_STANDSTILL_NS = MS
"""A bus that rests for so long, and for two bytes' time, has been left without a STOP."""


class _Clocks:
    """What has come since a START or STOP."""

    def __init__(self, time: int, line: int | None, started: bool, repeated: bool = False) -> None:
        self.time, self.line, self.started, self.repeated = time, line, started, repeated
        self.words = array("H")  # nine bits each: a byte and its ACK
        self.rest = self.rest_bits = 0
        self.first_rise = self.last_rise = self.word_began = self.word_ended = time
        self.clocking_ns = 0
        self.paused_at: int | None = None
        """The first byte in which SCL stayed high for long over a low SDA."""
        self.durations: dict[str, int] = {}

    def __len__(self) -> int:
        return WORD * len(self.words) + self.rest_bits

    def add(self, time: int, sda: int) -> None:
        if not self.rest_bits:
            self.word_began = time
            if not self.words:
                self.first_rise = time
        self.last_rise = time
        self.rest, self.rest_bits = self.rest << 1 | sda, self.rest_bits + 1
        if self.rest_bits == WORD:
            self.words.append(self.rest)
            self.clocking_ns += time - self.word_began
            self.word_ended = time
            self.rest = self.rest_bits = 0

    @property
    def period_ns(self) -> int | None:
        if self.words:
            return self.clocking_ns // (8 * len(self.words))
        return (self.last_rise - self.first_rise) // (len(self) - 1) if len(self) > 1 else None

    @property
    def bits(self) -> str:
        whole = "".join(f"{word:09b}" for word in self.words)
        return whole + f"{self.rest | 1 << self.rest_bits:b}"[1:]

    @property
    def first_nack(self) -> int | None:
        return next((index for index, word in enumerate(self.words) if word & 1), None)

    def message(self) -> Message:
        """Up to the first NACK."""
        address, reading = divmod(self.words[0] >> 1, 2)
        nack = self.first_nack
        data = bytes(word >> 1 for word in self.words[1 : None if nack is None else nack + 1])
        message = Message(self.time, self.line, address, bool(reading), data, len(data) * reading)
        message.nacked = nack == 0 if reading else nack is not None
        message.repeated, message.period_ns = self.repeated, self.period_ns
        return message


class _Messages:
    """Turns clocks into messages, which keep each clock where the controller made a mistake."""

    def __init__(self, traffic: Traffic, addresses: Sequence[int]) -> None:
        self._traffic = traffic
        self._addresses = addresses
        self._previous: Message | None = None
        self._cut_until = -NEVER
        """Up to when a START is part of the mistake that cut the last byte."""

    def close(self, clocks: _Clocks, time: int, condition: str) -> None:
        """The last clock is that of the START or STOP."""
        previous, self._previous = self._previous, None
        follows_cut = clocks.time <= self._cut_until
        if clocks.started and clocks.rest_bits > 1:
            self._cut_until = time + (clocks.period_ns or 0) * (condition == STOP)
        first = clocks.words[0] if clocks.started and clocks.words else None
        is_own = first is not None and first >> 2 in self._addresses
        if not is_own and (first is None or first & 1 or len(clocks) == WORD):
            if follows_cut:
                return  # the rest of the byte that was cut, which nobody meant as an address
            if previous and _ends_a_byte_of(previous, clocks):
                name = "START" if clocks.started else "STOP"
                _remark(previous, CUT_BYTE, f"a {name} cut a byte in its first clock")
                return
        if first is None:
            self._add_fragment(clocks, condition)
            return
        message = self._previous = self._add(clocks)
        if is_own and not _is_regular(clocks, message):
            message.wires = _wires(clocks, condition)
        # A read's pointer may wait for its repeated START.
        if is_own and condition == START and (message.reading or len(message.data) != 1):
            _check_standstill(clocks, message, time)

    def end(self, clocks: _Clocks, time: int, levels: int) -> None:
        """The capture ends after a START."""
        if clocks.words:
            message = self._add(clocks)
            is_sending = message.reading and clocks.first_nack is None and clocks.rest_bits
            if is_sending and levels == SCL and time - clocks.last_rise > (clocks.period_ns or 0):
                message.wires = _wires(clocks, STOP)  # which the chip prevented
                return
            if message.address in self._addresses and _check_standstill(clocks, message, time):
                self._traffic.unfinished.add(clocks.time)
                return
        self._traffic.warn_of_cut_end(clocks.time, clocks.line)

    def _add(self, clocks: _Clocks) -> Message:
        message = clocks.message()
        self._traffic.add(message)
        self._traffic.note_durations(message, clocks.durations)
        return message

    def _add_fragment(self, clocks: _Clocks, condition: str) -> None:
        if len(clocks) > 1:
            began = clocks.time if clocks.started else clocks.first_rise
            fragment = Message(began, clocks.line, None, False, period_ns=clocks.period_ns)
            fragment.wires = _wires(clocks, condition)
            self._traffic.add(fragment)


def _check_standstill(clocks: _Clocks, message: Message, time: int) -> bool:
    rest = time - (clocks.last_rise if clocks.rest_bits > 1 else clocks.word_ended)
    if stands := rest > _STANDSTILL_NS + 2 * WORD * (clocks.period_ns or 0):
        _remark(message, MISSING_STOP, f"no STOP ends it: the bus rests for {format_time(rest)}")
    return stands


def _remark(message: Message, rule: Rule, text: str) -> None:
    message.remarks += ((rule, text),)


def _is_regular(clocks: _Clocks, message: Message) -> bool:
    nack = clocks.first_nack
    if nack is None:
        return clocks.rest_bits <= 1 and not message.reading
    return clocks.rest_bits <= 1 and nack == len(clocks.words) - 1


def _ends_a_byte_of(previous: Message, clocks: _Clocks) -> bool:
    """Whether the clocks are the other eight of a byte, at once, and any further bytes."""
    period = previous.period_ns or 0
    return len(clocks) % WORD == 0 < len(clocks) and clocks.first_rise - clocks.time < 2 * period


def _wires(clocks: _Clocks, condition: str) -> str:
    bits, paused = clocks.bits[:-1], clocks.paused_at
    phase = Phase(clocks.started, bits)
    was_sending = (
        phase.started and phase.reading and WORD * (paused or 0) < (phase.nack or len(bits))
    )
    # A pause alone is no sign of a STOP that failed, but with clocks out of step it is.
    if paused and was_sending and not phase.in_step:
        bits = bits[: WORD * paused] + CLASH + bits[WORD * paused :]
    return START * clocks.started + bits + START * (condition == START) + STOP


def decode_i2c(changes: Iterable[Sample], addresses: Sequence[int]) -> Traffic:
    """SDA that moves in the same sample as SCL is data: it moved while SCL was low."""
    traffic = Traffic("i2c")
    messages = _Messages(traffic, addresses)
    samples = without_spikes(changes, traffic)
    time, before, line = next(samples, (0, 0, None))
    clocks = joined_late = _Clocks(time, line, started=False)
    rose = fell = moved = stopped = -NEVER
    period = low = high = setup = NEVER
    for time, levels, line in samples:
        changed, before = levels ^ before, levels
        if changed == SDA and levels & SCL:
            is_stop = bool(levels & SDA)
            clocks.durations |= {
                "clock_period": period,
                "clock_low": low,
                "clock_high": high,
                "data_setup": setup,
                "stop_setup" if is_stop else "start_setup": time - rose,
            }
            if clocks is not joined_late:
                messages.close(clocks, time, STOP if is_stop else START)
            elif _was_traffic(clocks.bits, is_stop) and fell > -NEVER:
                traffic.warn_of_cut_start(0, line)
            clocks = _Clocks(time, line, not is_stop, clocks.started)
            if is_stop:
                stopped = time
            else:
                clocks.durations["bus_free"] = time - stopped
                period = low = high = setup = NEVER
                rose = -NEVER
            continue
        if changed & SDA:
            moved = time
        if not changed & SCL:
            continue
        if not levels & SCL:
            fell = time
            if rose == -NEVER:
                clocks.durations["start_hold"] = time - clocks.time
            elif time - rose < high:
                high = time - rose
            elif time - rose > 2 * high and clocks.rest_bits and not clocks.rest & 1:
                clocks.paused_at = clocks.paused_at or len(clocks.words)
            continue
        period, low, setup = (
            min(period, time - rose),
            min(low, time - fell),
            min(setup, time - moved),
        )
        rose = time
        clocks.add(time, levels >> 1)
    if clocks.started:
        messages.end(clocks, time, before)
    elif clocks is not joined_late:
        messages.close(clocks, time, STOP)
    return traffic


def _was_traffic(bits: str, is_stop: bool) -> bool:
    """Of the clocks before a capture's first START or STOP. A recovery leaves SDA high."""
    return "0" in bits[:-1] or (is_stop and 0 < len(bits) < WORD)
