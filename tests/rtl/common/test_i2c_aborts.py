"""A transfer cut off after any bit leaves SDA free, no partial byte, and a working target."""

import pytest

from rtl.common.chips import bits_of, clock, every_chip, facts, pulse_reset, round_trip, send

pytestmark = every_chip


async def abort(bench, how):
    await {"stop": bench.i2c.stop, "start": bench.i2c.start, "reset": lambda: pulse_reset(bench)}[
        how
    ]()
    if how == "stop" and bench.i2c.sda:  # a chip that holds SDA low has kept the STOP off the bus
        assert await clock(bench, [1] * 9) == [1] * 9, "the rest of the byte gets no answer"
    await bench.i2c.recover()
    assert bench.dut.sda.value == 1


@pytest.mark.parametrize("how", ["stop", "start", "reset"])
@pytest.mark.checks("i2c-abort")
async def test_abort_after_each_bit(bench, how):
    address, scratch = facts(bench).addresses[0] << 1, facts(bench).scratch

    write = bits_of(address, scratch, 0x5A)
    for count in range(1, len(write) + 1):
        await bench.write(scratch, 0x0F)
        await bench.i2c.start()
        await clock(bench, write[:count])
        whole_byte = count >= 26
        await abort(bench, how)
        expected = facts(bench).scratch_default if how == "reset" else 0x5A if whole_byte else 0x0F
        assert await bench.read(scratch) == [expected], f"after {count} bits"

    read = bits_of(address | 1, 0xFF)
    for count in range(1, len(read) + 1):
        await bench.write(scratch, 0x00)
        assert await send(bench, address, scratch) == [True, True]
        await bench.i2c.start()
        await clock(bench, read[:count])
        await abort(bench, how)
        await round_trip(bench, 0xA5)
