"""From the levels of the SPI lines to frames. Samples on the rising edge, as the chips do.

The phases timed are the clock's period, low and high, select lead and lag, and data setup and hold.
"""

from collections.abc import Iterator

from ledmodels.base.registers import RegisterMap
from ledmodels.base.rules import SPI_MODE
from ledsim.read.traffic.levels.capture import NEVER, Sample
from ledsim.read.traffic.records import MISSING_SELECT, Frame, Traffic

UNSELECTED = "another select"

_CLK, _MOSI, _CS, _MISO = 1, 2, 4, 8
_DIGITS = {line: bytes(b"01"[bool(n & line)] for n in range(256)) for line in (_MOSI, _MISO)}
_SAME_CLOCK = 1.5


class _Clocks:
    """What has come since SS moved."""

    def __init__(self, time: int, line: int | None, levels: int) -> None:
        self.time, self.line = time, line
        self.idles_high = bool(levels & _CLK)
        self.sampled = bytearray()
        self.first_edge: int | None = None
        self.last_edge = self.last_rise = self.data_moved = -NEVER
        self.first_rise = 0
        self.period = self.low = self.high = self.setup = self.hold = NEVER
        self.moves = self.latest_move = 0
        """Of MOSI between two rises: how many, and how long after a rise at most."""

    def move_data(self, time: int) -> None:
        self.data_moved = time
        self.hold = min(self.hold, time - self.last_rise)

    def clock(self, time: int, levels: int) -> None:
        if self.first_edge is None:
            self.first_edge = time
        if levels & _CLK:
            if not self.sampled:
                self.first_rise = time
            elif self.data_moved > self.last_rise:
                self.moves += 1
                if self.data_moved < time:
                    self.latest_move = max(self.latest_move, self.data_moved - self.last_rise)
            self.sampled.append(levels)
            self.period = min(self.period, time - self.last_rise)
            self.low = min(self.low, time - self.last_edge)
            self.setup = min(self.setup, time - self.data_moved)
            self.last_rise = time
        else:
            self.high = min(self.high, time - self.last_edge)
        self.last_edge = time

    def data(self, line: int) -> bytes:
        digits = self.sampled.translate(_DIGITS[line]) + b"0" * (-len(self.sampled) % 8)
        return int(digits or b"0", 2).to_bytes(len(digits) // 8)


class _Frames:
    def __init__(self, has_miso: bool, registers: RegisterMap) -> None:
        self.traffic = Traffic("spi")
        self._has_miso = has_miso
        self._registers = registers
        self._periods: set[int] = set()
        self._unselected: list[tuple[int, int | None, int, int]] = []
        self._on_rises: list[tuple[int, int | None, bool, int]] = []
        self._moves_apart = False

    def add(self, clocks: _Clocks, edges: dict[str, int]) -> None:
        bits = len(clocks.sampled)
        miso = clocks.data(_MISO) if self._has_miso else None
        frame = Frame(clocks.time, clocks.line, clocks.data(_MOSI), miso, bits)
        if bits > 1:
            frame.period_ns = (clocks.last_rise - clocks.first_rise) // (bits - 1)
            self._periods.add(clocks.period)
        self.traffic.add(frame)
        clock = {"clock_period": clocks.period, "clock_low": clocks.low, "clock_high": clocks.high}
        data = {"data_setup": clocks.setup, "data_hold": clocks.hold}
        self.traffic.note_durations(frame, clock | data | edges)
        if 2 * clocks.latest_move >= clocks.high:
            self._moves_apart = True
        elif clocks.moves:
            self._on_rises.append((clocks.time, clocks.line, clocks.idles_high, clocks.latest_move))

    def add_unselected(self, clocks: _Clocks) -> None:
        if len(clocks.sampled) < 8 or not clocks.moves:
            return
        self.traffic.elsewhere[UNSELECTED] += 1
        commands = clocks.data(_MOSI)[::2]
        if len(clocks.sampled) % 16 or not any(command & 1 for command in commands):
            return
        if all(self._registers.get(command >> 1) for command in commands):
            found = (clocks.first_rise, clocks.line, len(clocks.sampled), clocks.period)
            self._unselected.append(found)

    def finish(self) -> Traffic:
        for time, line, idles_high, delay in self._on_rises:
            # A slow analyser may see MOSI and SCK move in one sample, but not every time.
            if delay or not self._moves_apart:
                mode = 2 if idles_high else 1
                message = f"MOSI moves as SCK rises, as in mode {mode}; the chip samples it then"
                self.traffic.warn(SPI_MODE, time, line, message)
        fastest, slowest = min(self._periods, default=0), max(self._periods, default=NEVER)
        for time, line, bits, period in self._unselected:
            if fastest / _SAME_CLOCK <= period <= slowest * _SAME_CLOCK:
                message = f"{bits} clocks that read as a write to the chip came while SS was high"
                self.traffic.warn(MISSING_SELECT, time, line, message)
        return self.traffic


def decode_spi(samples: Iterator[Sample], has_miso: bool, registers: RegisterMap) -> Traffic:
    frames = _Frames(has_miso, registers)
    time, before, line = next(samples, (0, _CS, None))
    clocks = joined_late = _Clocks(time, line, before)
    for time, levels, line in samples:
        changed = levels ^ before
        if changed & before & _CS:
            frames.add_unselected(clocks)
            clocks = _Clocks(time, line, before)
        before = levels
        released = changed & levels & _CS
        if changed & _MOSI:
            clocks.move_data(time)
        # An edge in the same sample as the rise of SS counts only if it completes a byte.
        if changed & _CLK and (not released or len(clocks.sampled) % 8 == 7):
            clocks.clock(time, levels)
        if not released:
            continue
        if clocks is joined_late and len(clocks.sampled) % 8:
            frames.traffic.warn_of_cut_start(clocks.time, clocks.line)
        else:
            edges = {"select_lag": time - clocks.last_edge}
            if clocks.first_edge is not None and clocks is not joined_late:
                edges["select_lead"] = clocks.first_edge - clocks.time
            frames.add(clocks, edges)
        clocks = _Clocks(time, line, levels)
    if before & _CS:
        frames.add_unselected(clocks)
    elif clocks.sampled:
        frames.traffic.warn_of_cut_end(clocks.time, clocks.line)
        if len(clocks.sampled) >= 16:
            del clocks.sampled[len(clocks.sampled) // 8 * 8 :]
            frames.add(clocks, {})
    return frames.finish()
