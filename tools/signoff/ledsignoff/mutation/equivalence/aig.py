"""Logic as an and-inverter graph. A literal is twice a node's number, plus 1 if it is inverted."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

FALSE, TRUE = 0, 1


@dataclass(frozen=True)
class _Label:
    name: str
    literal: int


_Node = str | tuple[int, int] | _Label
"""A variable, the AND of two literals, or one literal with a name."""


class Aig:
    """Equal logic gets the same literal, so most of a mutant is the design's own nodes."""

    def __init__(self) -> None:
        self._nodes: list[_Node] = [(FALSE, FALSE)]
        self._literals: dict[_Node, int] = {}

    def _add(self, node: _Node) -> int:
        literal = self._literals.setdefault(node, 2 * len(self._nodes))
        if literal == 2 * len(self._nodes):
            self._nodes.append(node)
        return literal

    def variable(self, name: str) -> int:
        return self._add(name)

    def label(self, name: str, literal: int) -> int:
        """Makes a gate's output a place where `copy` can put something else."""
        is_gate = literal > TRUE and isinstance(self._nodes[literal >> 1], tuple)
        return self._add(_Label(name, literal)) if is_gate else literal

    def both(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a in (FALSE, b ^ 1):
            return FALSE
        return b if a in (TRUE, b) else self._add((a, b))

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def any(self, literals: Iterable[int]) -> int:
        return reduce(self.either, literals, FALSE)

    def choose(self, condition: int, if_true: int, if_false: int) -> int:
        if if_true == if_false:
            return if_true
        return self.either(self.both(condition, if_true), self.both(condition ^ 1, if_false))

    def differ(self, a: int, b: int) -> int:
        return self.choose(a, b ^ 1, b)

    def _cone(self, literals: Iterable[int]) -> list[int]:
        """The nodes that they depend on, each after those that it reads."""
        seen, due = {0}, [literal >> 1 for literal in literals]
        while due:
            if (number := due.pop()) not in seen:
                seen.add(number)
                if isinstance(node := self._nodes[number], tuple):
                    due += (node[0] >> 1, node[1] >> 1)
                elif isinstance(node, _Label):
                    due.append(node.literal >> 1)
        return sorted(seen)[1:]

    def support(self, literals: Iterable[int]) -> list[str]:
        """The variables that they depend on."""
        nodes = (self._nodes[number] for number in self._cone(literals))
        return [node for node in nodes if isinstance(node, str)]

    def copy(
        self,
        literals: Mapping[str, int],
        into: "Aig",
        variable: Callable[[str], int],
        labelled: Callable[[str, int], int] = lambda name, literal: literal,
    ) -> dict[str, int]:
        """The same logic, with each variable and label replaced. Constants evaluate it."""
        new = {0: FALSE}
        for number in self._cone(literals.values()):
            if isinstance(node := self._nodes[number], tuple):
                a, b = node
                new[number] = into.both(new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1)
            elif isinstance(node, str):
                new[number] = variable(node)
            else:
                new[number] = labelled(node.name, new[node.literal >> 1] ^ node.literal & 1)
        return {name: new[literal >> 1] ^ literal & 1 for name, literal in literals.items()}

    def as_aiger(self, inputs: Sequence[str], latches: Mapping[str, int], output: int) -> bytes:
        """In the binary AIGER format. `latches` has their next values; all start at 0."""
        new = {0: FALSE}
        for name in [*inputs, *latches]:
            new[self.variable(name) >> 1] = 2 * len(new)
        gates, variables = bytearray(), len(new)

        def renumbered(literal: int) -> int:
            return new[literal >> 1] ^ literal & 1

        for number in self._cone([*latches.values(), output]):
            if isinstance(node := self._nodes[number], tuple):
                new[number] = own = 2 * len(new)
                low, high = sorted(map(renumbered, node))
                gates += _varint(own - high) + _varint(high - low)
        header = f"aig {len(new) - 1} {len(inputs)} {len(latches)} 1 {len(new) - variables}\n"
        lines = "".join(f"{renumbered(literal)}\n" for literal in [*latches.values(), output])
        return (header + lines).encode() + gates


def _varint(number: int) -> bytes:
    if number < 0x80:
        return bytes([number])
    return bytes([number & 0x7F | 0x80]) + _varint(number >> 7)
