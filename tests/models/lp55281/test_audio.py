import pytest

from ledmodels.audio import Recording, Tone

WINDOW = 32_768_000
SYNC, AGC, DC_510_HZ = 0x04, 0x08, 0x10


def level(board, source, windows=2):
    board.set("audio", source)
    board.wait(windows * WINDOW)
    return board.output("aled_code")


def synchronize(board, control=0):
    board.write(0x0D, SYNC | control)
    return board.start()


def test_the_register_drives_aled_only_in_normal_without_sync(board):
    board.write(0x0C, 0x80)
    assert board.output("aled_code") == 0
    board.start()
    assert board.measure().outputs["ALED"].mean_ma == pytest.approx(15 / 255 * 128)
    board.write(0x0D, SYNC)
    assert board.output("aled_code") == 0


@pytest.mark.parametrize(("speed", "samples"), list(enumerate([256, 512, 1024, 2048])))
def test_a_window_keeps_the_length_it_began_with(board, speed, samples):
    board.set("audio", Tone(1000, 0.005))
    start = synchronize(board, speed)
    board.wait(1)
    board.write(0x0D, SYNC | 3 - speed)
    board.wait(9 * WINDOW)
    assert board.pulses("aled_code", start)[0][0] == samples * 128_000


@pytest.mark.parametrize(("code", "db"), list(enumerate([0, -6, -12, -18, -24, -31, -37, -46])))
def test_half_of_full_scale_gives_half_the_current(board, code, db):
    synchronize(board, code << 5)
    assert level(board, Tone(1000, 0.005 / 10 ** (db / 20))) == pytest.approx(128, abs=5)


@pytest.mark.parametrize(("control", "corner_hz"), [(0, 80), (DC_510_HZ, 510)])
def test_the_dc_remover_s_corner_is_within_15_percent(board, control, corner_hz):
    synchronize(board, control)
    half_power = level(board, Tone(3500, 0.008)) / 2**0.5
    assert level(board, Tone(0.85 * corner_hz, 0.008)) < half_power
    assert level(board, Tone(1.15 * corner_hz, 0.008)) > half_power


@pytest.mark.parametrize(("left", "right", "expected"), [(50, 0, 50), (0, -51, 52), (50, -50, 0)])
def test_a_step_shows_the_floored_mean_and_then_fades(board, left, right, expected):
    synchronize(board)
    assert level(board, Recording(1, ([left], [right]), 0.010 / 256), 1) == expected
    board.wait(WINDOW)
    assert board.output("aled_code") == 0


@pytest.mark.parametrize(("code", "expected"), [(69, 0), (70, 140)])
def test_the_highest_threshold_is_2_7_mv(board, code, expected):
    board.write(0x0E, 15)
    synchronize(board)
    assert level(board, Recording(1, ([code], [code]), 0.010 / 256), 1) == expected


def test_the_agc_moves_one_step_a_window(board):
    synchronize(board, AGC | 1 << 5)
    level(board, Tone(1000, 0.2), 8)
    level(board, None, 8)
    board.write(0x0D, SYNC | 6 << 5)
    board.wait(1)
    gains = [gain for _, gain in board.history["audio_gain"]]
    assert gains == [0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0, 6]


def test_the_result_does_not_depend_on_how_time_is_cut(new_board):
    whole, cut = new_board(), new_board()
    for board in (whole, cut):
        synchronize(board, AGC)
        board.set("audio", Tone(37, 0.1))
    whole.wait(6 * WINDOW)
    for _ in range(6 * 256):
        cut.wait(127_000)
        cut.wait(1_000)
    assert len(whole.history["aled_code"]) > 2
    assert whole.history == cut.history
