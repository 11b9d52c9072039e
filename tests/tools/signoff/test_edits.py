import pytest

from ledsignoff.edits import Edit, planted
from ledsignoff.results import SignoffError

SOURCE = "wire lit = enabled &&\n    count < 6'd63;  // µs\nwire dark = !enabled;\n"


@pytest.fixture(autouse=True)
def rtl(tmp_path, monkeypatch):
    (tmp_path / "chip").mkdir()
    (tmp_path / "chip/pwm.v").write_text(SOURCE, encoding="utf-8")
    (tmp_path / "chip/other.v").write_text("wire other;\n")
    monkeypatch.setenv("LEDSIM_RTL", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    ("marked", "old", "new"),
    [
        ("enabled && count < [-6'd63-]{+6'd62+};", "63", "62"),
        ("dark = [-!-]enabled", "!", ""),
        ("dark = !enabled{+ || rst+};", "!enabled", "!enabled || rst"),
        ("lit = [-enabled &&-] count [-<-]{+<=+}", "enabled &&\n    count <", "\n    count <="),
    ],
)
def test_only_what_is_marked_changes(marked, old, new):
    assert Edit("pwm.v", marked).source() == SOURCE.replace(old, new)


@pytest.mark.parametrize(
    ("file", "marked", "cause"),
    [
        ("pwm.v", "[-enabled-]{+1'b1+}", "found 2 times"),
        ("pwm.v", "count < [-6'd64-]{+0+}", "found 0 times"),
        ("pwm.v", "count < 6'd63", "marks a change"),
        ("gone.v", "[-count-]", "no such file"),
    ],
)
def test_an_edit_that_names_no_one_place_is_refused(file, marked, cause):
    with pytest.raises(SignoffError, match=f"{file}: .*{cause}"):
        Edit(file, marked).source()


def test_the_fault_is_in_a_whole_copy_and_not_in_the_original(rtl):
    with planted(Edit("pwm.v", "6'd[-63-]{+62+}")) as tree:
        assert "6'd62" in (tree / "chip/pwm.v").read_text(encoding="utf-8")
        assert (tree / "chip/other.v").read_text() == "wire other;\n"
    assert not tree.exists()
    assert (rtl / "chip/pwm.v").read_text(encoding="utf-8") == SOURCE
