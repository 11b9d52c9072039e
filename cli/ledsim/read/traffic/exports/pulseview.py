"""Annotations of sigrok's I2C and SPI decoders: PulseView's export, and sigrok-cli's output.

    1005-1085 I²C: Address/data: Address write: 4C

Without a sample rate, times assume a clock of 100 kHz on I2C and 1 MHz on SPI, which draws
`lost-traffic` beyond 10 ms. Without sample numbers, transfers play back to back.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import chain, islice
from statistics import median_low

from ledmodels.base.units import MS, S
from ledsim.base.errors import InputError
from ledsim.base.files import numbered_lines
from ledsim.base.progress import note
from ledsim.base.quantities import format_frequency
from ledsim.read.request import Request
from ledsim.read.traffic.exports.i2c import mend_addresses
from ledsim.read.traffic.exports.reading import Reading
from ledsim.read.traffic.exports.sigrok.annotations import Annotation, Annotations, Line, parse_line
from ledsim.read.traffic.exports.sigrok.i2c import I2C
from ledsim.read.traffic.exports.sigrok.spi import SPI
from ledsim.read.traffic.records import Traffic

_DECODERS = {"i2c": I2C, "spi": SPI}
_HARMLESS = re.compile(r"\s*(?:$|#|//|```|[-=.]+\s*$)|.*\bsigrok-cli\s")
_CANDIDATE = re.compile(r'(?im)^[ \t"]*(?:[0-9]+-[0-9]+[ \t"]+)?(?:i\S{0,3}c|spi)[-0-9"]*:.{0,400}')
_SHORT_RECORDING_NS = 10 * MS
_LINES_TO_RECOGNISE = 200
_WORDS_TO_MEASURE = 1000


def recognises(head: str) -> bool:
    lines = (parse_line(found[0]) for found in _CANDIDATE.finditer(head))
    return any(
        line and line.bus and _is_annotation(line, line.bus)
        for line in islice(lines, _LINES_TO_RECOGNISE)
    )


def _is_annotation(line: Line, bus: str) -> bool:
    """A log may say "spi: 1" too, but has no sample numbers, instance or row."""
    is_marked = line.start is not None or "-" in line.decoder or ":" in line.text
    return is_marked and _DECODERS[bus].parse(line.text) is not None


def read_annotations(text: str, request: Request) -> Traffic:
    buses = {line.bus for found in _CANDIDATE.finditer(text) if (line := parse_line(found[0]))}
    reading = Reading({bus for bus in buses if bus}, request)
    bus = str(reading.traffic.bus)
    decoders, has_samples = _gather(text, reading, bus)
    time_of = _time_scale(decoders, reading, bus) if has_samples else None
    for name, annotations in decoders.items():
        if number := annotations.misplaced_line:
            reading.doubt(0, number, "the line is out of order; it is played by its sample number")
        _DECODERS[bus].add_traffic(annotations, name, time_of, reading)
    mend_addresses(reading)
    return reading.finish()


def _gather(text: str, reading: Reading, bus: str) -> tuple[dict[str, Annotations], bool]:
    """The bus's annotations by decoder, and whether they have sample numbers."""
    decoders: defaultdict[str, Annotations] = defaultdict(Annotations)
    has_samples: bool | None = None
    parse = _DECODERS[bus].parse
    for number, content in numbered_lines(text):
        line = parse_line(content)
        if line is None:
            if not _HARMLESS.match(content):
                reading.doubt(0, number, "the line is not an annotation, and is not played")
        elif line.start is not None and line.start > (line.end or 0):
            raise InputError("the annotation ends before it starts", line=number)
        elif line.bus != bus:
            reading.leave_alone(line.decoder)
        elif (parsed := parse(line.text)) is None:
            reading.doubt(0, number, "the annotation is a warning or unknown, and is not played")
        elif parsed[0] != "bit":
            if has_samples is (line.start is None):
                raise InputError("only some of the lines have sample numbers", line=number)
            has_samples = line.start is not None
            annotation = Annotation(line.start or 0, line.end or 0, number, *parsed)
            decoders[line.decoder].append(annotation)
    if not decoders:
        raise InputError(f"it holds no bytes; export {_DECODERS[bus].what_to_export}")
    return decoders, bool(has_samples)


def _time_scale(
    decoders: dict[str, Annotations], reading: Reading, bus: str
) -> Callable[[int], int]:
    """From sample numbers to times. The file does not hold its sample rate."""
    rate_hz = reading.request.sample_rate_hz
    if rate_hz is None:
        rate_hz = _guess_rate(decoders, reading, bus)
    sample_ns = S / rate_hz

    def time_of(sample: int) -> int:
        if (time := round(sample * sample_ns)) >> 62:
            raise InputError("its sample numbers are too high for its rate; check --sample-rate")
        return time

    return time_of


def _guess_rate(decoders: dict[str, Annotations], reading: Reading, bus: str) -> float:
    clock_hz = _DECODERS[bus].usual_clock_hz
    widths = filter(None, chain(*map(_DECODERS[bus].samples_a_bit, decoders.values())))
    rate_hz = clock_hz * median_low([*islice(widths, _WORDS_TO_MEASURE)] or [10])
    text = f"the file has no sample rate, so its times assume a {format_frequency(clock_hz)} clock"
    spans = [annotations.span for annotations in decoders.values()]
    if max(end for _, end, _ in spans) - min(spans)[0] > rate_hz * _SHORT_RECORDING_NS / S:
        reading.doubt(0, min(spans)[2], f"{text}; give --sample-rate")
    else:
        note(f"{text}; give --sample-rate")
    return rate_hz
