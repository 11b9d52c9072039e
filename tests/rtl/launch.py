"""Inside the simulator: finds a test by its file and name, and runs it."""

from importlib import import_module
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]


async def call_test(bench, path, name, arguments):
    module = import_module(".".join(Path(path).resolve().relative_to(TESTS).with_suffix("").parts))
    return await getattr(module, name)(bench, **arguments)
