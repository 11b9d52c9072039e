"""Divides bytes into transfers by time, for exports that show no START or select.

A long gap may be a new transfer or a pause inside one, and the file cannot prove which. It is
taken as a new transfer, and in silence only where the rest of the file bears that out.

A gap over 1.9 times the device's shortest divides, and one from 1.5 to 1.9 times is refused. The
file bears a cut out if it shows no pauses, and either its transfers start on an even beat, well
apart, or a register's address follows a gap that is over 25 ms or usual among writes of equal
length. On an SPI without bursts, undivided bytes are paired.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ledmodels.base.rules import Rule
from ledmodels.base.units import MS, US, format_time
from ledsim.base.errors import InputError
from ledsim.base.program import MAX_TRANSFERS
from ledsim.read.traffic.exports.reading import Reading
from ledsim.read.traffic.exports.words import NO_VALUE, Words
from ledsim.read.traffic.records import GUESSED_FRAMING

# Gaps, as multiples of a device's shortest time from byte to byte. A new I2C transfer repeats
# the address, so its first byte comes twice that late. A select can be toggled in almost no time.
_EVEN = {"i2c": 1.25, "spi": 1.05}
_LIKELY_INSIDE = 1.5
ROOM_FOR_ADDRESS = 1.9
_WIDE, _WIDE_NS = 10, 500 * US

_SLOW_BYTE_NS = MS
_SLOWEST_BYTE_NS = 10 * MS
_LONGEST_PAUSE_NS = 25 * MS  # where an SMBus target gives up
_BEAT_TOLERANCE = 0.01


class Run(NamedTuple):
    """Bytes in a row that nothing but time could divide."""

    rows: range
    address: int | None = None
    """None on SPI."""
    reading: bool = False
    nacked: bool = False
    """Its last byte was."""


def check_count(runs: Sequence[object], line: int) -> None:
    if len(runs) > MAX_TRANSFERS:
        raise InputError(f"it passes the limit of {MAX_TRANSFERS:,} transfers", line=line)


class Framer:
    def __init__(
        self, reading: Reading, words: Words, runs: Sequence[Run], rule: Rule = GUESSED_FRAMING
    ) -> None:
        self._reading, self._words, self._runs, self._rule = reading, words, runs, rule
        self._is_spi = reading.traffic.bus == "spi"
        self._has_bursts = not self._is_spi or reading.request.chip.buses.spi_bursts
        self._cuts: set[int] = set()
        self._doubted = bytearray(len(words))
        self._pauses_seen = False
        self.byte_ns = self._shortest_gaps(runs)
        """By address: its shortest time from byte to byte."""

    def at_gap(self, longest: int) -> list[Run]:
        """Divides where the user says, which leaves no doubt."""
        gap = self._words.gap_before
        cuts = ((run, [i for i in run.rows[1:] if gap(i) > longest]) for run in self._runs)
        return self._cut(cuts)

    def by_time(self, word_bytes: int = 1) -> list[Run]:
        pieces = self._cut((run, self._guess_cuts(run, word_bytes)) for run in self._runs)
        self._judge_joins(pieces, word_bytes)
        self._judge_cuts(pieces, word_bytes)
        return pieces

    def _shortest_gaps(self, runs: Sequence[Run]) -> dict[int | None, int]:
        shortest: dict[int | None, int] = {}
        for run in runs:
            if gap := min(filter(None, map(self._words.gap_before, run.rows[1:])), default=0):
                shortest[run.address] = min(gap, shortest.get(run.address, gap))
        return shortest

    def _cut(self, cuts: Iterator[tuple[Run, list[int]]]) -> list[Run]:
        pieces = []
        for run, starts in cuts:
            for start, stop in pairwise([run.rows.start, *starts, run.rows.stop]):
                nacked = run.nacked and stop == run.rows.stop
                pieces.append(Run(range(start, stop), run.address, run.reading, nacked))
                check_count(pieces, self._words.lines[start])
            self._cuts.update(starts)
        return pieces

    def _guess_cuts(self, run: Run, word_bytes: int) -> list[int]:
        byte_ns, is_own = self.byte_ns.get(run.address, 0), self._is_own(run)
        cuts, start = [], run.rows.start
        for index in run.rows[1:]:
            gap = self._words.gap_before(index)
            held = (index - start) * word_bytes
            if not gap and is_own:
                self._doubt(index, "two bytes have the same time, too rough to divide them by")
            if gap <= ROOM_FOR_ADDRESS * byte_ns and byte_ns <= _SLOWEST_BYTE_NS:
                if gap > _LIKELY_INSIDE * byte_ns and is_own and self._has_bursts:
                    self._refuse_unless_read(run, index)
                if self._has_bursts or held < 2:
                    continue
                self._doubt(index, "no time gap divides these bytes; they are taken in pairs")
            elif run.reading:
                # Only a NACK should end a read, so this shows that the controller pauses.
                self._pauses_seen = True
                if is_own:
                    self._doubt(index, "a read pauses here, or ended without its NACK")
                if run.nacked:
                    continue
            elif held == 1 and is_own and not self._is_wide(index, run):
                self._pauses_seen = True
                self._doubt(index, "this gap after a register's address is taken as a pause")
                continue
            cuts.append(start := index)
        return cuts

    def _refuse_unless_read(self, run: Run, index: int) -> None:
        if not run.reading:
            raise InputError(
                "cannot tell whether a new transfer starts here: this byte comes after "
                f"{format_time(self._words.gap_before(index))} where the closest come after "
                f"{format_time(self.byte_ns[run.address])}. {self._rule.remedy}",
                line=self._words.lines[index],
            )

    def _judge_joins(self, pieces: Sequence[Run], word_bytes: int) -> None:
        """Names the bytes that were kept together and might be several transfers."""
        if len(pieces) == 1 and (count := len(pieces[0].rows)) > 2:
            self._doubt(0, f"no time gap divides these {count} bytes; they are one transfer")
            return
        in_reads = self._shortest_gaps([piece for piece in pieces if piece.reading])
        fastest = self._fastest_byte_ns(pieces)
        even = _EVEN["spi" if self._is_spi else "i2c"]
        for piece in pieces:
            if len(piece.rows) < 2 or piece.reading or not self._is_own(piece):
                continue
            byte_ns = self.byte_ns.get(piece.address, 0)
            index = max(piece.rows[1:], key=self._words.gap_before)
            gap = self._words.gap_before(index)
            uneven = len(piece.rows) > 2 and gap > even * byte_ns
            as_reads = piece.address in in_reads and in_reads[piece.address] <= even * gap
            roomy = gap >= min(_SLOW_BYTE_NS, ROOM_FOR_ADDRESS * fastest) and not as_reads
            if uneven or roomy or word_bytes > 1:
                self._doubt(index, "a new transfer could start here, but is taken not to")

    def _fastest_byte_ns(self, pieces: Sequence[Run]) -> float:
        """The least that a byte is seen to take, for any device: an address might be as quick."""
        words = self._words
        around_an_address = (
            words.gap_before(later.rows.start) / 2
            for earlier, later in pairwise(pieces)
            if not self._is_spi and (earlier.reading or not earlier.nacked)
            if words.values[later.rows.start] != NO_VALUE
        )
        return min([*self.byte_ns.values(), min(around_an_address, default=_SLOW_BYTE_NS)])

    def _judge_cuts(self, pieces: Sequence[Run], word_bytes: int) -> None:
        """Names the gaps that were taken as new transfers and might be pauses."""
        words = self._words
        pointers = {a.rows.start for a, b in pairwise(pieces) if _points_for(a, b)}
        writes = [p for p in pieces if self._is_own(p) and not p.reading]
        lengths = {len(p.rows) for p in writes if p.rows.start not in pointers}
        alike = len(lengths) < 2 or len(pieces) == 2
        between = [b for a, b in pairwise(pieces) if a.rows.start not in pointers]
        on_beat = _on_a_beat([words.times[p.rows.start] for p in [*pieces[:1], *between]])
        gaps = sorted(words.gap_before(p.rows.start) for p in between if self._is_own(p))[:2]
        for earlier, later in pairwise(pieces):
            index = later.rows.start
            if index not in self._cuts or later.reading or not self._is_own(later):
                continue
            gap, wide = words.gap_before(index), self._is_wide(index, later)
            lone = any(
                len(p.rows) * word_bytes == 1 and p.rows.start not in pointers
                for p in (earlier, later)
            )
            usual = 2 * gap >= gaps[1] if len(gaps) > 1 else wide
            likely = (wide and gap > _LONGEST_PAUSE_NS) or (alike and usual)
            borne_out = (wide and on_beat) or (likely and self._names_register(index, word_bytes))
            if lone or self._pauses_seen or not borne_out:
                self._doubt(index, "this gap is taken as a new transfer, but could be a pause")

    def _is_own(self, run: Run) -> bool:
        return run.address is None or run.address in self._reading.own_addresses

    def _is_wide(self, index: int, run: Run) -> bool:
        byte_ns = self.byte_ns.get(run.address, 0)
        wide = max(_WIDE_NS, _WIDE * byte_ns) if byte_ns <= _SLOWEST_BYTE_NS else 0
        return self._words.gap_before(index) >= wide

    def _names_register(self, index: int, word_bytes: int) -> bool:
        byte = self._words.values[index] >> 8 * (word_bytes - 1)
        return self._reading.request.chip.registers.get(byte >> self._is_spi) is not None

    def _doubt(self, index: int, text: str) -> None:
        if not self._doubted[index]:
            self._doubted[index], words = True, self._words
            self._reading.doubt(words.times[index], words.lines[index], text, self._rule)


def _points_for(write: Run, read: Run) -> bool:
    same_device = write.address == read.address
    return same_device and len(write.rows) == 1 and read.reading and not write.reading


def _on_a_beat(starts: Sequence[int]) -> bool:
    intervals = [later - earlier for earlier, later in pairwise(starts)]
    return len(intervals) > 1 and max(intervals) <= (1 + _BEAT_TOLERANCE) * min(intervals)
