"""Moves the harness's log to the monitors, often enough that memory stays flat."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from cocotb.triggers import Timer

from ledbench.check.pin_log import PinLog
from ledbench.check.pin_monitor import PinMonitor
from ledbench.simulators.grid import POWER_ON_NS, Grid
from ledbench.simulators.harness import LOG_FILE
from ledbench.simulators.mismatch import Mismatch, MismatchError
from ledbench.simulators.sim_time import now_ns, now_ps, pause
from ledmodels.base.units import MS, US

SPOT_CHECK_INTERVAL_NS = MS
SPOT_CHECK_NS = 10 * US
"""The switch clocks are recorded for this long in each interval."""
INTERVALS_A_DRAIN = 8
MISMATCHES_KEPT = 20


class Recorder:
    def __init__(self, dut: Any, clk_hz: int, stop_on_mismatch: bool) -> None:
        self.monitors: list[PinMonitor] = []
        self.mismatches: list[Mismatch] = []
        self.on_checked: Callable[[int], None] = lambda time_ns: None
        self.clk_hz = clk_hz
        self._dut = dut
        self._log = PinLog(Path(LOG_FILE))
        self._stop_on_mismatch = stop_on_mismatch
        self._flush = 0
        self._flushed_at = -1
        self._watchers = 0

    def new_grid(self) -> Grid:
        grid = Grid(self.clk_hz)
        grid.powered_on(1000 * POWER_ON_NS)
        return grid

    def report(self, mismatch: Mismatch) -> None:
        self.mismatches.append(mismatch)
        self.mismatches.sort(key=lambda kept: kept.time_ns)
        del self.mismatches[MISMATCHES_KEPT:]

    def watch_clocks(self, change: int) -> None:
        self._watchers += change
        self._dut.watching.value = self._watchers > 0

    async def run(self, on_progress: Callable[[int], None]) -> None:
        self._dut.logging.value = 1
        while True:
            for _ in range(INTERVALS_A_DRAIN):
                await pause(SPOT_CHECK_INTERVAL_NS - SPOT_CHECK_NS)
                self.watch_clocks(1)
                await pause(SPOT_CHECK_NS)
                self.watch_clocks(-1)
            await self.drain()
            on_progress(now_ns())

    async def drain(self) -> None:
        """Takes two picoseconds: one for this instant to settle, one for the log to be flushed."""
        await Timer(1, "step")
        asked = now_ps()
        if asked != self._flushed_at:
            self._flushed_at = asked
            self._flush ^= 1
            self._dut.flush.value = self._flush
        await Timer(1, "step")
        busy_ports = [name for monitor in self.monitors for name in monitor.busy_ports]
        if batch := self._log.drain(busy_ports):
            for monitor in self.monitors:
                monitor.take(batch)
        for monitor in self.monitors:
            monitor.scoreboard.check(asked - 1)
        self.on_checked(now_ns())
        if self.mismatches and self._stop_on_mismatch:
            raise MismatchError("\n".join(["RTL and model differ", *map(str, self.mismatches[:5])]))
