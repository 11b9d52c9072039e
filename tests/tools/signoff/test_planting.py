"""Only a test's own assertion shows a behaviour."""

import pytest

from ledbench.simulators.runner import Job
from ledmodels.chips.registry import find_chip
from ledmodels.rig.rig import Wiring
from ledsignoff.behaviours import Behaviour, Unseen, read_faults
from ledsignoff.edits import Edit
from ledsignoff.planting import MarkedTest, Planter
from ledsignoff.results import SignoffError
from rtl.launch import call_test

ADDRESS = Behaviour("lp55281", "address", "I2C", "It answers at 4Ch.")
DEAF = Edit("lp55281.v", "[-7'h4C-]{+7'h4E+}")


async def asserts_the_ack(bench):
    await bench.i2c.start()
    acked = await bench.i2c.write_byte(0x4C << 1)
    await bench.i2c.stop()
    assert acked


async def leans_on_the_scoreboard(bench):
    await bench.i2c.start()
    await bench.i2c.write_byte(0x4C << 1)
    await bench.i2c.stop()


async def crashes_without_the_ack(bench):
    await bench.i2c.start()
    return 1 / await bench.i2c.write_byte(0x4C << 1)


async def always_fails(bench):
    assert bench.now < 0


def show(*functions, edit=DEAF, marked="address"):
    wiring = Wiring(find_chip("lp55281"), "i2c", 0, {})
    tests = []
    for function in functions:
        kwargs = {"path": __file__, "name": function.__name__, "arguments": {}}
        job = Job(wiring, call_test, kwargs, stop_on_mismatch=True, timeout_s=120)
        tests.append(MarkedTest(function.__name__, frozenset([marked]), job))
    return Planter(tests).show(ADDRESS, edit)


def test_an_assertion_shows_it():
    verdict = show(leans_on_the_scoreboard, asserts_the_ack)
    assert verdict.shown
    assert verdict.note.startswith("asserts_the_ack fails at test_planting.py:")
    assert verdict.note.endswith(": assert acked")


def test_the_scoreboard_and_a_crash_do_not():
    verdict = show(leans_on_the_scoreboard, crashes_without_the_ack)
    assert not verdict.shown
    assert "leans_on_the_scoreboard passes" in verdict.note
    assert "crashes_without_the_ack ends in an error: ZeroDivisionError" in verdict.note


def test_a_fault_that_does_not_build_shows_nothing():
    assert not show(asserts_the_ack, edit=Edit("lp55281.v", "7'h4C{+ (+}")).shown


def test_a_test_without_the_mark_is_not_asked():
    assert not show(asserts_the_ack, marked="another").shown


def test_a_test_that_fails_anyway_is_an_error():
    with pytest.raises(SignoffError, match="With no fault planted, always_fails fails"):
        show(always_fails)


def test_reading_faults(tmp_path):
    path = tmp_path / "faults.toml"
    path.write_text('["a.v"]\nduty = "[-1-]"\n[unseen]\nheat = "It has no sensor."\n')
    assert read_faults(path) == {"duty": Edit("a.v", "[-1-]"), "heat": Unseen("It has no sensor.")}


@pytest.mark.parametrize(
    "text", ["[a", 'x = "no file"', '[unseen]\nx = " "', '[a]\nx = "[-1-]"\n[b]\nx = "[-1-]"']
)
def test_a_bad_list_of_faults_is_named(tmp_path, text):
    (tmp_path / "faults.toml").write_text(text)
    with pytest.raises(SignoffError, match=r"faults\.toml: "):
        read_faults(tmp_path / "faults.toml")
