from lamp import Lamp
from pytest import approx

from ledbench import run_on_rtl
from ledmodels import Board


def shows_orange(chip):
    lamp = Lamp()
    lamp.colour(63, 21, 0)
    lamp.on()
    leds = chip.measure(0.001008)  # ten PWM periods
    assert leds["R1"].mean_ma == approx(15)
    assert leds["G1"].duty == approx(21 / 63)
    assert chip.warnings == []
    lamp.close()
    assert chip.mode == "STANDBY"


def test_on_the_model():
    with Board() as board:
        shows_orange(board.add("lp55281"))


def test_on_the_rtl():
    run_on_rtl(shows_orange, "lp55281")
