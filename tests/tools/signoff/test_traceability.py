import os
import subprocess
import sys

import pytest

from ledsignoff.behaviours import Behaviour, Unseen, read_behaviours
from ledsignoff.edits import Edit
from ledsignoff.results import SIGNOFF, SignoffError
from ledsignoff.traceability import Claim, faults, unplantable

DUTY = Behaviour("lp5520", "duty", "PWM", "It is lit.")
CURRENT = Behaviour("lp5520", "current", "Sinks", "It flows.", analog=True)


def test_every_behaviour_has_a_test_and_every_id_is_known():
    """In a process of its own, so that it sees every test whatever this run has selected."""
    run = subprocess.run(
        [sys.executable, "-m", "ledsignoff.traceability"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(SIGNOFF), *sys.path])},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert run.returncode == 0, run.stdout + run.stderr


def claim(name, chip="lp5520", on_rtl=True):
    return Claim(chip, name, "test_it", on_rtl)


def test_a_model_test_is_enough_only_for_the_analog_side():
    claims = [claim("duty", on_rtl=False), claim("current", on_rtl=False)]
    assert faults([DUTY, CURRENT], claims) == ["lp5520: no test checks duty (PWM): It is lit."]
    assert faults([DUTY, CURRENT], [*claims, claim("duty")]) == []


def test_an_id_belongs_to_its_chip():
    assert faults([DUTY], [claim("duty", chip="lm2755")]) == [
        "lp5520: no test checks duty (PWM): It is lit.",
        "test_it: duty is not a behaviour of lm2755",
    ]


def test_an_id_may_stand_only_once():
    assert faults([DUTY, DUTY], [claim("duty")]) == ["lp5520: duty is listed twice"]


@pytest.mark.parametrize(
    ("named", "complaints"),
    [
        ({"duty": Edit("lp5520_pulse.v", "[-endmodule-]")}, []),
        ({"duty": Unseen("Why.")}, []),
        ({}, ["no fault for duty"]),
        ({"duty": Edit("lp5520_pulse.v", "[-no such text-]")}, ["does not fit the RTL"]),
        ({"duty": Unseen("Why."), "dutty": Unseen("Why.")}, ["dutty is not a behaviour"]),
    ],
)
def test_each_behaviour_of_the_rtl_names_a_fault_that_fits(named, complaints):
    found = unplantable([DUTY, CURRENT], {("lp5520", name): named[name] for name in named})
    assert all(part in line for part, line in zip(complaints, found, strict=True))


@pytest.mark.parametrize(
    "text", ["[a", 'x = "no section"', "[a]\nx = {}", '[a]\nx = {says = "", bus = "can"}']
)
def test_a_bad_list_is_named(tmp_path, text):
    (tmp_path / "list.toml").write_text(text)
    with pytest.raises(SignoffError, match=r"list\.toml: "):
        list(read_behaviours(tmp_path / "list.toml", "lp5520"))
