"""Runs the sign-off steps, and prints their rows as one table."""

import json
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path

from ledsignoff.results import OUTPUT, PROJECT, Row, publish
from ledsignoff.soak import SEEDS_WANTED

STEPS = {
    "lint": "lint",
    "traceability": "trace",
    "planting": "plant",
    "coverage": "coverage",
    "soak": "soak",
    "formal": "formal",
    "mutation": "mutate",
}
"""Each file of rows, with the make target that it comes from."""
SOURCES = ("rtl", "models", "tb", "tests/rtl", "tests/plain", "formal", "tools/signoff")
_WHOLE = ("CHIP=", "TEST=", "PROOF=", "ONLY=", f"SEEDS={SEEDS_WANTED}")


def run_step(name: str, make: str) -> Iterator[Row]:
    """Yields a row if the step fails."""
    (OUTPUT / f"{name}.json").unlink(missing_ok=True)
    status = subprocess.run([make, STEPS[name], *_WHOLE], cwd=PROJECT).returncode
    if name == "lint":  # the one step that leaves no rows of its own
        result = "has findings" if status else "clean"
        publish(name, [Row("ruff, mypy and Verilator's -Wall", result, "clean", not status)])
    elif status:
        yield Row(f"make {STEPS[name]}", "failed", "passes", False)


def newest_source(project: Path) -> Path:
    files = (path for folder in SOURCES for path in (project / folder).rglob("*") if path.is_file())
    return max((path for path in files if path.suffix != ".pyc"), key=lambda p: p.stat().st_mtime)


def read_rows(path: Path, newest: Path) -> list[Row]:
    """A file that is missing, unreadable or stale gives an unmet row."""

    def fault(result: str) -> Row:
        return Row(path.name, result, "up to date", False)

    try:
        rows = [Row(**row) for row in json.loads(path.read_bytes())["rows"]]
    except FileNotFoundError:
        return [fault("missing")]
    except (OSError, ValueError, KeyError, TypeError):
        return [fault("unreadable")]
    if not rows or not all(isinstance(row.met, bool) for row in rows):
        return [fault("unreadable")]
    if path.stat().st_mtime < newest.stat().st_mtime:
        rows.append(fault(f"older than {newest.name}"))
    return rows


def gather(folder: Path, newest: Path) -> list[Row]:
    expected = [folder / f"{name}.json" for name in STEPS]
    others = sorted(set(folder.glob("*.json")) - set(expected))
    return [row for path in expected + others for row in read_rows(path, newest)]


def table(rows: Sequence[Row]) -> str:
    """In Markdown."""
    lines = [["Check", "Result", "Target", "Met"]]
    lines += [[f"{r.check}", f"{r.result}", f"{r.target}", "yes" if r.met else "NO"] for r in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def main() -> bool:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--make", default="make")
    parser.add_argument("--steps", default=" ".join(STEPS), help="to run before the table")
    arguments = parser.parse_args()
    if unknown := set(arguments.steps.split()) - STEPS.keys():
        parser.error(f"no step {', '.join(sorted(unknown))}; there are {', '.join(STEPS)}")
    failures = [row for name in arguments.steps.split() for row in run_step(name, arguments.make)]
    rows = gather(OUTPUT, newest_source(PROJECT)) + failures
    print(f"\n{table(rows)}")
    return all(row.met for row in rows)


if __name__ == "__main__":
    sys.exit(not main())
