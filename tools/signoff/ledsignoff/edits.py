"""Small faults that are named one by one, and copies of rtl/ that hold one."""

import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ledbench.simulators.sources import rtl_root
from ledsignoff.results import SignoffError

_CHANGE = re.compile(r"\[-(.+?)-\](?:\{\+(.+?)\+\})?|\{\+(.+?)\+\}", re.DOTALL)


@dataclass(frozen=True)
class Edit:
    file: str
    """The name of a file under rtl/."""
    marked: str
    """A piece of it, as a word diff: `count == [-62-]{+61+}`. White space is free."""

    def __str__(self) -> str:
        return f"{self.file}: {self.marked}"

    @property
    def path(self) -> Path:
        for path in rtl_root().rglob("*.v"):
            if path.name == self.file:
                return path
        raise SignoffError(f"{self}: there is no such file")

    def source(self) -> str:
        """The whole file with the fault. The piece must occur exactly once."""
        changes = list(_CHANGE.finditer(self.marked))
        if not changes:
            raise SignoffError(f"{self}: no [-old-] or {{+new+}} marks a change")
        kept = _CHANGE.split(self.marked)[:: _CHANGE.groups + 1]
        pattern = _loosely(kept[0])
        for change, after in zip(changes, kept[1:], strict=True):
            pattern += rf"\s*({_loosely(change[1] or '')})\s*{_loosely(after)}"
        text = self.path.read_text(encoding="utf-8")
        places = list(re.finditer(pattern, text))
        if len(places) != 1:
            raise SignoffError(f"{self}: found {len(places)} times, not once")
        for group, change in reversed(list(enumerate(changes, 1))):
            start, end = places[0].span(group)
            text = text[:start] + (change[2] or change[3] or "") + text[end:]
        return text


def _loosely(text: str) -> str:
    return r"\s*".join(map(re.escape, text.split()))


def write_tree(tree: Path, source: Callable[[Path], str]) -> None:
    """A copy of rtl/, in which each file has the text that `source` gives for it."""
    shutil.rmtree(tree, ignore_errors=True)
    for path in rtl_root().rglob("*.v"):
        copy = tree / path.relative_to(rtl_root())
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(source(path), encoding="utf-8")


@contextmanager
def planted(edit: Edit) -> Iterator[Path]:
    """A copy of rtl/ with the fault, for as long as the block lasts."""
    edited = {edit.path: edit.source()}
    with tempfile.TemporaryDirectory(prefix="ledsim-") as name:
        tree = Path(name) / "rtl"
        write_tree(tree, lambda path: edited.get(path) or path.read_text(encoding="utf-8"))
        yield tree
