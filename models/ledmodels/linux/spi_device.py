"""A chip on an SPI controller as Linux drives it: what the settings do to the bits on the wire.

Words of 16 or 32 bits and `lsbfirst` reorder the bits as a controller would. Mode 1 or 2, `cshigh`,
`no_cs`, `threewire` and `loop` lose a frame with `spi-mode`, and a clock period under 70 ns loses
it with `bus-timing`.
"""

import errno
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import IntFlag

from ledmodels.base import rules
from ledmodels.base.units import US, S
from ledmodels.linux.calls import os_error
from ledmodels.rig.rig import Rig
from ledmodels.rig.steps import spi_timing

OPENING_SPEED_HZ = 13_000_000
BUFFER_BYTES = 4096
"""The most that one message sends, or receives."""

_WORD_SIZES = (8, 16, 32)
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_MORE_WIRES = 0x6F00
"""Dual, quad and octal, which the kernel drops where a controller lacks them."""


class Mode(IntFlag):
    """As in Linux's uapi/linux/spi/spi.h, by the names of Python's spidev."""

    cpha = 0x01
    cpol = 0x02
    cshigh = 0x04
    lsbfirst = 0x08
    threewire = 0x10
    loop = 0x20
    no_cs = 0x40


CLOCK_MODE = Mode.cpol | Mode.cpha
_NOT_FOLLOWED = (Mode.cshigh, Mode.threewire, Mode.loop, Mode.no_cs)


@dataclass(frozen=True)
class Transfer:
    """A speed or word size of 0 is the device's."""

    data: bytes
    speed_hz: int = 0
    delay_us: int = 0
    bits_per_word: int = 0
    cs_change: bool = False
    """SS rises after it; but after a message's last, SS stays low."""


@dataclass
class Frame:
    """What was on the wires while SS was low."""

    began_ns: int
    period_ns: int
    sent: bytearray = field(default_factory=bytearray)
    answer: bytearray = field(default_factory=bytearray)


class SpiDevice:
    """Its settings are shared by all who open it. Only the speed is forgotten at the last close."""

    def __init__(self, chip: Rig, on_frame: Callable[[Frame], None] | None = None) -> None:
        self.mode = Mode(0)
        self.bits_per_word = 8
        self.used_opening_speed = False
        self._chip = chip
        self._on_frame = on_frame
        self._chosen_hz: int | None = None
        self._users = 0
        self._frame: Frame | None = None

    @property
    def speed_hz(self) -> int:
        return self._chosen_hz or OPENING_SPEED_HZ

    def open(self) -> None:
        self._users += 1

    def close(self) -> None:
        self._users -= 1
        if not self._users:
            self._chosen_hz = None

    def set_mode(self, mode: int) -> None:
        if mode & ~_MORE_WIRES & ~sum(Mode):
            raise os_error(errno.EINVAL)
        self.mode = Mode(mode & ~_MORE_WIRES)

    def set_bits_per_word(self, bits: int) -> None:
        if (bits or 8) not in _WORD_SIZES:
            raise os_error(errno.EINVAL)
        self.bits_per_word = bits or 8

    def set_speed(self, speed_hz: int) -> None:
        if not speed_hz:
            raise os_error(errno.EINVAL)
        self._chosen_hz = speed_hz

    async def message(self, transfers: Sequence[Transfer]) -> list[bytes]:
        """Returns what each transfer received."""
        for transfer in transfers:
            bits = transfer.bits_per_word or self.bits_per_word
            if bits not in _WORD_SIZES or 8 * len(transfer.data) % bits:
                raise os_error(errno.EINVAL)
        answers = []
        for number, transfer in enumerate(transfers, 1):
            answers.append(await self._exchange(transfer) if transfer.data else b"")
            if transfer.delay_us:
                await self._chip.wait(transfer.delay_us * US)
            if transfer.cs_change != (number == len(transfers)):
                await self.deselect()
        return answers

    async def deselect(self) -> None:
        frame, self._frame = self._frame, None
        if frame:
            self._chip.supervisor.check_frame_length(8 * len(frame.sent))
            await self._chip.spi.frame(b"")
            if self._on_frame:
                self._on_frame(frame)

    async def _exchange(self, transfer: Transfer) -> bytes:
        """With settings that the chip cannot follow, it is lost and SO stays high."""
        chip, speed_hz = self._chip, transfer.speed_hz or self.speed_hz
        self.used_opening_speed |= self._chosen_hz is None and speed_hz == OPENING_SPEED_HZ
        period = -(-S // speed_hz)
        if faults := self._faults(period):
            await chip.wait(8 * len(transfer.data) * period)
            await chip.sync()
            for rule, cause in faults:
                chip.model.warn(rule, f"a frame was lost: {cause}")
            return b"\xff" * len(transfer.data)
        if self._frame is None:
            await chip.await_power_up()
            chip.supervisor.check_transfer(chip.now)
            self._frame = Frame(chip.now, period)
        chip.spi.timing = replace(spi_timing(period), idle_high=Mode.cpol in self.mode)
        order = transfer.bits_per_word or self.bits_per_word, Mode.lsbfirst in self.mode
        sent = wire_order(transfer.data, *order)
        answer = await chip.spi.frame(sent, hold=True)
        self._frame.sent += sent
        self._frame.answer += answer
        return wire_order(answer, *order)

    def _faults(self, period_ns: int) -> list[tuple[rules.Rule, str]]:
        clock_mode = int(self.mode & CLOCK_MODE)
        unfit = [f"mode {clock_mode}"] if clock_mode in (1, 2) else []
        unfit += [str(flag.name) for flag in _NOT_FOLLOWED if flag in self.mode]
        faults = [(rules.SPI_MODE, f"sent with {' and '.join(unfit)}")] if unfit else []
        if period_ns < (shortest := self._chip.chip.buses.spi_limits.clock_period):
            cause = f"its clock period of {period_ns} ns is under {shortest} ns"
            faults.append((rules.BUS_TIMING, cause))
        return faults


def wire_order(data: bytes, bits_per_word: int, lsb_first: bool) -> bytes:
    """Words are little-endian in memory. Applied twice, this changes nothing."""
    if lsb_first:
        return data.translate(_MIRRORED)
    size = bits_per_word // 8
    return b"".join(data[start : start + size][::-1] for start in range(0, len(data), size))
