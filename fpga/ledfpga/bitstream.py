"""From a design to a bitstream and its report."""

from pathlib import Path
from shutil import copy

from ledfpga.boards import Board
from ledfpga.designs import Design
from ledfpga.layout import LAYOUT_FILE, place_and_route
from ledfpga.synthesis import synthesize
from ledfpga.tools import FlowError, run_tool

REPORT_FILE = "report.txt"


def build_bitstream(design: Design, board: Board, device: str, folder: Path) -> Path:
    """A design that fails leaves no bitstream, so that an older one is not flashed in its place."""
    bitstream = folder / f"{design.top}{board.family.bitstream_suffix}"
    folder.mkdir(parents=True, exist_ok=True)
    for stale in (bitstream, folder / REPORT_FILE):
        stale.unlink(missing_ok=True)

    netlist = synthesize(design, board.family)
    copy(netlist.folder / "yosys.log", folder)
    layout = place_and_route(netlist, board, device, folder)
    (folder / REPORT_FILE).write_text(f"{design.top} on {device}\n{layout.report()}")
    if layout.missed:
        missed = "".join(f"  {limit}\n" for limit in layout.missed)
        raise FlowError(f"{design.top} misses its timing:\n{missed}The paths are in {folder}")

    run_tool(board.family.packer, [LAYOUT_FILE, "packed"], folder)
    return (folder / "packed").replace(bitstream)
