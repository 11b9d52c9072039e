"""The commands, links and examples that the README and docs/ show."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ledmodels.chips.registry import CHIP_NAMES
from ledsim.main import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def commands(page, *programs):
    lines = (line.partition(" #")[0] for block in blocks(page, "sh") for line in block.splitlines())
    lines = (line.removeprefix(".venv/bin/").strip() for line in lines)
    return [line for line in lines if line.partition(" ")[0] in programs]


def shell(line, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}{os.pathsep}/usr/sbin"
    environment = {**os.environ, "PATH": path, "MAKEFLAGS": "", "PYTEST_ADDOPTS": ""}
    result = subprocess.run(
        line, shell=True, cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )
    assert result.returncode == 0, f"{line}\n{result.stdout}{result.stderr}"
    return result.stdout


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p, "ledsim")], ids=lambda p: p.name)
def test_ledsim_commands(page, tmp_path):
    """Runs go to the model, since some would keep Icarus for minutes. Waves need the RTL."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for line in commands(page, "ledsim", "cc"):
        on_model = line.startswith("ledsim run") and "--waves" not in line
        shell(f"{line} --engine model" if on_model else line, tmp_path)


def pytest_commands():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    return sorted(set(re.findall(r"`(pytest examples[^`]*)`", text)))


@pytest.mark.parametrize("line", pytest_commands())
def test_pytest_commands_in_the_checkout(line):
    shell(line, ROOT)


def test_the_plain_verilog_commands(tmp_path):
    for name in ("examples", "rtl"):
        (tmp_path / name).symlink_to(ROOT / name)
    [block] = [block for block in blocks(ROOT / "docs/fpga.md", "sh") if "vvp" in block]
    assert "PASS" in shell(f"set -e\n{block}", tmp_path).splitlines()


def test_make_commands_name_real_targets_and_variables():
    makefiles = "".join(
        path.read_text()
        for path in [ROOT / "Makefile", *ROOT.glob("*/*.mk"), *ROOT.glob("tools/*/*.mk")]
    )
    lines = [line for page in PAGES for line in commands(page, "make")]
    assert lines
    for line in lines:
        assert re.search(rf"^{line.split()[1]}:.* ## ", makefiles, re.M), line
        for variable in re.findall(r" ([A-Z]+)=", line):
            assert f"$({variable})" in makefiles or f"$${variable}" in makefiles, line


def test_the_regression_test_shown(tmp_path):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "tests/rtl", tmp_path / "tests/rtl")
    shutil.copy(ROOT / "tests/conftest.py", tmp_path / "tests")
    [source] = blocks(ROOT / "docs/regression.md", "python")
    (tmp_path / "tests/rtl/lp55281/test_shown.py").write_text(source)
    imports = f"PYTHONPATH='{ROOT / 'fpga'}:{ROOT / 'tools/signoff'}'"
    shell(f"{imports} pytest tests/rtl/lp55281/test_shown.py -k spi", tmp_path)


@each_page
def test_links(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize(
    "path",
    [
        path
        for chip in CHIP_NAMES
        for path in sorted(ROOT.glob(f"examples/{chip}/*.seq"))
        if "rulings" not in path.name
    ],
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_each_example_passes_without_a_warning(path, capsys):
    status = main(["run", path.parent.name, str(path), "--engine", "model", "--strict"])
    assert status == 0, capsys.readouterr().out


def test_the_instantiation_shown_compiles(tmp_path):
    [body] = blocks(ROOT / "docs/fpga.md", "verilog")
    ports = "input clk, input por_n, input scl, inout sda, output [2:0] led_on"
    (tmp_path / "top.v").write_text(f"module top({ports});\nwire sda_oe;\n{body}endmodule\n")
    shell("ledsim files lm2755 --quote | xargs iverilog -s top top.v", tmp_path)


@pytest.mark.parametrize("chip", CHIP_NAMES)
def test_the_shortest_sequence_lights_the_led_that_its_page_names(chip, tmp_path):
    page = ROOT / f"docs/{chip}.md"
    promise = r"After (\d+) (ms|µs), (\w+) carries (\d+) mA"
    time, unit, led, current = re.search(promise, page.read_text(encoding="utf-8")).groups()
    then = f"wait {time}{unit}\nwait 200us\nmeasure 1ms\n"
    (tmp_path / "light.seq").write_text(blocks(page, "seq")[0] + then, encoding="utf-8")
    report = json.loads(shell(f"ledsim run {chip} light.seq --strict --json", tmp_path))
    [measured] = report["measurements"]
    assert measured["outputs"][led]["mean_ma"] == pytest.approx(int(current), rel=0.01)
