"""Finding the modules and the data that the user's code reads, so that an edit is noticed."""

import hashlib
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import fastfrag
import fastfrag_kernels
from fastfrag.structures.fingerprint import is_installed

_NOT_THE_MODEL = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/", "/usr/lib/")
_OURS = tuple(str(Path(str(package.__file__)).parent) for package in (fastfrag, fastfrag_kernels))


@contextmanager
def files_read() -> Iterator[dict[Path, str]]:
    """Give a hash of each file that Python reads in the block, and did not write there.

    Use it once in a process, since an audit hook cannot be taken out again.
    """
    opened: set[Path] = set()
    hashes: dict[Path, str] = {}
    modules, start = set(sys.modules), time.time()

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not done and isinstance(arguments[0], str | Path):
            opened.add(Path(arguments[0]).absolute())

    done = False
    sys.addaudithook(note)
    try:
        yield hashes
    finally:
        done = True
    imported = [getattr(sys.modules[n], "__file__", None) for n in sys.modules.keys() - modules]
    for path in {Path(name).resolve() for name in (*opened, *imported) if name}:
        # A file's time is kept more coarsely than the clock's.
        if _is_users(path) and not start - 0.02 <= path.stat().st_mtime <= time.time() + 0.02:
            hashes[path] = hashlib.sha256(path.read_bytes()).hexdigest()


def _is_users(path: Path) -> bool:
    """Whether a file belongs to the user's model.

    Libraries keep caches and settings in the system's folders, and in the home's hidden ones.
    """
    hidden = [p for p in path.parents if p.parent == Path.home() and p.name.startswith(".")]
    foreign = any(
        path.is_relative_to(folder) and not Path.cwd().is_relative_to(folder)
        for folder in (*hidden, *map(Path, _NOT_THE_MODEL))
    )
    ours = is_installed(str(path)) or str(path).startswith(_OURS)
    return not (foreign or ours) and path.suffix != ".pyc" and path.is_file()
