import pytest

MS = 1_000_000
SLOTS = [31, 63, 127, 255, 511, 1023, 2047, 4096]


def level_at(board, percent, hertz=2000):
    board.square("brc", hertz, percent / 100)
    board.wait(2 * MS)
    slots = board.slots()[0]
    board.wait(-board.model.now % 500_000)  # so that the next wave follows a whole period
    return SLOTS.index(slots) if slots else None


def awake(board, percent):
    board.square("brc", 2000, percent / 100)
    board.wait(31 * MS)
    return board


@pytest.mark.parametrize("hertz", [2000, 10_000])
def test_every_threshold_in_both_directions(board, hertz):
    awake(board, 0.5)
    for level, percent in enumerate([1, 20, 35, 48, 58, 68, 82, 97]):
        assert level_at(board, percent - 0.1, hertz) == (level - 1 if level else None)
        assert level_at(board, percent, hertz) == level
    for level, percent in reversed(list(enumerate([15, 28, 42, 52, 62, 75, 90]))):
        assert level_at(board, percent, hertz) == level + 1
        assert level_at(board, percent - 0.1, hertz) == level
    assert level_at(board, 0.5, hertz) == 0


def test_the_recommended_duties(board):
    awake(board, 10)
    rising = [level_at(board, percent) for percent in [10, 28, 40, 53, 63, 75, 88, 99]]
    falling = [level_at(board, percent) for percent in [85, 70, 58, 47, 32, 22, 10]]
    assert rising + falling == [0, 1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1, 0]
    assert board.rules == []


def test_on_after_30_ms_and_standby_15_ms_after_the_last_pulse(board):
    board.square("brc", 2000, 0.99)
    board.wait(40 * MS)
    board.pin("brc", 0)
    board.wait(20 * MS)
    standby = 40 * MS - 5000 + 15 * MS + 100
    assert board.changes("mode") == [(100, 2), (10 * MS + 100, 3), (30 * MS + 100, 4), (standby, 1)]
    assert board.pulses("led_on.B", 0) == [(30 * MS + 100 + 819_200, standby)]
    assert board.read(0x00) + board.read(0x06) == [0x10, 0x04]


@pytest.mark.parametrize(("lead_ns", "slots"), [(12_900, 1023), (12_800, 31)])
def test_the_level_changes_12_8_us_after_the_period(board, lead_ns, slots):
    board.origin = 30 * MS + 100
    awake(board, 10)
    board.pin("brc", 0)
    board.go_to(5, -102_400 - lead_ns - 100_000)
    board.square("brc", 10_000, 0.75)
    board.go_to(5)
    assert board.slots()[0] == slots


def test_held_high_is_full_brightness(board):
    board.pin("brc", 1)
    board.wait(31 * MS)
    assert board.slots() == [4096] * 3


@pytest.mark.parametrize("brc_off", [0x08, 0x10])
def test_either_brc_off_bit_ends_it_and_keeps_it_off(board, brc_off):
    awake(board, 50).write(0x04, brc_off)
    board.wait(5 * MS)
    assert board.changes("mode")[-1] == (31 * MS + 100, 1)


def test_it_ignores_the_modes_in_the_registers(board):
    board.write(0x00, 0xE0)
    board.write(0x06, 0x00)
    measurement = awake(board, 75).measure()
    assert measurement.outputs["G"].frequency_hz == pytest.approx(19531, rel=1e-3)
    assert board.slots() == [1023] * 3
    assert measurement.figures[0].value > 19


def test_a_high_brc_is_no_rise_after_a_reset(board):
    board.pin("brc", 1)
    board.wait(MS)
    board.pin("nrst", 0)
    board.wait(MS)
    board.pin("nrst", 1)
    board.wait(MS)
    assert board.output("mode") == 1
