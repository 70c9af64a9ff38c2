"""The listed properties of one record file, and the index by which a listed name finds its file."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath, PureWindowsPath

from fastfrag.errors import InputError
from fastfrag.motions.record import Component, Direction


@dataclass(frozen=True)
class Step:
    """A record's time step by another file, with what can be checked against the record.

    Attributes
    ----------
    source
        The file that gives the step, for messages.
    count, duration
        The number of samples and the length in seconds, each with the file that lists it.
    """

    dt: float
    source: str
    count: tuple[float, str] | None = None
    duration: tuple[float, str] | None = None


@dataclass(frozen=True)
class Listing:
    """One row of the user's table. ``place`` names the table and the line."""

    place: str
    file: str
    dt: float | None = None
    units: str | None = None
    scale: float | None = None
    recording: str | None = None
    direction: Direction | None = None
    label: str = ""

    def applied_to(self, components: list[Component]) -> list[Component]:
        """A file's components with the row's scale, recording and direction."""
        if self.direction is not None and len(components) > 1:
            raise InputError(
                f"{self.place}: gives one direction, but {self.file} holds {len(components)} "
                "components; leave the cell empty"
            )
        return [self._changed(component) for component in components]

    def _changed(self, component: Component) -> Component:
        if self.scale is not None:
            component = replace(component, acceleration=self.scale * component.acceleration)
        if self.recording is not None:
            component = replace(component, recording=self.recording)
        # "Horizontal" and "vertical" have no label, and say less than a file that agrees.
        agrees = (self.direction == "horizontal") == (component.direction == "horizontal")
        if self.direction is not None and (self.label or not agrees):
            component = replace(component, direction=self.direction, label=self.label)
        return component


def folded(name: str) -> str:
    """A name without its letter case, and with its accents in the one of their two codings."""
    return unicodedata.normalize("NFKC", name).casefold()


class NameIndex:
    """An index of files' names in any case, with or without folders or an extension."""

    def __init__(self, names: Sequence[str]) -> None:
        self._rows: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for row, name in enumerate(names):
            parts = tuple(part for part in re.split(r"[/\\]", folded(name)) if part.strip("."))
            self._rows[parts].append(row)
            # A whole path is often that of another machine.
            if PureWindowsPath(name).root and len(parts) > 1:
                self._rows[parts[-1:]].append(row)

    def rows_of(self, path: PurePath) -> list[int]:
        """The rows that name a file. Of several names that fit, the fullest counts."""
        folders = tuple(map(folded, path.parent.parts))
        for first in range(len(folders) + 1):
            for name in (path.name, path.stem):
                if rows := self._rows.get((*folders[first:], folded(name))):
                    return rows
        return []
