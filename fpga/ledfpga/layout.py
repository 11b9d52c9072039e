"""nextpnr: places and routes a netlist, and judges its timing."""

import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ledfpga.boards import Board
from ledfpga.synthesis import Netlist
from ledfpga.tools import FlowError, run_tool

LAYOUT_FILE = "layout.txt"
DELAYS_FILE = "delays.sdf"
_PIN = "<async>"
_CROSSING_CYCLES = 2
_LONGEST_CROSSING_NS = 100
"""Data that crosses between SCK and clk rests for this long.

An access's address and data are taken on the third edge of clk after its toggle, which leaves two
cycles. Read data is taken on a byte's eighth fall, 500 ns into the frame. The last write has landed
by then, and values that change by themselves are held within four cycles of the frame's first rise.
At 10 MHz that leaves 100 ns. The LP5520's SRAM crosses as a copy in a two-clock RAM, where a
flip-flop on SCK hides each byte that a load may have touched.
"""
_SS_LEAD_NS = 35


@dataclass(frozen=True)
class Limit:
    what: str
    reached: float
    allowed: float
    unit: str
    met: bool

    def __str__(self) -> str:
        verdict = "met" if self.met else "MISSED"
        return f"{self.what}: {self.reached:.1f} {self.unit} ({self.allowed:g} {verdict})"


@dataclass(frozen=True)
class Layout:
    resources: Mapping[str, tuple[int, int]]
    """Used and available, by kind of cell."""
    clocks: Mapping[str, Limit]
    """By input port."""
    crossings: tuple[Limit, ...]

    @property
    def missed(self) -> list[Limit]:
        return [limit for limit in (*self.clocks.values(), *self.crossings) if not limit.met]

    def report(self) -> str:
        lines = [f"{cell}: {used} of {total}" for cell, (used, total) in self.resources.items()]
        lines += map(str, (*self.clocks.values(), *self.crossings))
        return "".join(f"  {line}\n" for line in lines)


def place_and_route(
    netlist: Netlist, board: Board, device: str, folder: Path, *, free_pins: bool = False
) -> Layout:
    """Writes LAYOUT_FILE into `folder`. A port without a pin is an error, unless `free_pins`."""
    family, clocks_hz = board.family, netlist.design.clocks_hz
    shutil.copy(netlist.json, folder)
    (folder / "clocks.sdc").write_text(
        "".join(
            f"create_clock -period {1e9 / hz:.3f} [get_ports {port}]\n"
            for port, hz in clocks_hz.items()
        )
    )
    arguments = [f"--{device}", "--package", board.package, "--json", netlist.json.name]
    arguments += ["--sdc", "clocks.sdc", "--seed", "1", "--timing-allow-fail"]
    arguments += [
        "--report",
        "nextpnr.json",
        "--sdf",
        DELAYS_FILE,
        family.layout_option,
        LAYOUT_FILE,
    ]
    if not free_pins:
        (folder / board.pins.name).write_text(board.pin_file(), encoding="utf-8")
        arguments += [family.pins_option, board.pins.name]
    run_tool(f"nextpnr-{family.name}", arguments, folder)
    return _read_report(folder / "nextpnr.json", clocks_hz)


def _read_report(path: Path, clocks_hz: Mapping[str, int]) -> Layout:
    report = json.loads(path.read_text())

    def port_of(net: str) -> str:
        """nextpnr names a clock after its port and buffers, joined by dollar signs."""
        for port in clocks_hz:
            if port in net.split("$"):
                return port
        raise FlowError(f"the net {net} clocks flip-flops, but is no declared clock")

    clocks = {}
    for net, fmax in report["fmax"].items():
        port, mhz = port_of(net), fmax["achieved"]
        wanted = clocks_hz[port] / 1e6
        clocks[port] = Limit(f"clock {port}", mhz, wanted, "MHz", mhz >= wanted)

    longest: dict[tuple[str, str], float] = {}
    for critical in report["critical_paths"]:
        start, end = (
            "pins" if critical[side] == _PIN else port_of(critical[side].split()[-1])
            for side in ("from", "to")
        )
        delay = sum(step["delay"] for step in critical["path"])
        longest[start, end] = max(delay, longest.get((start, end), 0))

    rest_ns = min(_CROSSING_CYCLES * 10**9 // clocks_hz["clk"], _LONGEST_CROSSING_NS)
    crossings = []
    for (start, end), delay in sorted(longest.items()):
        if "pins" not in (start, end) and start != end:
            allowed = _SS_LEAD_NS if start.startswith("ss_") else rest_ns
            crossings.append(Limit(f"{start} to {end}", delay, allowed, "ns", delay <= allowed))

    cells = report["utilization"].items()
    resources = {cell: (n["used"], n["available"]) for cell, n in cells if n["used"]}
    return Layout(resources, clocks, tuple(crossings))
