"""Logic 2's data table: a row an event, of any number of analyzers.

Of the datasheet's bus timing, only the I2C clock period can be checked from it.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from ledsim.base.errors import InputError, unknown
from ledsim.read.request import Request
from ledsim.read.tables import Row, Table
from ledsim.read.traffic.cells import Clock, choice
from ledsim.read.traffic.exports.i2c import I2cEvents, Shown, mend_addresses
from ledsim.read.traffic.exports.numbers import number_reader, shows_radix, time_reader
from ledsim.read.traffic.exports.reading import Reading
from ledsim.read.traffic.exports.spi import WRONG_IDLE_LEVEL, SpiEvents
from ledsim.read.traffic.records import Message, Traffic

_TYPES = {
    "i2c": ("start", "address", "data", "stop"),
    "spi": ("enable", "result", "disable", "error"),
}
_NEEDED = {"i2c": ("address", "read"), "spi": ("mosi",)}
_AMBIGUOUS = ("data", "error")  # serial and other analyzers have these too
_BUSES = {kind: bus for bus in _TYPES for kind in _TYPES[bus] if kind not in _AMBIGUOUS}
_TRUTH = {"true": True, "false": False, "1": True, "0": False}
_PERIOD_ERROR_NS = 125  # byte starts are sampled, and a period is a ninth of their distance


@dataclass
class _Survey:
    """What a first pass finds of an analyzer."""

    bus: str | None = None
    kinds: set[str] = field(default_factory=set)
    sample: str = ""
    """A cell that shows its radix."""


def read_data_table(table: Table, request: Request) -> Traffic:
    surveys = _survey(table)
    reading = Reading({survey.bus for survey in surveys.values() if survey.bus}, request)
    bus = str(reading.traffic.bus)
    if missing := [column for column in _NEEDED[bus] if column not in table.columns]:
        raise InputError(f"it has no {missing[0]} column; show that column and export again")
    analyzers = {
        name: _I2c(reading, name, survey, table) if bus == "i2c" else _Spi(reading, name, survey)
        for name, survey in surveys.items()
        if survey.bus == bus
    }
    clocks: defaultdict[str, Clock] = defaultdict(Clock)
    time_of = time_reader(table)

    def take(row: Row) -> None:
        name, kind = row["name"], row["type"].lower()
        if not kind or (name not in analyzers and not name):
            raise ValueError("the row has no analyzer name or no type")
        if name not in analyzers:
            time_of(row)  # refuses a line that is no analyzer's
            reading.leave_alone(name)
        elif kind in _TYPES[bus]:
            analyzers[name].take(kind, clocks[name].check(time_of(row)), row)
        else:
            raise unknown("row type", kind, _TYPES[bus])

    for _ in table.parse(take):
        pass
    for analyzer in analyzers.values():
        analyzer.events.finish()
    # Logic 2 writes 7 bits here, but other programs that write this layout may not.
    own, records = request.chip.buses.i2c_addresses, reading.traffic.records
    if not any(isinstance(record, Message) and record.address in own for record in records):
        mend_addresses(reading)
    return reading.finish()


def _survey(table: Table) -> dict[str, _Survey]:
    surveys: defaultdict[str, _Survey] = defaultdict(_Survey)
    for row in table.rows():
        survey, kind = surveys[row["name"]], row["type"].lower()
        survey.kinds.add(kind)
        if not survey.bus:
            survey.bus = _BUSES.get(kind, "i2c" if kind == "data" and row["ack"] else None)
        if not survey.sample:
            cells = (row[column] for column in ("address", "data", "mosi", "miso"))
            survey.sample = next(filter(shows_radix, cells), "")
    return surveys


class _I2c:
    def __init__(self, reading: Reading, name: str, survey: _Survey, table: Table) -> None:
        reading.traffic.resolution_ns = _PERIOD_ERROR_NS
        self.events = I2cEvents(reading, name, Shown("start" in survey.kinds, stops=True))
        self._reading = reading
        self._number = number_reader(survey.sample, reading.request.radix)
        self._has_acks = "ack" in table.columns

    def take(self, kind: str, time: int, row: Row) -> None:
        events, line = self.events, row.line
        if row["error"]:
            self._reading.doubt(time, line, "the analyzer marks the row with an error")
        if kind in ("start", "stop"):
            if row["address"] or row["data"]:
                raise ValueError(f"a {kind} row holds an address or data")
            (events.start if kind == "start" else events.stop)(time, line)
            return
        ack = choice(row["ack"], "ack value", _TRUTH) if row["ack"] else None
        if kind == "address":
            if row["data"]:
                raise ValueError("an address row holds data; export a row for each byte")
            reading = choice(row["read"], "read value", _TRUTH)
            events.address(time, line, self._number(row["address"], 0xFF), reading, ack)
        elif row["error"] and not events.has_address:
            return  # the analyzer calls an address that was cut short data
        else:
            events.data(time, line, self._number(row["data"], 0xFF), ack)
        if ack is None and self._has_acks and not row["error"]:
            events.lack_ack(time, line)


class _Spi:
    def __init__(self, reading: Reading, name: str, survey: _Survey) -> None:
        self.events = SpiEvents(reading, name)
        self._reading = reading
        self._number = number_reader(survey.sample, reading.request.radix)

    def take(self, kind: str, time: int, row: Row) -> None:
        if kind == "result":
            self.events.word(time, row.line, row["mosi"], row["miso"], self._number)
        elif kind == "error":
            self._reading.doubt(time, row.line, WRONG_IDLE_LEVEL)
        elif row["mosi"]:
            raise ValueError(f"a row of type {kind} holds data")
        else:
            (self.events.enable if kind == "enable" else self.events.disable)(time, row.line)
