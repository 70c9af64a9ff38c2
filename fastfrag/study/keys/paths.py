"""Paths as a study gave them, which are the only ones that its results may show."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self, TypeVar, cast

from pydantic import BaseModel

_Value = TypeVar("_Value")


class AnchoredPath(str):
    """A path that has been made absolute, and was not given so."""


class GivenPath(str):
    """A path's text as it was given. ``anchored`` finds the same file from any working folder."""

    anchored: str

    @classmethod
    def of(cls, given: str, anchored: str) -> Self:
        """The text ``given``, with the absolute path that it stands for."""
        path = cls(given)
        path.anchored = anchored
        return path


@dataclass
class GivenPaths:
    """The paths that were made absolute while a study was read, and the way back from them."""

    _given: dict[str, str] = field(default_factory=dict)
    _folders: dict[str, str] = field(default_factory=dict)

    def note(self, given: str, anchored: str, folder: Path) -> None:
        """Remember a path that was relative to ``folder`` or to the home."""
        if Path(given).is_absolute():
            self._given.pop(anchored, None)
            return
        self._given[anchored] = given
        first = Path(given).parts[:1]
        if first and first[0].startswith("~"):
            self._folders[f"{Path(first[0]).expanduser()}{os.sep}"] = f"{first[0]}{os.sep}"
        else:
            self._folders[f"{folder.absolute()}{os.sep}"] = ""

    def restored(self, value: _Value) -> _Value:
        """A copy of results, or of any part of them, with each such path as it was given."""
        return cast(_Value, self._restored(value)) if self._given else value

    def _restored(self, value: Any) -> Any:
        if isinstance(value, str):
            return self._in_text(value)
        if isinstance(value, BaseModel):
            return value.model_copy(update=self._restored(vars(value)))
        if isinstance(value, dict):
            return {key: self._restored(entry) for key, entry in value.items()}
        if isinstance(value, list):
            return [self._restored(entry) for entry in value]
        return value

    def _in_text(self, text: str) -> str:
        if text in self._given:
            return GivenPath.of(self._given[text], text)
        if Path(text).is_absolute() and os.path.lexists(text):
            return text  # the study gave it so
        folders = "|".join(map(re.escape, sorted(self._folders, key=len, reverse=True)))
        return re.sub(rf"(?<![\w./\\])(?:{folders})", lambda found: self._folders[found[0]], text)
