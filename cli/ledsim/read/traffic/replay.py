"""Picks a chip's traffic out of a file's, and turns it into steps.

A trace's time starts at the chip's first transfer, as does that of a file whose times are negative
or start after the longest run.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeGuard

from ledmodels.base.rules import BUS_TIMING
from ledmodels.base.units import MS, S, format_time
from ledmodels.rig import steps as s
from ledmodels.rig.rig import Wiring
from ledmodels.rig.wires import ACK, ANY, NACK, START, STOP, mistakes, words
from ledsim.base.errors import InputError, located, unknown
from ledsim.base.program import MAX_READ_BYTES, MAX_SIMULATED_NS, Program, TrafficCounts, check_bus
from ledsim.base.progress import note
from ledsim.base.quantities import format_frequency
from ledsim.read.request import Request
from ledsim.read.traffic.records import Frame, Message, Pause, Record, Reset, Traffic

_SPEED_TOLERANCE = 0.05
_POINTER_TO_READ_NS = MS


def to_program(traffic: Traffic, format_name: str, request: Request) -> Program:
    wiring = _wiring(traffic, request)
    counts = TrafficCounts(others=traffic.elsewhere)
    records = _own_records(traffic, wiring, request.adapter, counts)
    if all(isinstance(record, Pause | Reset) for record in records):
        raise InputError(_why_nothing(traffic, wiring, request, counts))
    times = (r.time_ns for r in records if not isinstance(r, Pause) and r.time_ns is not None)
    first = next(times, 0)
    origin = 0 if traffic.starts_at_zero and 0 <= first <= MAX_SIMULATED_NS else first
    program = Program(wiring, format_name)
    program.traffic = counts
    program.extend(_Translator(wiring, origin, counts, traffic.unfinished).steps(records))
    _check_timing(traffic, wiring)
    for message in (record for record in records if isinstance(record, Message)):
        for rule, text in message.remarks:
            traffic.warn(rule, message.time_ns or 0, message.line, text)
    program.warnings = [replace(w, time_ns=max(0, w.time_ns - origin)) for w in traffic.warnings]
    return program


def _wiring(traffic: Traffic, request: Request) -> Wiring:
    chip = request.chip
    if traffic.bus and request.bus not in (None, traffic.bus):
        raise InputError(f"it holds {traffic.bus.upper()} traffic, but --bus says {request.bus}")
    with located():
        bus = check_bus(chip, traffic.bus or request.bus or "i2c")
    if request.address_pin is not None:
        return Wiring(chip, bus, request.address_pin)
    messages = [
        r
        for r in traffic.records
        if isinstance(r, Message) and _on_adapter(r.adapter, request.adapter)
    ]
    answered = {message.address for message in messages if message.data or not message.nacked}
    for seen in (answered, {message.address for message in messages}):
        addresses = chip.buses.i2c_addresses
        if pins := [pin for pin, address in enumerate(addresses) if address in seen]:
            if len(pins) > 1:
                note("playing 0x{:02X}; for the other chip, --address 0x{:02X}".format(*addresses))
            return Wiring(chip, bus, pins[0])
    return Wiring(chip, bus)


def _on_adapter(adapter: str | None, wanted: str | None) -> bool:
    return not (adapter and wanted) or wanted.lower() in (
        adapter.lower(),
        adapter.removeprefix("i2c-"),
    )


def _own_records(
    traffic: Traffic, wiring: Wiring, wanted: str | None, counts: TrafficCounts
) -> list[Record]:
    own: list[Record] = []
    adapters: set[str] = set()
    for record in traffic.records:
        if isinstance(record, Pause | Reset):
            own.append(record)
            continue
        if _is_fragment(record) and not mistakes(record.wires, wiring.address):
            continue
        address = record.address if isinstance(record, Message) else None
        if address in (None, wiring.address):
            adapters.add(record.adapter or "")
            if _on_adapter(record.adapter, wanted):
                own.append(record)
                continue
        device = str(record.adapter) if address is None else f"0x{address:02X}"
        if address == wiring.address:
            device += f" on {record.adapter}"
        counts.others[device] += 1
        counts.others_nacked[device] += isinstance(record, Message) and record.nacked
    names = sorted(adapters - {""})
    if wanted and names and not any(_on_adapter(name, wanted) for name in names):
        raise InputError(str(unknown("--adapter", wanted, names)))
    if len(names) > 1 and not wanted:
        raise InputError(f"the chip could be on {' or '.join(names)}; choose one with --adapter")
    return own


def _is_fragment(record: Record) -> TypeGuard[Message]:
    return isinstance(record, Message) and record.address is None and bool(record.wires)


def _why_nothing(traffic: Traffic, wiring: Wiring, request: Request, counts: TrafficCounts) -> str:
    if not counts.others:
        return f"it holds no {f'{traffic.bus.upper()} ' if traffic.bus else ''}transfers"
    own = wiring.chip.buses.i2c_addresses if request.address_pin is None else (wiring.address,)
    cause = (
        f"none of its traffic is for the {wiring.chip.name.upper()} at "
        f"{' or '.join(f'0x{address:02X}' for address in own)}; seen: {counts.describe_others()}"
    )
    for address in own:
        if (doubled := f"0x{address << 1:02X}") in counts.others:
            cause += f". {doubled} is its 8-bit address, where the 7-bit one belongs"
    return cause


def _check_timing(traffic: Traffic, wiring: Wiring) -> None:
    """Warns only where a phase is too short even if the sampling took off all it can."""
    buses = wiring.chip.buses
    limits = buses.i2c_limits if wiring.bus == "i2c" else buses.spi_limits
    shortest = traffic.shortest[wiring.address if wiring.bus == "i2c" else None]
    for name, (duration, time, line) in shortest.items():
        limit = getattr(limits, name)
        longest = duration + traffic.doubt_ns
        if longest < limit and longest + traffic.resolution_ns <= limit:
            message = (
                f"{name.replace('_', ' ')} time of {format_time(duration)}, "
                f"under the datasheet's {format_time(limit)}"
            )
            if name == "clock_period" and duration:
                message += f": the clock reaches {format_frequency(S / duration, 3)}"
            traffic.warn(BUS_TIMING, time, line, message)


class _Translator:
    def __init__(
        self, wiring: Wiring, origin: int, counts: TrafficCounts, unfinished: set[int]
    ) -> None:
        self._wiring = wiring
        self._origin = origin
        self._counts = counts
        self._unfinished = unfinished
        self._period = self._fastest = s.fastest_period_ns(wiring.bus)

    def steps(self, records: Sequence[Record]) -> Iterator[s.Step]:
        joined: Record | None = None
        for index, record in enumerate(records):
            if record is joined:
                continue
            if isinstance(record, Pause):
                yield s.Wait(record.line, record.duration_ns)
            elif isinstance(record, Reset):
                yield from self._reset(record, records[index - 1] if index else None)
            elif isinstance(record, Frame):
                if record.bits:
                    yield from self._lead_in(record)
                    yield self._frame(record)
            else:
                yield from self._lead_in(record)
                following = records[index + 1] if index + 1 < len(records) else None
                if isinstance(following, Message) and _is_register_read(record, following):
                    joined = following
                    self._counts.writes += record.address is not None
                    yield self._read(following, self._register(record))
                else:
                    yield self._message(record)

    def _reset(self, edge: Reset, previous: Record | None) -> Iterator[s.Step]:
        if edge.level and isinstance(previous, Reset):  # a pulse keeps its width, even if late
            yield s.Wait(edge.line, edge.time_ns - previous.time_ns)
        elif edge.time_ns > self._origin:
            yield s.At(edge.line, edge.time_ns - self._origin)
        yield s.SetLevel(edge.line, (self._wiring.chip.reset_pin,), edge.level)

    def _lead_in(self, record: Message | Frame) -> Iterator[s.Step]:
        if record.time_ns is not None and record.time_ns > self._origin:
            yield s.At(record.line, record.time_ns - self._origin)
        if record.period_ns:
            period = min(S, max(self._fastest, record.period_ns))
            if abs(period - self._period) > _SPEED_TOLERANCE * period:
                self._period = max(self._fastest, round(S / float(f"{S / period:.3g}")))
                yield s.Speed(record.line, self._period)

    def _register(self, message: Message) -> int:
        if self._wiring.bus == "spi" and message.data[0] > 0x7F:
            raise InputError("a register address on SPI is 0 to 127", line=message.line)
        return message.data[0]

    def _read(self, message: Message, register: int | None) -> s.Step:
        self._counts.reads += 1
        if message.count > MAX_READ_BYTES:
            raise InputError(f"a read of over {MAX_READ_BYTES:,} bytes", line=message.line)
        if wires := self._odd_wires(message):
            pointer = b"" if register is None else bytes([self._wiring.address << 1, register])
            return s.I2cRaw(message.line, (START if pointer else "") + words(pointer, ACK) + wires)
        return s.Read(message.line, register, message.count, message.data or None)

    def _odd_wires(self, message: Message) -> str:
        """The clocks of a message that breaks the protocol; none for one that keeps it."""
        if message.wires or self._wiring.bus != "i2c":
            return message.wires
        lacks_nack = message.reading and (message.last_acked or not message.count)
        ended = not message.nacked and message.time_ns not in self._unfinished
        if not (message.after_nack or (lacks_nack and ended)):
            return ""
        bits = words(bytes([self._wiring.address << 1 | message.reading]) + message.data, ACK)
        bits += (8 * ANY + ACK) * (message.count - len(message.data))
        if message.after_nack:
            bits = bits[:-1] + NACK + words(message.after_nack, NACK)
        return START + bits + STOP

    def _message(self, message: Message) -> s.Step:
        if message.count:
            return self._read(message, None)
        if _is_fragment(message):
            return s.I2cRaw(message.line, message.wires)
        self._counts.reads += message.reading
        self._counts.writes += not message.reading
        if wires := self._odd_wires(message):
            return s.I2cRaw(message.line, wires)
        # A read that was refused or cut off is played as a write, which the chip answers alike.
        if message.nacked or len(message.data) < 2:
            return s.I2cWrite(message.line, message.data, message.nacked)
        if message.mask:
            return s.Update(message.line, self._register(message), message.data[1:], message.mask)
        return s.Write(message.line, self._register(message), message.data[1:])

    def _frame(self, frame: Frame) -> s.Step:
        register, writing = divmod(frame.mosi[0], 2)
        count = frame.bits // 8 - 1
        taken = count if self._wiring.chip.buses.spi_bursts else min(count, 1)
        answer = frame.miso[1 : 1 + taken] if frame.miso and not writing else None
        if taken > 0:
            self._counts.writes += writing
            self._counts.reads += not writing
        if taken > 0 and frame.bits == 8 + 8 * taken and taken <= MAX_READ_BYTES:
            if writing:
                return s.Write(frame.line, register, frame.mosi[1:])
            return s.Read(frame.line, register, taken, answer)
        return s.SpiFrame(frame.line, frame.mosi, frame.bits, answer or None)


def _is_register_read(pointer: Message, read: Message) -> bool:
    if pointer.reading or pointer.nacked or pointer.wires or len(pointer.data) != 1:
        return False
    if not (read.count and read.repeated):
        return False
    if pointer.time_ns is None or read.time_ns is None:
        return True
    return read.time_ns - pointer.time_ns <= _POINTER_TO_READ_NS + 18 * (pointer.period_ns or 0)
