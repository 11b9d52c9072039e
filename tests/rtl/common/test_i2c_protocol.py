import pytest

from ledmodels.rig.rig import NackError
from rtl.common.chips import bits_of, clock, every_chip, facts, round_trip, send

pytestmark = every_chip


@pytest.mark.parametrize("address_pin", [0, 1])
@pytest.mark.checks("i2c-address")
async def test_only_the_own_address_is_acked(bench, address_pin):
    acked = []
    for address in range(128):
        if await send(bench, address << 1) == [True]:
            acked.append(address)
    await bench.i2c.stop()
    assert acked == [facts(bench).addresses[address_pin]]
    await round_trip(bench, 0x55, 0xAA)


@pytest.mark.checks("i2c-bytes", "i2c-ack")
async def test_a_write_and_a_read_bit_by_bit(bench):
    address, scratch = facts(bench).addresses[0] << 1, facts(bench).scratch
    top_first = [1, 1, 0, 1, 0, 0, 1, 0]  # D2h
    trace = await bench.record()
    await bench.i2c.start()
    await clock(bench, [*bits_of(address, scratch), *top_first, 1, *bits_of(0xD2)])
    await bench.i2c.stop()
    await bench.sync()
    clocks = list(enumerate(trace.pulses("scl"), 1))
    held_low = [
        [number for number, high in clocks if pull.rise < high.fall and high.rise < pull.fall]
        for pull in trace.pulses("sda_oe")
    ]
    assert held_low == [[9], [18], [27], [36]]
    for pull, (_, high) in zip(trace.pulses("sda_oe"), clocks[8::9], strict=True):
        assert pull.rise < high.rise < high.fall < pull.fall

    await bench.write(scratch)
    assert await send(bench, address | 1) == [True]
    assert await clock(bench, [1] * 9) == [*top_first, 1]
    await bench.i2c.stop()
    assert await bench.read(scratch, 2) == [0xD2, 0xD2]


@pytest.mark.checks("i2c-write", "i2c-read")
async def test_single_writes_and_reads(bench):
    stored = dict(enumerate((0x1E, 0xB4, 0x69), facts(bench).scratch))
    for register, byte in stored.items():
        await bench.write(register, byte)
    for register, byte in stored.items():
        assert await bench.read(register) == [byte]
    await bench.write(facts(bench).scratch + 1)
    assert await bench.read_on(1) == [0xB4], "the pointer survives STOP"


@pytest.mark.checks("i2c-write-burst", "i2c-read-burst")
async def test_bursts(bench):
    scratch = facts(bench).scratch
    await bench.write(scratch, 0x11, 0x22, 0x33)
    assert [await bench.read(scratch + index) for index in range(3)] == [[0x11], [0x22], [0x33]]
    await bench.write(scratch)
    assert await bench.read_on(2) == [0x11, 0x22]
    assert await bench.read_on(2) == [0x22, 0x33], "a NACK does not advance the pointer"
    await bench.write(scratch, 0x44)
    assert await bench.read_on(1) == [0x22], "a write advances it"

    first = await bench.read(0x00)
    assert await bench.read(0xFE, 3) == [0x00, 0x00, *first], "it wraps"


@pytest.mark.checks("i2c-nack")
async def test_a_read_ends_at_the_nack(bench):
    """The registers hold zeros, so a chip that went on would pull SDA low."""
    await bench.write(facts(bench).scratch, 0x00, 0x00, 0x00)
    for count in (1, 2):
        await bench.write(facts(bench).scratch)
        assert await send(bench, facts(bench).addresses[0] << 1 | 1) == [True]
        for left in range(count, 0, -1):
            assert await bench.i2c.read_byte(ack=left > 1) == 0x00
        assert await clock(bench, [1] * 9) == [1] * 9
        await bench.i2c.stop()


@pytest.mark.checks("i2c-start")
async def test_a_write_that_lacks_its_start_is_ignored(bench):
    """SDA falls under a low SCL for its first bit, after a reset and after a STOP."""
    scratch = facts(bench).scratch
    for _ in range(2):
        levels = bits_of(facts(bench).addresses[0] << 1, scratch, 0x55)
        assert await clock(bench, levels) == levels, "nothing is ACKed"
        await bench.i2c.stop()
        assert await bench.read(scratch) == [facts(bench).scratch_default]


@pytest.mark.checks("i2c-repeated-start")
async def test_a_repeated_start_opens_a_transfer_after_any_byte(bench):
    address, scratch = facts(bench).addresses[0] << 1, facts(bench).scratch
    openings = ([address], [address, scratch], [address, scratch, 0], [address | 1, 0xFF], [0xFC])
    for byte, opening in enumerate(openings, 0x51):
        await send(bench, *opening)
        assert await send(bench, 0x7E << 1) == [False], "the address is compared anew"
        await send(bench, *opening)
        assert await send(bench, address, scratch, byte) == [True] * 3
        await bench.i2c.stop()
        assert await bench.read(scratch) == [byte]


async def test_unmapped_registers_ignore_writes(bench):
    before = await bench.read(0x00, 256)
    for address in (0x14, 0x3F, 0x61, 0x7F, 0x80, 0x8B, 0x90, 0x91, 0xA0, 0xD1, 0xE0, 0xFF):
        await bench.write(address, 0xFF)
        assert before[address] == 0x00
    assert await bench.read(0x00, 256) == before


@pytest.mark.checks("i2c-others")
async def test_traffic_for_another_target_is_left_alone(bench):
    own, scratch = facts(bench).addresses[0] << 1, facts(bench).scratch
    await bench.write(scratch, 0x11, 0x22, 0x33)
    await bench.write(scratch)
    assert await send(bench, 0x7E << 1, own, scratch, 0x55) == [False] * 4
    assert await send(bench, 0x00, scratch, 0x55) == [False] * 3, "the general call"
    await bench.i2c.stop()
    assert await bench.read_on(3) == [0x11, 0x22, 0x33], "the pointer and the registers stay"


@pytest.mark.bench(peer=True)
@pytest.mark.checks("i2c-others", "i2c-address")
async def test_two_chips_on_one_bus(bench):
    scratch = facts(bench).scratch
    bench.peer.i2c = bench.i2c
    await bench.write(scratch, 0x55, 0x01)
    await bench.peer.write(scratch, 0xAA, 0x02)
    assert await bench.read(scratch, 2) == [0x55, 0x01]
    assert await bench.peer.read(scratch, 2) == [0xAA, 0x02]

    await bench.set_pin(facts(bench).reset_pin, 0)
    with pytest.raises(NackError):
        await bench.read(scratch)
    assert await bench.peer.read(scratch) == [0xAA]
