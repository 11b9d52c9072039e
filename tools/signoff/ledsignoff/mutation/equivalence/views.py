"""Which registers a search keeps. Most proofs need few, and a kept timer makes every trace long."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable

from ledsignoff.mutation.equivalence.machine import Machine
from ledsignoff.mutation.equivalence.miter import Miter

_ALWAYS_KEPT = ("u_reset", "u_timebase")
_INDICES = re.compile(r"(\[\d+\])+$")


def word(place: str) -> str:
    """The register, memory or port of which this is a bit."""
    return _INDICES.sub("", place)


def _is_in_memory(register: str) -> bool:
    return "][" in register


def _instance(register: str) -> str:
    return register.rpartition(".")[0]


class Views:
    def __init__(self, design: Machine, mutated: Collection[str], miter: Miter) -> None:
        """`mutated` has the paths of the instances with the fault."""
        self._registers, self._mutated, self._miter = design.initial.keys(), mutated, miter
        self._paths = design.instances.keys()

    def near(self) -> set[str]:
        """The resets, and the instances that hold the fault or a register that it may reach."""
        reached = self._registers & {*self._miter.own, *self._miter.alarms}
        resets = (path for path in self._paths if path.endswith(_ALWAYS_KEPT))
        return self._in([*resets, *self._mutated, *map(_instance, reached)])

    def wider(self, most_bits: int) -> set[str]:
        """Also the instances that feed those, without memories and longer registers."""
        near = self.near()
        memories = {_instance(name) for name in self._registers if _is_in_memory(name)}
        feeding = self._in({*map(_instance, self._miter.read_by(near))} - memories)
        bits = Counter(map(word, feeding))
        return near | {name for name in feeding if bits[word(name)] <= most_bits}

    def whole(self) -> set[str]:
        return set(self._registers)

    def at_the_fault(self, words: Iterable[str]) -> set[str]:
        return {each for each in words if _instance(each) in self._mutated}

    def _in(self, instances: Iterable[str]) -> set[str]:
        wanted = set(instances)
        inside = (name for name in self._registers if _instance(name) in wanted)
        return {name for name in inside if not _is_in_memory(name)}


View = Callable[[], set[str]]
