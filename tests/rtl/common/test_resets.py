import pytest

from ledmodels.base.units import US
from rtl.common.chips import FACTS, bits_of, clock, every_chip, facts, pulse_reset, round_trip, send

RESET, STANDBY = 0, 1


@pytest.mark.parametrize(
    ("chip", "bus"),
    [(chip, "i2c") for chip in FACTS] + [(chip, "spi") for chip in FACTS if FACTS[chip].spi_limits],
)
@pytest.mark.checks("reset-pin", "power-on-reset")
async def test_resets_clear_registers_and_the_next_transfer_is_served(bench, bus):
    scratch, default = facts(bench).scratch, facts(bench).scratch_default

    async def dip_supply(volts):
        await bench.set("vin", volts)
        await bench.wait(5 * US)
        mode = bench.outputs["mode"]
        await bench.set("vin", 3.6)
        await bench.wait(2 * US)
        return mode

    for phase_ns in (0, 33, 67):
        await round_trip(bench, 0x5A, 0x5A)
        await pulse_reset(bench, 10 * US + phase_ns)
        await bench.write(scratch + 1, 0x3C)
        assert await bench.read(scratch, 2) == [default, 0x3C]

    assert await dip_supply(1.5) == STANDBY
    assert await bench.read(scratch, 2) == [default, 0x3C]
    assert await dip_supply(1.49) == RESET
    await bench.write(scratch, 0xC3)
    assert await bench.read(scratch, 2) == [0xC3, default]


@every_chip
async def test_the_i2c_pointer_is_00h_after_each_reset(bench):
    defaults = list(facts(bench).first_defaults)
    assert await bench.read_on(len(defaults)) == defaults, "from cold"
    for pin in (facts(bench).reset_pin, "por_n"):
        await bench.write(0xFF)
        await bench.set_pin(pin, 0)
        await bench.wait(10 * US)
        await bench.set_pin(pin, 1)
        await bench.wait(2 * US)
        assert await bench.read_on(len(defaults)) == defaults, pin


@every_chip
@pytest.mark.parametrize("clk_hz", [10_000_000, 12_000_000, 50_000_000])
async def test_pulses_too_short_for_any_clock_still_reset(bench, rng):
    """The scoreboard follows each, also where one comes before the last has been served."""
    for pin in (facts(bench).reset_pin, "por_n") * 4:
        await bench.write(facts(bench).scratch, 0x5A)
        for _ in range(rng.randrange(1, 6)):
            await bench.set_pin(pin, 0)
            await bench.wait(rng.choice((1, rng.randrange(1, 400))))
            await bench.set_pin(pin, 1)
            await bench.wait(rng.randrange(1, 700))
        await bench.wait(2 * US)
        assert await bench.read(facts(bench).scratch) == [facts(bench).scratch_default]


@pytest.mark.bench(chip="lm2755", clk_hz=12_000_000)
async def test_power_returns_at_every_phase_of_the_time_base(bench):
    """Its phase starts anew, and the scoreboard's grid must follow without losing SYNC's edges."""
    await bench.set_square("sync", 777_777)
    for phase in range(6):
        await bench.write(0xA9, 24)
        await bench.write(0x10, 0xC1)
        await bench.wait(70 * US)
        trace = await bench.record()
        await bench.set_pin("por_n", 0)
        await bench.wait(US + 83 * phase)
        await bench.set_pin("por_n", 1)
        await bench.wait(2 * US)
        await bench.sync()
        assert trace.values("mode")[1:] == [RESET, STANDBY]


@every_chip
@pytest.mark.checks("reset-pin")
async def test_a_chip_in_reset_acks_nothing(bench):
    await bench.set_pin(facts(bench).reset_pin, 0)
    await bench.wait(US)
    trace = await bench.record()
    assert await send(bench, facts(bench).addresses[0] << 1, facts(bench).scratch) == [False] * 2
    await bench.i2c.stop()
    await bench.sync()
    assert trace.values("mode") == [RESET]


@every_chip
@pytest.mark.checks("i2c-start")
async def test_reset_ends_inside_another_targets_transfer(bench):
    """From the release on, the bits spell a write to this chip that lacks only its START."""
    scratch = facts(bench).scratch
    lookalike = bits_of(facts(bench).addresses[0] << 1, scratch, 0x55)
    for pin in ("por_n", facts(bench).reset_pin):
        for scl_high in (False, True):
            await bench.set_pin(pin, 0)
            await bench.i2c.start()
            await bench.i2c.bit(0)
            trace = await bench.record()
            if scl_high:
                await bench.wait(US)
                bench.dut.scl.value = 1
            await bench.wait(2 * US)
            await bench.set_pin(pin, 1)
            await bench.wait(3 * US)
            await clock(bench, lookalike)
            await bench.i2c.stop()
            await bench.sync()
            assert trace.values("sda_oe") == [0]
            assert await bench.read(scratch) == [facts(bench).scratch_default]
