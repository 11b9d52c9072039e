"""Tells Saleae's CSV exports apart by their columns.

Numbers may be hexadecimal, decimal, binary or ASCII, SPI words have 8 or 16 bits, and addresses 7
or 8. Error rows, repeated rows, skipped packet IDs and a missing START, STOP or ACK draw
`lost-traffic`. Data without an address, and rows out of time order, are refused.
"""

import re
from itertools import islice

from ledsim.base.errors import InputError
from ledsim.base.files import numbered_lines
from ledsim.read.marks import holds_bytes
from ledsim.read.request import Request
from ledsim.read.tables import Table, find_table, split_row
from ledsim.read.traffic.exports.saleae_decoded import read_decoded
from ledsim.read.traffic.exports.saleae_packets import read_packets
from ledsim.read.traffic.exports.saleae_table import read_data_table
from ledsim.read.traffic.records import Traffic

_COLUMNS = {
    "name": "(analyzer)?name",
    "type": "type",
    "time": "(start)?time",
    "packet": "packetid",
    "address": "address",
    "data": "data",
    "read": "read",
    "direction": "readwrite",
    "ack": "ack(nac?k)?",
    "error": "error",
    "mosi": "mosi",
    "miso": "miso",
    "result": "decodedprotocolresult",
}
_LAYOUTS = (
    {"name", "type", "time"},
    {"type", "time", "address", "read", "data"},
    {"type", "time", "mosi"},
    {"time", "name", "result"},
    {"time", "packet", "mosi"},
    {"time", "packet", "address", "data", "direction"},
    {"time", "address", "data", "direction", "ack"},
)
_TIME = re.compile(r"-?[0-9][-+0-9.,:TZeE]*")


def find_export(text: str) -> Table | None:
    return find_table(text, _COLUMNS, lambda found: any(needed <= found for needed in _LAYOUTS))


def recognises(head: str) -> bool:
    return find_export(head) is not None


def read_saleae(text: str, request: Request) -> Traffic:
    table = find_export(text)
    if table is None:
        raise InputError("it has no header row of a Saleae I2C or SPI export")
    _refuse_rows_above(table)
    if "result" in table.columns:
        return read_decoded(table, request)
    return (read_data_table if "type" in table.columns else read_packets)(table, request)


def _refuse_rows_above(table: Table) -> None:
    """A title may stand above the header, but no traffic."""
    place = table.columns["time"][0]
    for number, line in islice(numbered_lines(table.text), table.header_line - 1):
        cells = split_row(line, table.delimiter)
        is_row = sum(map(bool, cells)) > 2 and len(cells) > place and _TIME.fullmatch(cells[place])
        if is_row or (holds_bytes(line) and not line.startswith(("#", "//"))):
            raise InputError("this row is above the header; move the header up", line=number)
