"""Finding the files that a user means: by name, folder, glob pattern or zip archive."""

import glob
import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path, PurePath
from typing import Protocol

from fastfrag import limits
from fastfrag.errors import InputError
from fastfrag.files.archives import expanded_size, is_zip, open_zip, read_member
from fastfrag.files.text import read_bytes
from fastfrag.files.workbooks import is_workbook

_DEEPEST = 3  # archives within archives


class Tree(Protocol):
    """The folders of a disk or of an archive, by their whole paths."""

    def files(self, folder: PurePath) -> list["Entry"]:
        """The files directly in a folder."""

    def folders(self, folder: PurePath) -> list[PurePath]:
        """The folders directly in a folder."""


class _Disk:
    def files(self, folder: PurePath) -> list["Entry"]:
        return [_on_disk(path) for path in self._listed(folder) if _holds(path.is_file)]

    def folders(self, folder: PurePath) -> list[PurePath]:
        return [path for path in self._listed(folder) if _holds(path.is_dir)]

    def _listed(self, folder: PurePath) -> list[Path]:
        try:
            return sorted(path for path in Path(folder).iterdir() if not path.name.startswith("."))
        except OSError:  # a folder that may be entered but not listed
            return []


class _Archive:
    """An archive as the folder ``root`` of the ``outer`` tree."""

    def __init__(self, root: PurePath, outer: Tree) -> None:
        self._root, self._outer = root, outer
        self._files: dict[PurePath, list[Entry]] = defaultdict(list)

    def add(self, member: "Entry") -> None:
        self._files[member.place.parent].append(member)

    def files(self, folder: PurePath) -> list["Entry"]:
        if not folder.is_relative_to(self._root):
            return self._outer.files(folder)
        return self._files.get(folder, [])

    def folders(self, folder: PurePath) -> list[PurePath]:
        if not folder.is_relative_to(self._root):
            return self._outer.folders(folder)
        return [inner for inner in self._files if inner.parent == folder]


@dataclass(frozen=True)
class Entry:
    """A file on disk or in an archive.

    Attributes
    ----------
    path
        For messages and names. An archive counts as a folder.
    named
        Whether the user named this very file.
    beside
        Lists the files of the same folder or archive.
    tree
        Lists the files of any folder around it.
    """

    path: PurePath
    read: Callable[[], bytes]
    named: bool = False
    beside: Callable[[], list["Entry"]] = field(default=list, repr=False)
    tree: Tree = field(default_factory=_Disk, repr=False)

    @cached_property
    def place(self) -> PurePath:
        """The whole path, by which `tree` knows the file."""
        return whole_path(self.path)


def whole_path(path: PurePath) -> PurePath:
    """The absolute path without any "..". Links are not followed: a link's own name counts."""
    return PurePath(os.path.abspath(path))  # noqa: PTH100


def find_files(places: Sequence[str]) -> list[Entry]:
    """The files at ``places`` and in their subfolders, each once, by place and then by name."""
    found: dict[Path, Entry] = {}
    for place in places:
        path = Path(place)
        if _holds(path.is_file):
            found[path.resolve()] = _on_disk(path, named=True)
            continue
        is_folder = _holds(path.is_dir)
        pattern = f"{glob.escape(place)}/**" if is_folder else place
        # Path.glob cannot take an absolute pattern.
        names = sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207
        paths = [path for path in map(Path, names) if path.is_file()]
        if not paths:
            cause = "the folder is empty" if is_folder else "no such file or folder"
            raise InputError(f"{place}: {cause}")
        for path in paths:
            found.setdefault(path.resolve(), _on_disk(path))
    return list(found.values())


def contents(
    entry: Entry, spent: Counter[str] | None = None, depth: int = 0
) -> Iterator[tuple[Entry, bytes | InputError]]:
    """Yield the file with its bytes, or each file of an archive. A failure stops no other.

    ``spent`` counts the files and the bytes of an archive and of all those inside it.
    """
    spent = Counter() if spent is None else spent
    source, members = str(entry.path), None
    try:
        data = entry.read()
        if is_zip(data) and not is_workbook(data, source):
            limits.refuse_above(_DEEPEST, depth + 1, f"{source}: lies {{}} archives deep")
            members = _members(entry, data, spent)
    except InputError as error:
        yield entry, error
        return
    if members is None:
        yield entry, data
    for member in members or ():
        yield from contents(member, spent, depth + 1)


def _members(entry: Entry, data: bytes, spent: Counter[str]) -> list[Entry]:
    """The visible files of an archive, whose count and size are added to ``spent``."""
    path, tree = entry.path, _Archive(entry.place, entry.tree)
    archive = open_zip(data, str(path))
    spent.update(files=len(archive.infolist()), bytes=expanded_size(archive))
    for what, limit in (("files", limits.ARCHIVE_FILES), ("bytes", limits.ARCHIVE_BYTES)):
        limits.refuse_above(limit, spent[what], f"{path}: brings the archive to {{}} {what}")
    members: list[Entry] = []
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        parts = [part for part in re.split(r"[/\\]", member.filename) if part.strip(".")]
        hidden = any(part.startswith((".", "__MACOSX")) for part in parts)
        if parts and not hidden and not member.filename.endswith("/"):
            inner = path.joinpath(*parts)
            read = partial(read_member, archive, member, str(inner))
            members.append(Entry(inner, read, beside=members.copy, tree=tree))
            tree.add(members[-1])
    return members


def _on_disk(path: Path, named: bool = False) -> Entry:
    def beside() -> list[Entry]:
        return [_on_disk(other) for other in sorted(path.parent.glob("*")) if other.is_file()]

    return Entry(path, partial(read_bytes, path), named, beside)


def _holds(test: Callable[[], bool]) -> bool:
    try:
        return test()
    except OSError:  # a name that is too long, or a folder that may not be entered
        return False
