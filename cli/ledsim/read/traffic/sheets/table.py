"""Tables of registers and values, as a spreadsheet saves them or as Markdown has them.

Numbers that are not played draw `lost-traffic`. Register maps and ambiguous tables are refused.
"""

import re
from collections.abc import Iterable, Iterator

from ledmodels.base.chip import Chip
from ledsim.base.errors import InputError, located, quote
from ledsim.base.program import MAX_TRANSFERS
from ledsim.base.progress import note
from ledsim.read.marks import names_a_tool
from ledsim.read.request import Request
from ledsim.read.traffic.records import LOST_TRAFFIC, Traffic
from ledsim.read.traffic.sheets import values
from ledsim.read.traffic.sheets.columns import check_named, describe
from ledsim.read.traffic.sheets.headings import read_heading
from ledsim.read.traffic.sheets.rows import Header, Row, could_be_traffic, first_header, read_rows
from ledsim.read.traffic.sheets.sheet import Sheet
from ledsim.read.traffic.sheets.transfers import is_register

_MOST_HEADERS = 16
_MOST_STRAYS = 1000
_CALLS_A_TOOL = re.compile(r"(?m)^[^#\n]{0,500}\bi2c(set|get|transfer|dump) +[-$0-9]")
_NO_TITLE = re.compile(r"(?i)#|\W*+(0x|[0-9]+\W*+$)")
_INSTRUCTION = re.compile(r"(?i)\W*+(wait|delay|pause|repeat|loop|go ?to|poll|toggle|.*nrst)\b")
_DEVICE = re.compile(
    r"(?i)\b(?:device|slave|target|i2c)\W{0,3}(?:addr\w*\W{1,3})?0x([0-9a-f]{2})\b"
)

_Sheets = dict[tuple[str, ...], Sheet]
"""By the titles of their columns, so that a repeated header continues its table."""


def recognises(head: str) -> bool:
    header = None if head.startswith("#!") else first_header(head)
    if header is None:
        return False
    *above, own = head.split("\n", header.line)[: header.line]
    if own.lstrip().startswith("#") and names_a_tool(head):
        return False
    return not _CALLS_A_TOOL.search("\n".join(above)) or header.is_markdown


def read_table(text: str, request: Request) -> Traffic:
    first = first_header(text, [column for _, column in request.columns])
    if first is None:
        raise InputError(
            "it has no header row with an address or register column and a data column; "
            "name them, as in --columns register=1,data=2"
        )
    traffic = Traffic(None)
    sheets = _survey(_rows(text, first, request), request, traffic)
    strays = 0
    for line, header, cells in _rows(text, first, request):
        if header:
            if sheet := sheets.get(header.titles):
                sheet.play(line, cells, traffic)
        elif _is_lost(cells[0], line > first.line, first, sheets, request.chip):
            if (strays := strays + 1) > _MOST_STRAYS:
                raise InputError(f"over {_MOST_STRAYS:,} rows are in no table", line=line)
            message = f"{quote(cells[0].strip())} is not a row of a table, and is not played"
            traffic.warn(LOST_TRAFFIC, 0, line, message)
    return traffic


def _rows(text: str, first: Header, request: Request) -> Iterator[Row]:
    """A title among the rows is no row, and a row has no more cells than its header."""
    for row in read_rows(text, first):
        line, header, cells = row
        if header is None:
            yield row
            continue
        filled = [cell for cell in cells if cell]
        if len(filled) == 1 and _is_title(filled[0], request):
            yield Row(line, None, filled)
        elif _has_extra_cells(header, cells):
            raise InputError("the row has more cells than the table has columns", line=line)
        elif filled:
            yield row


def _is_title(cell: str, request: Request) -> bool:
    return not (
        values.split_pause(cell)
        or values.is_time(cell)
        or values.direction_word(cell)
        or is_register(cell, request.chip)
        or could_be_traffic(cell)
        or _NO_TITLE.match(cell)
    )


def _has_extra_cells(header: Header, cells: list[str]) -> bool:
    """A comment does not count, nor do more words of a note at the end of the row."""
    last = header.titles[-1]
    is_note = read_heading(last).role == "ignore" or not any(header.titles)
    for cell in filter(None, cells[len(header.titles) :]):
        if cell.startswith(("#", "//")):
            break
        if not is_note or values.is_time(cell) or values.is_numbers(cell) or could_be_traffic(cell):
            return True
    return False


def _survey(rows: Iterable[Row], request: Request, traffic: Traffic) -> _Sheets:
    sheets: _Sheets = {}
    lines: dict[Sheet, int] = {}
    for count, (line, header, cells) in enumerate(row for row in rows if row.header):
        assert header
        if count == MAX_TRANSFERS:
            raise InputError(f"it passes the limit of {MAX_TRANSFERS:,} transfers", line=line)
        if header.titles not in sheets:
            with located(line=header.line):
                if len(sheets) == _MOST_HEADERS:
                    raise ValueError(f"it passes the limit of {_MOST_HEADERS} different headers")
                sheets[header.titles] = Sheet(header.titles, request, header.delimiter != ",")
            lines[sheets[header.titles]] = header.line
        sheets[header.titles].survey(cells)
    check_named(request.columns, [column for sheet in lines for column in sheet.columns])
    has_traffic = not all(sheet.is_map for sheet in lines)
    for titles, sheet in list(sheets.items()):
        if sheet.is_map and has_traffic:
            note(f"{request.name}:{lines[sheet]}: passed over a register map")
            del sheets[titles]
        else:
            with located(line=lines[sheet]):
                sheet.decide(traffic, lines[sheet])
            note(f"{request.name}:{lines[sheet]}: {describe(sheet.columns)}")
    return sheets


def _is_lost(line: str, is_below: bool, first: Header, sheets: _Sheets, chip: Chip) -> bool:
    own = chip.buses.i2c_addresses
    if (named := _DEVICE.search(line)) and not {int(named[1], 16) >> n for n in (0, 1)} & {*own}:
        return True  # the rows under such a title are for another device
    if could_be_traffic(line) or (is_below and not first.is_markdown and _INSTRUCTION.match(line)):
        return True
    return first.titles in sheets and sheets[first.titles].fits(first.split(line))
