"""Compiled simulations, kept by content and safe for several runs at once."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from filelock import FileLock


def cache_root() -> Path:
    if chosen := os.environ.get("LEDSIM_CACHE"):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ledsim"


def cached(kind: str, inputs: Iterable[str | Path], build: Callable[[Path], None]) -> Path:
    """The folder that `build` filled for these inputs. A path counts by its name and content."""
    digest = hashlib.sha256()
    for item in inputs:
        content = f"{item}\0".encode() + item.read_bytes() if isinstance(item, Path) else None
        digest.update(hashlib.sha256(content or str(item).encode()).digest())
    folder = cache_root() / f"{kind}-{digest.hexdigest()[:20]}"
    if folder.is_dir():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_suffix(".lock")):
        if not folder.is_dir():
            scratch = Path(tempfile.mkdtemp(prefix="building-", dir=folder.parent))
            try:
                build(scratch)
                scratch.rename(folder)
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    return folder
