"""Names from the LP5520 datasheet, the way into NORMAL, and measuring by frames."""

from ledmodels.base.units import MS, US

RESET, STANDBY, STARTUP, BOOST_STARTUP, NORMAL = range(5)
FRAME_NS = 819_200
SLOT_NS = 200
CUE_NS = FRAME_NS - 102_400
"""How far into a frame the next one's settings are taken."""
DEFAULTS = [0x10, 0x55, 0x55, 0x55, 0x00, 0x00, 0x04, 0, 0x00, 0x00, 0x80, 0x80, 0x80, 0x80]
ERASE, PROG, READ = 0x40, 0x20, 0x10
LED_ON = [f"led_on.{led}" for led in "RGB"]


class Frames:
    """The frames that follow a start of NORMAL, as the `led_on` port shows them."""

    def __init__(self, bench, trace):
        self._bench = bench
        self.origin = trace.times("mode", NORMAL)[-1] + 100  # `led_on` is registered once more

    async def reach(self, offset_ns=0):
        """Waits until a frame is this far along."""
        await self._bench.wait((self.origin + offset_ns - self._bench.now) % FRAME_NS)

    async def spans(self):
        """Each output's pulses in the next frame, in ns from its start. Returns as it ends."""
        await self.reach(-50)
        start = self._bench.now + 50
        trace = await self._bench.capture(FRAME_NS)
        return [spans_of(trace, name, start, start + FRAME_NS) for name in LED_ON]

    async def slots(self):
        return [slots_in(spans) for spans in await self.spans()]

    async def settled_slots(self):
        """Those of the first frame that is prepared after now."""
        await self.reach(CUE_NS + US)
        return await self.slots()


def spans_of(trace, name, start, end):
    """When a signal was high between two times, counted from the first."""
    rises = [start] * trace.initial[name] + trace.times(name, 1)
    pulses = zip(rises, [*trace.times(name, 0), end], strict=False)
    clipped = [(max(rise, start) - start, min(fall, end) - start) for rise, fall in pulses]
    return [(rise, fall) for rise, fall in clipped if rise < fall]


def slots_in(spans):
    """A frame's duty. The top one, 4095, stands for all 4096 slots."""
    slots = sum(fall - rise for rise, fall in spans) / SLOT_NS
    assert slots != 4095
    return min(slots, 4095)


def codes(bench):
    return [bench.outputs[f"led_code.{led}"] for led in "RGB"]


async def start(bench, rgb_control, bri=7, control=0x01):
    """Without the boost the LEDs hang on the battery, which is set high enough for them."""
    if not control & 0x02:
        await bench.set("vin", 5.0)
    await bench.write(0x00, rgb_control)
    await bench.write(0x04, 0x08 | bri)
    trace = await bench.record()
    await bench.write(0x06, control)
    await bench.wait((30 if control & 0x02 else 10) * MS + 2 * US)
    await bench.sync()
    return Frames(bench, trace)


async def write_sram(bench, image):
    for page in range(4):
        await bench.write(0x0D, page)
        await bench.write(0x40, *image[32 * page : 32 * page + 32])


async def read_sram(bench):
    image = []
    for page in range(4):
        await bench.write(0x0D, page)
        image += await bench.read(0x40, 32)
    return bytes(image)


async def ready(bench):
    return (await bench.read(0x0D))[0] >> 7


async def load_sram(bench):
    await bench.write(0x0D, READ)
    await bench.write(0x0D, 0x00)
    await bench.wait(21 * US)


def flat_image(duties, currents=(0x55, 0x55, 0x55)):
    """The same three duties at every temperature, laid out as in the datasheet's memory map."""
    image = bytearray(128)
    for colour, duty in enumerate(duties):
        image[10 * colour : 10 * colour + 10] = [duty & 0xFF] * 10
        image[0x7B - 5 * colour : 0x80 - 5 * colour] = [(duty >> 8) * 0x11] * 5
    image[0x5F:0x62] = currents
    return bytes(image)


def with_sensor(image, lm20k, lm20b, shf=0):
    changed = bytearray(image)
    changed[0x1E], changed[0x1F], changed[0x5E] = lm20k & 0xFF, lm20b & 0xFF, shf
    changed[0x70] = lm20b >> 8 << 4 | lm20k >> 8
    return bytes(changed)


def thermometer_image(red, blue, shf=0):
    """Green's duty is 16 for each °C above -40. Code 2000 is 0 °C, and 32 fewer are 1 °C more."""
    image = bytearray(flat_image((red, 0, blue)))
    image[0x4A:0x54] = [16] * 10
    image[0x76:0x7B] = 0x98, 0x76, 0x54, 0x32, 0x10
    return with_sensor(image, 2048, 2000, shf)


def celsius_shown(slots):
    """By a `thermometer_image`."""
    return slots[1] / 16 - 40


async def pulse_pin(bench, name, level, width_ns):
    await bench.set_pin(name, level)
    await bench.wait(width_ns)
    await bench.set_pin(name, 1 - level)


async def power_cycle(bench):
    await bench.set("vin", 0.0)
    await bench.wait(10 * US)
    await bench.set("vin", 3.6)
    await bench.wait(2 * US)
