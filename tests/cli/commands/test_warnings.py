"""Each kind of mistake, and the normal use nearest to it, on every chip and bus."""

import re
from pathlib import Path

import pytest

from cli.read import traffic_files as files
from cli.read.traffic_files import Access

WIRINGS = [(chip, bus) for chip in ("lp55281", "lp5520") for bus in ("i2c", "spi")]
WIRINGS += [("lm2755", "i2c")]
WORDS = {
    "lp55281": {
        "colour": "write 0x00 0x3F",
        "recolour": "write 0x00 0x15",
        "black": "write 0x00 0",
        "other_colour": "write 0x03 0x3F",
        "wake": "write 0x11 0x80",
        "on": "write 0x11 0x81",
        "off": "write 0x11 0x80",
        "sleep": "write 0x11 0",
        "pin": "nrst",
        "scratch": "0x00",
    },
    "lp5520": {
        "colour": "write 0x04 0x08; write 0x01 0x20",
        "recolour": "write 0x01 0x10",
        "black": "write 0x01 0",
        "other_colour": "write 0x02 0x20",
        "wake": "write 0x06 0x01",
        "on": "write 0x06 0x01; write 0x00 0x01",
        "off": "write 0x00 0",
        "sleep": "write 0x06 0",
        "pin": "nrst",
        "scratch": "0x05",
    },
    "lm2755": {
        "colour": "write 0xA9 31",
        "recolour": "write 0xA9 20",
        "black": "write 0xA9 0",
        "other_colour": "write 0xB9 31",
        "wake": "write 0x10 0",
        "on": "write 0x10 0x01",
        "off": "write 0x10 0",
        "sleep": "write 0x10 0",
        "pin": "hwen",
        "scratch": "0xA1",
    },
}
LOOK = "wait 11ms; measure 1ms"


def spelt(chip, text):
    return text.format(**WORDS[chip], look=LOOK).replace("; ", "\n")


@pytest.fixture(params=WIRINGS, ids="-".join)
def wiring(request):
    return request.param


@pytest.fixture
def on_each(play, wiring):
    chip, bus = wiring
    return lambda text, **keywords: play(spelt(chip, text), "--bus", bus, chip=chip, **keywords)


class TestDarkLeds:
    @pytest.mark.parametrize(
        "text",
        [
            "{colour}; {wake}; {look}; {on}; {look}",
            "{colour}; {look}; {on}; {look}",
            "{colour}; {other_colour}; {wake}; {look}; {on}",
            "{colour}; {other_colour}; {on}; {look}; {off}; {look}",
            "{colour}; {on}; {look}; {off}; {recolour}; {look}",
            "{colour}; {on}; {look}; {sleep}; {recolour}; {look}",
            "{colour}; {on}; {off}; {look}",
            "{colour}; {black}; {on}; {off}; {colour}; {look}",
        ],
    )
    def test_normal_use_draws_no_warning(self, on_each, text):
        assert on_each(text).rules == []

    @pytest.mark.parametrize(
        "text",
        [
            "{colour}; {wake}; {look}",
            "{colour}; {black}; {other_colour}; {on}; {look}",
            "{colour}; {on}; {look}; {off}; {other_colour}; {look}",
            "{colour}; {on}; {look}; set {pin} 0; wait 1ms; set {pin} 1; {colour}; {wake}; {look}",
        ],
    )
    def test_a_colour_that_is_never_enabled_while_all_is_dark(self, on_each, text):
        assert on_each(text).rules == ["left-disabled"]

    @pytest.mark.parametrize(
        ("first", "second", "rule"), [(1, 0x80, "left-disabled"), (0x80, 1, "left-in-standby")]
    )
    def test_a_write_to_the_enables_that_undoes_the_one_before(self, play, first, second, rule):
        assert play(f"write 0 0x3F\nwrite 0x11 {first}\nwrite 0x11 {second}").rules == [rule]


class TestFlashInStartUp:
    @pytest.mark.parametrize("end", ["{off}", "{black}", "{sleep}", "set {pin} 0", "set vin 0V"])
    def test_however_it_ends(self, on_each, end):
        assert on_each(f"{{colour}}; {{on}}; wait 100us; {end}").rules == ["flash-in-start-up"]
        assert on_each(f"{{colour}}; {{on}}; wait 11ms; {end}").rules == []

    @pytest.mark.parametrize(
        ("chip", "text", "leds"),
        [
            ("lp55281", "{colour}; write 0x11 0xCF; wait 15ms; {black}; {sleep}", "R1"),
            ("lp55281", "{wake}; write 0x0C 9; wait 5ms; write 0x0C 0", "ALED"),
            ("lp55281", "{colour}; {on}; wait 5ms; write 0x60 0", "R1"),
            ("lp55281", "{colour}; {wake}; wait 11ms; write 0x11 0xC1; wait 9ms; {off}", "R1"),
            ("lp55281", "{colour}; {on}; wait 11ms; write 0x11 0xC1; wait 9ms; {off}", None),
            ("lp55281", "set die 170C; {colour}; {on}; wait 50ms; {off}", None),
            ("lp5520", "write 0x04 0x0F 9 0x03; write 0 0x1B; wait 29ms; write 0 0x18", "R, G"),
            ("lp5520", "set brc 2kHz 50%; wait 5ms; set brc 0", "R, G, B"),
            ("lp5520", "write 4 8; {wake}; write 0 7; write 1 9; write 2 0; write 3 0", None),
            ("lm2755", "{colour}; write 0x10 0x81; wait 100us; {off}", None),
        ],
    )
    def test_each_chips_own_cases(self, play, chip, text, leds):
        warnings = play(spelt(chip, text), chip=chip).json["warnings"]
        seen = [(warning["rule"], warning["message"].split(":")[0]) for warning in warnings]
        assert seen == [("flash-in-start-up", leds)] * bool(leds)


class TestIgnoredTraffic:
    @pytest.mark.parametrize(
        ("obstacle", "cause"), [("{pin} 0", "(NRST|HWEN) is low"), ("vin 1V", "VIN is under 1.5 V")]
    )
    @pytest.mark.parametrize("transfer", ["{colour}", "read {scratch}"])
    def test_it_is_warned_of_and_shown(self, on_each, wiring, obstacle, cause, transfer):
        text = f"set {obstacle}; wait 1ms; {transfer}"
        run = on_each(text)
        assert (set(run.rules), run.json["warnings"][0]["line"]) == ({"ignored-traffic"}, 3)
        kinds = {failure["kind"] for failure in run.json["failures"]}
        assert kinds == ({"nack"} if wiring[1] == "i2c" else set())
        report = on_each(text, json=False).out
        assert re.search(rf" 3  ignored.*{cause}", report)
        assert not re.search(r"\d  (write|read) ", report)

    def test_spi_frames_while_i2c_is_selected(self, play):
        assert play("bus spi\nset if_sel 0\nwrite 0 1").rules == ["ignored-traffic"]

    def test_a_nack_that_the_sequence_expects_is_no_mistake(self, play):
        assert play("set nrst 0\ni2c write nack", "--strict").status == 0


class TestFrameLength:
    @pytest.mark.parametrize(
        ("chip", "frame", "message"),
        [
            ("lp55281", "0x07", "a frame of 8 bits: it does nothing"),
            ("lp55281", "0x01 0x00 bits 15", "a frame of 15 bits: it does nothing"),
            ("lp55281", "0x01 0 0 0", "a frame of 32 bits: only its first 16 act"),
            ("lp55281", "0x01 0", None),
            ("lp5520", "0x03", "a frame of 8 bits: it does nothing"),
            ("lp5520", "0x03 0 0 0 bits 30", "a frame of 30 bits: only its first 24 act"),
            ("lp5520", "0x03 0 0 0", None),
        ],
    )
    def test_in_a_sequence(self, play, chip, frame, message):
        warnings = play(f"bus spi\nspi {frame}", chip=chip).json["warnings"]
        seen = [(warning["rule"], warning["line"], warning["message"]) for warning in warnings]
        assert seen == [("spi-frame-length", 2, message)] * bool(message)

    @pytest.mark.parametrize("write", [files.vcd, files.sigrok])
    def test_once_a_frame_in_a_capture_and_in_its_conversion(self, play, command, source, write):
        capture = write([Access(0x00, b"\0\0")] * 2, "spi")
        converted = command("convert", "lp55281", source(capture))
        assert play(capture).rules == play(converted.out).rules == ["spi-frame-length"] * 2
        assert re.fullmatch(r".*spi-frame-length: a frame of 24 bits.*2 times.*\n", converted.err)


@pytest.mark.parametrize("register", ["0xA9", "0xC8"])
@pytest.mark.parametrize(("level", "count"), [(31, 0), (32, 2), (100, 2), (223, 2), (0xE5, 0)])
def test_an_lm2755_level_over_31(play, register, level, count):
    rules = play(f"write {register} {level}\n" * 2, chip="lm2755").rules
    assert rules.count("level-range") == count


@pytest.mark.parametrize(("chip", "low"), [("lp55281", 2.7), ("lm2755", 2.7), ("lp5520", 2.9)])
def test_the_supplys_range(play, chip, low):
    for volts in (1.5, low - 0.01, 5.51):
        assert play(f"set vin {volts:g}V", chip=chip).rules == ["supply-range"]
    for volts in (0, 1.49, low, 5.5):
        assert play(f"set vin {volts:g}V", chip=chip).rules == []


@pytest.mark.parametrize(
    ("brightness", "control", "rules"),
    [(7, 0x1F, ["brc-not-off"]), (7, 1, ["brc-not-off"]), (7, 0, []), (8, 1, []), (16, 1, [])],
)
def test_brc_off_forgotten(play, brightness, control, rules):
    text = f"write 4 {brightness}\nwrite 6 1\nwrite 0 {control}"
    assert play(text, chip="lp5520").rules == rules


class TestNoTimeBetween:
    @pytest.mark.parametrize(
        ("sets", "modes"),
        [
            ("set nrst 0; set nrst 1", ["RESET", "STANDBY"]),
            ("set vin 1V; set vin 3.6V", ["RESET", "STANDBY"]),
            ("set die 170C; set die 25C", ["STARTUP"]),
            ("set feedback open; set feedback ok", []),
        ],
    )
    def test_two_sets_make_a_pulse_of_200_ns(self, play, sets, modes):
        run = play(spelt("lp55281", f"{{wake}}; at 11ms; {sets}; measure 1us")).json
        assert run["measurements"][0]["start_s"] == 0.0110002
        assert [change["mode"] for change in run["modes"] if change["time_s"] >= 0.011] == modes

    @pytest.mark.parametrize(
        "sets",
        [
            "set nrst 1; set nrst 0",
            "set nrst 0; set nrst 0; set brc 1",
            "set vin 4.2V; set vin 3.3V",
            "set vf 3V; set vf G open",
            "set vin 0V; at 500us; set vin 3.6V; at 1ms",
        ],
    )
    def test_other_sets_take_no_time(self, play, sets):
        run = play(spelt("lp5520", f"at 400us; {sets}; measure 1us"), chip="lp5520").json
        assert run["measurements"][0]["start_s"] == (0.001 if "at" in sets else 0.0004)

    @pytest.mark.parametrize(("wait", "began"), [("0ns", 12e-6), ("1us", 12e-6), ("3us", 13e-6)])
    def test_a_transfer_waits_until_2_us_after_power_returns(self, on_each, wait, began):
        run = on_each(f"set vin 0V; wait 10us; set vin 3.6V; wait {wait}; read {{scratch}}")
        assert (run.json["reads"][0]["time_s"], run.rules) == (began, [])


class TestRtl:
    def test_both_engines_warn_alike(self, command, source, on_each, wiring):
        chip, bus = wiring
        text = (
            "write {scratch} 9; set {pin} 0; set {pin} 1; expect {scratch} 0; "
            "write {scratch} 9; set vin 1V; set vin 3.6V; expect {scratch} 0; "
            "set {pin} 0; wait 9999ns; set {pin} 1; wait 1us; set {pin} 0; wait 10us; set {pin} 1; "
            "set {pin} 0; wait 10050ns; set {pin} 1; expect {scratch} 0; "
            "set vin 2V; set vin 0V; read {scratch}; set vin 3.6V; measure 1us; "
            "{colour}; {on}; wait 100us; {off}"
        )
        both = command("run", chip, source(spelt(chip, text)), "--bus", bus, "--json").json
        model = on_each(text).json
        rules = ["short-reset"] * 2 * (chip != "lm2755")
        rules += ["supply-range", "ignored-traffic", "flash-in-start-up"]
        assert [warning["rule"] for warning in both["warnings"]] == rules
        assert [failure["kind"] for failure in both["failures"]] == ["nack"] * (bus == "i2c")
        assert both["warnings"][:-1] == model["warnings"][:-1]
        assert both["warnings"][-1]["line"] == model["warnings"][-1]["line"]
        assert (both["duration_s"], both["reads"]) == (model["duration_s"], model["reads"])


class TestFoldingAndAllowing:
    DUMP = "i2cdump -y 1 0x4c\n"

    def test_repeats_are_one_line_with_a_count(self, play):
        report = play(self.DUMP, json=False).out
        [line] = [line for line in report.splitlines() if "unmapped-register" in line]
        assert ("235 times" in line, report.count("which is no register")) == (True, 1)
        assert play(self.DUMP, "--all", json=False).out.count("which is no register") == 235
        assert play(self.DUMP).rules == ["unmapped-register"] * 235

    def test_strict_honours_each_allowed_rule(self, play):
        text, flags = "write 0x20 0\nwrite 0x13 0", ["--strict", "--allow", "unmapped-register"]
        run = play(text, *flags)
        assert (run.status, run.rules) == (1, ["read-only-register"])
        assert [warning["rule"] for warning in run.json["allowed"]] == ["unmapped-register"]
        run = play(text, *flags, "--allow", "read-only-register", json=False)
        assert (run.status, run.out.splitlines()[-1]) == (0, "PASS: 0 warnings, 2 allowed")

    def test_a_rule_of_the_readers_can_be_allowed(self, play):
        cut = files.vcd(files.LIGHT_R1).rsplit("#", 2)[0]
        assert play(cut, "--strict").status == 1
        assert play(cut, "--strict", "--allow", "cut-off-transfer").status == 0

    def test_an_unknown_rule_is_refused_with_those_of_the_manual(self, play):
        run = play("wait 1ms", "--allow", "left-disable")
        assert run.refused("--allow", "'left-disable'")
        docs = Path(__file__).parents[3] / "docs"
        page = (docs / "warnings.md").read_text(encoding="utf-8")
        for chip in ("lp55281", "lm2755", "lp5520"):
            text = (docs / f"{chip}.md").read_text(encoding="utf-8")
            page += text.partition("\n## Warnings\n")[2].partition("\n## ")[0]
        documented = set(re.findall(r"^\| `([a-z-]+)` \|", page, re.M))
        assert set(run.err.partition("the rules are ")[2].strip().split(", ")) == documented
