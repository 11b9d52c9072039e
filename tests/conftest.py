"""Runs each `async def test_…(bench, …)` in a simulator, with the scoreboard on.

A test's chip is its folder's name, or its `chip` parameter. The parameters `bus`, `clk_hz`,
`address_pin`, `peer` and `options` set up the bench, as do the same keywords of the `bench` mark.
"""

import inspect
import json
import os
import random
import re
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest
from hypothesis import settings

from ledbench.simulators.runner import SIMULATORS, Job, SimulationError, simulate
from ledbench.simulators.tools import MissingToolError, find_verilator
from ledbench.simulators.warm import WarmSimulators
from ledbench.waves.save_file import save_file_of
from ledfpga.designs import bare_core
from ledfpga.synthesis import gate_level_sources
from ledmodels.chips.registry import CHIP_NAMES, find_chip
from ledmodels.rig.rig import Wiring
from ledsignoff.planting import MarkedTest
from ledsignoff.recordings import record
from rtl.launch import call_test, module_of

RERUNS_A_WORKER = 10
"""A fault that fails every test would otherwise double the run."""
_reruns = count()
_simulators = WarmSimulators()

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


def pytest_addoption(parser):
    group = parser.getgroup("ledsim")
    group.addoption("--chip", choices=CHIP_NAMES, type=str.lower, help="only this chip's tests")
    group.addoption("--sim", choices=SIMULATORS, default="icarus")
    group.addoption("--slow-sim", choices=SIMULATORS, help="for the tests marked slow")
    group.addoption("--netlist", action="store_true", help="simulate the iCE40 netlist")
    group.addoption("--seed", type=int, default=1, help="of the `rng` fixture")
    group.addoption("--seeds", type=int, default=2, help="of the random test, from --seed on")
    group.addoption("--waves", type=Path, help="write each test's waves into this folder")
    group.addoption("--failed-waves", type=Path, help="the same, for the first tests that fail")
    group.addoption("--record", type=Path, help="list each test's pins and coverage in this folder")
    group.addoption(
        "--list-jobs", type=Path, help="simulate nothing; leave the jobs in this folder"
    )
    group.addoption("--sim-timeout", type=float, default=300, help="seconds for one simulation")


def pytest_configure(config):
    config.addinivalue_line("markers", "bench(**setup): how the bench is wired")
    config.addinivalue_line("markers", "datasheet: replays a sequence from the datasheet")
    config.addinivalue_line("markers", "checks(*ids): the behaviours.toml entries that it checks")
    config.addinivalue_line("markers", "slow: waits for long timers")
    config.addinivalue_line("markers", "verilator: is skipped where there is no Verilator")


def pytest_unconfigure():
    _simulators.close()


def why_no_verilator():
    try:
        find_verilator()
    except MissingToolError as error:
        return str(error)
    return None


def pytest_runtest_setup(item):
    if item.get_closest_marker("verilator") and (reason := why_no_verilator()):
        pytest.skip(reason)


def slow_simulator(config):
    chosen = config.option.slow_sim
    return "icarus" if chosen == "verilator" and why_no_verilator() else chosen


def pytest_terminal_summary(terminalreporter, config):
    if slow_simulator(config) != config.option.slow_sim:
        terminalreporter.line(f"The tests marked slow went to Icarus: {why_no_verilator()}")


def bench_setup(item):
    setup = {"chip": item.path.parent.name}
    for mark in reversed(list(item.iter_markers("bench"))):
        setup |= mark.kwargs
    return setup | getattr(getattr(item, "callspec", None), "params", {})


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    # For progress_plugin, which under xdist sees reports but no items.
    report.chip = str(bench_setup(item)["chip"])
    return report


def _slow_first_then_by_design(item):
    """Neighbours go to one worker, which then starts one simulator for them all."""
    setup = bench_setup(item) if "bench" in item.fixturenames else {}
    return item.get_closest_marker("slow") is None, setup.get("chip", ""), setup.get("clk_hz", 0)


def pytest_collection_modifyitems(config, items):
    if chip := config.option.chip:
        config.hook.pytest_deselected(items=[i for i in items if bench_setup(i)["chip"] != chip])
        items[:] = [item for item in items if bench_setup(item)["chip"] == chip]
    # The cores end together if the slow tests start first, but on Verilator all would wait for its
    # first build. `make waves`, which has no workers, takes the first test as written.
    if hasattr(config, "workerinput") and slow_simulator(config) != "verilator":
        items.sort(key=_slow_first_then_by_design)


@pytest.fixture
def rng(request):
    return random.Random(request.config.option.seed)


def _setup_fixture(name, default):
    """A fixture, so that a test can be parametrized by it without naming it."""

    @pytest.fixture(name=name)
    def value(request):
        return bench_setup(request.node).get(name, default)

    return value


_chip = _setup_fixture("chip", None)
_bus = _setup_fixture("bus", "i2c")
_clk_hz = _setup_fixture("clk_hz", 10_000_000)
_address_pin = _setup_fixture("address_pin", 0)
_peer = _setup_fixture("peer", False)
_options = _setup_fixture("options", {})


@pytest.fixture
def bench(chip, bus, clk_hz, address_pin, peer, options):
    """Stands for the `Bench`, which exists only inside the simulator."""


def _simulator(item):
    config = item.config
    return (item.get_closest_marker("slow") and slow_simulator(config)) or config.option.sim


def _replay_command(item, chip):
    option = item.config.option
    command = "PYTEST_ADDOPTS=--netlist " if option.netlist else ""
    command += f"make waves CHIP={chip} TEST='{item.name}'"
    if {"rng", "seed"} & set(item.fixturenames):
        command += f" SEED={item.funcargs.get('seed', option.seed)}"
    simulator = _simulator(item)
    return command + (f" SIM={simulator}" if simulator != "icarus" else "")


def _keep_waves(job, error, folder, file_name):
    """Runs a failed job again with waves, which would slow every other. Returns what to say."""
    rerun = next(_reruns)
    if not folder or job.waves or rerun >= RERUNS_A_WORKER or " ran past " in str(error):
        return ""
    waves = folder / f"{file_name}.fst"
    waves.unlink(missing_ok=True)
    try:
        with suppress(SimulationError):
            simulate(replace(job, waves=waves.resolve()))
    except MissingToolError as missing:
        return f"\nNo waves were kept: {missing}"
    return f"\nIts waves: gtkwave {waves} {save_file_of(waves)}" if waves.exists() else ""


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    item, option = pyfuncitem, pyfuncitem.config.option
    if not inspect.iscoroutinefunction(item.function):
        return None
    setup = item.funcargs
    chip = find_chip(setup["chip"])
    names = inspect.signature(item.function).parameters
    arguments = {name: item.funcargs[name] for name in names if name != "bench"}
    file_name = re.sub(r"\W+", "-", f"{chip.name}-{item.name}").strip("-")
    core = option.netlist and bare_core(chip, setup["clk_hz"], setup["options"])
    job = Job(
        Wiring(chip, setup["bus"], setup["address_pin"], setup["options"]),
        call_test,
        {"path": os.fspath(item.path), "name": item.originalname, "arguments": arguments},
        simulator=_simulator(item),
        clk_hz=setup["clk_hz"],
        peer=setup["peer"],
        netlist=gate_level_sources(core) if core else (),
        stop_on_mismatch=True,
        waves=option.waves and option.waves.resolve() / f"{file_name}.fst",
        timeout_s=option.sim_timeout,
    )
    try:
        if option.list_jobs:
            ids = frozenset(name for mark in item.iter_markers("checks") for name in mark.args)
            MarkedTest(item.nodeid, ids, job).save(option.list_jobs)
        elif option.record:
            record(job, item.nodeid, option.record)
        elif (value := _simulators.simulate(job, module_of(item.path)).value) is not None:
            item.user_properties.append(("returned", json.dumps(value)))
    except SimulationError as error:
        message = f"{error}\n\nTo see it: {_replay_command(item, chip.name)}"
        message += _keep_waves(job, error, option.failed_waves, file_name)
        raise pytest.fail.Exception(message, pytrace=False) from None
    return True
