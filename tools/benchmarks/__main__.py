import argparse
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks import traffic
from benchmarks.measuring import print_heading

# A child's peak memory starts from its parent's. So the parts that measure memory come first, and
# each module is imported only in its turn.
PARTS = {
    "command": ("command", "model_rows"),
    "verilator": ("verilator", "rows"),
    "exec": ("command", "exec_rows"),
    "waves": ("waves", "rows"),
    "icarus": ("icarus", "rows"),
    "model": ("model", "rows"),
}


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("part", nargs="?", choices=[*PARTS, "traffic"], help="default: no traffic")
    part = parser.parse_args().part
    if part == "traffic":
        traffic.print_table(folder)
        return
    print_heading("Work", "Measured", "Target", "Result")
    for module, function in [PARTS[part]] if part else PARTS.values():
        for row in getattr(import_module(f"benchmarks.{module}"), function)(folder):
            print(row, flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ledsim-") as name:
        main(Path(name))
