"""The FPGA families and boards. A board is an entry here and a pin file in fpga/boards."""

from dataclasses import dataclass
from pathlib import Path

FPGA = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Family:
    name: str
    """As in `synth_NAME` and `nextpnr-NAME`."""
    synthesis_options: str
    pins_option: str
    layout_option: str
    packer: str
    bitstream_suffix: str


ICE40 = Family("ice40", "-device u", "--pcf", "--asc", "icepack", ".bin")
ECP5 = Family("ecp5", "", "--lpf", "--textcfg", "ecppack", ".bit")


@dataclass(frozen=True)
class Board:
    family: Family
    devices: tuple[str, ...]
    """The parts that the board is sold with, as nextpnr names them. The first is the default."""
    package: str
    clk_hz: int
    pins: Path
    flash_command: str


BOARDS = {
    "icebreaker": Board(
        ICE40, ("up5k",), "sg48", 12_000_000, FPGA / "boards/icebreaker.pcf", "iceprog"
    ),
    "ulx3s": Board(
        ECP5,
        ("85k", "45k", "25k", "12k"),
        "CABGA381",
        25_000_000,
        FPGA / "boards/ulx3s.lpf",
        "openFPGALoader -b ulx3s",
    ),
}
