"""Draws mutants by seed, and simulates them."""

import random
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from ledbench.simulators.runner import SimulationError, simulate
from ledsignoff.edits import write_tree
from ledsignoff.mutation import replay
from ledsignoff.mutation.faults import Design, Fault, builds, edited_source
from ledsignoff.mutation.schemata import Schemata
from ledsignoff.recordings import Recording

_SHORT_CYCLES = 50_000
"""A shorter test is as quick on Icarus, which needs no build."""
_HANG_FACTOR = 10
_HANG_MARGIN_S = 120
"""A test has hung once it is this much slower than when it was recorded."""


def draw(
    sites: Sequence[Sequence[Fault]], designs: Sequence[Design], folder: Path, seed: int, count: int
) -> list[Fault]:
    """Every site under the folder is equally likely. A larger count only adds to the draw."""
    rng = random.Random(f"{folder.name} {seed}")
    own = [site for site in sites if site[0].path.is_relative_to(folder)]
    drawn = (rng.choice(site) for site in rng.sample(own, len(own)))
    return list(islice((fault for fault in drawn if builds(fault, designs)), count))


class MutantSimulator:
    """Verilator builds all the faults at once, from `tree`. Icarus gets each as a plain edit."""

    def __init__(self, faults: Sequence[Fault], tree: Path) -> None:
        self._schemata = Schemata(faults)
        self._tree = tree
        write_tree(tree, self._schemata.source)

    def differs(self, recording: Recording, faults: Sequence[Fault]) -> bool:
        return replay.differs(recording, self._tree, self._schemata.plusargs(faults))

    def passes(self, recording: Recording, fault: Fault | None) -> bool:
        job = replace(recording.job, timeout_s=_HANG_FACTOR * recording.seconds + _HANG_MARGIN_S)
        with tempfile.TemporaryDirectory(prefix="ledsim-") as folder:
            if job.simulator == "icarus" or recording.cycles < _SHORT_CYCLES:
                write_tree(Path(folder), partial(edited_source, fault=fault))
                job = replace(job, simulator="icarus", rtl=Path(folder))
            else:
                plusargs = self._schemata.plusargs([fault] if fault else [])
                job = replace(job, simulator="verilator", rtl=self._tree, plusargs=plusargs)
            try:
                simulate(job)
            except SimulationError as error:
                if fault is None:
                    print(error)
                return False
        return True
