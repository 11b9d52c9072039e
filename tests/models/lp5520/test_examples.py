from pathlib import Path

import pytest

from ledsim.main import main

EXAMPLES = Path(__file__).parents[3] / "examples" / "lp5520"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.seq")), ids=lambda path: path.stem)
def test_an_example_raises_no_warning(path):
    assert main(["run", "lp5520", str(path), "--engine", "model", "--strict"]) == 0
