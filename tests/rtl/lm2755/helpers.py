"""Names from the LM2755 datasheet, and reading levels back from the pins."""

from itertools import groupby

from ledmodels.base.units import US

LEDS = ("D1", "D2", "D3")
BASES = {"D1": 0xA0, "D2": 0xB0, "D3": 0xC0}
RESET, STANDBY, STARTUP, NORMAL, THERMAL_SHUTDOWN = range(5)
PERIOD_NS = 50 * US
DUTIES = [0, *(0.9 ** (31 - level) for level in range(1, 32))]

_WRITE_TO_PIN_NS = 66_200
"""From a write's START to the first change of `led_on` that it can cause, with clk at 10 MHz."""


async def program(bench, led, low, high, delay=0, rise=0, on=0, fall=0, off=0):
    await bench.write(BASES[led] + 8, low, high)
    await bench.write(BASES[led] + 1, delay, off, on, fall, rise)


async def start(bench, general):
    """From standby. Returns a trace, and when the first period on the internal clock shows."""
    trace = await bench.record()
    await bench.write(0x10, general)
    await bench.sync()
    return trace, trace.times("mode", STARTUP)[0] + 100 + (0 if general & 0x80 else 300 * US)


async def wait_until(bench, time_ns):
    assert time_ns >= bench.now
    await bench.wait(time_ns - bench.now)
    await bench.sync()


async def write_at(bench, time_ns, register, byte):
    """The write is just in time for a period that shows on the pins at `time_ns`."""
    await wait_until(bench, time_ns - _WRITE_TO_PIN_NS)
    await bench.write(register, byte)


def lit_times(trace, led, origin, periods, period_ns=PERIOD_NS):
    """How long the output was lit in each period. Asserts that every pulse starts its period."""
    signal, end = f"led_on.{led}", origin + periods * period_ns
    rises = [origin] * trace.initial[signal] + trace.times(signal, 1)
    lit = [0] * periods
    for rise, fall in zip(rises, [*trace.times(signal, 0), end], strict=False):
        assert rise < origin or (rise - origin) % period_ns == 0
        for begin in range(max(rise, origin), min(fall, end), period_ns):
            lit[(begin - origin) // period_ns] = min(period_ns, fall - begin)
    return lit


async def steps(bench, trace, led, origin, duration_ns, period_ns=PERIOD_NS):
    """Runs on if need be. Returns each level in turn, with how long it lasted."""
    await wait_until(bench, max(bench.now, origin + duration_ns + US))
    levels = [
        min(range(32), key=lambda level: abs(DUTIES[level] * period_ns - lit))
        for lit in lit_times(trace, led, origin, duration_ns // period_ns, period_ns)
    ]
    return [(level, len(list(run)) * period_ns) for level, run in groupby(levels)]


async def assert_steps(bench, trace, led, origin, expected, period_ns=PERIOD_NS):
    """`expected` is levels and their times. Neighbours of one level look like one step."""
    merged = [
        (level, sum(time for _, time in run))
        for level, run in groupby((step for step in expected if step[1]), key=lambda step: step[0])
    ]
    duration_ns = sum(time for _, time in merged)
    assert await steps(bench, trace, led, origin, duration_ns, period_ns) == merged, led


def in_us(*steps):
    return [(level, time * US) for level, time in steps]


def trapezoid(low, high, delay, rise, on, fall, off, period_ns=PERIOD_NS):
    """The first cycle and the next one's first period. Times are of whole phases, in ns."""
    up, down = range(low + 1, high + 1), range(high - 1, low - 1, -1)
    return [
        (low, delay),
        *((level, rise // len(up)) for level in up),
        (high, on),
        *((level, fall // len(down)) for level in down),
        (low, off),
        (min(low + 1, high), period_ns),
    ]
