"""The user's function with the files that it reads, on its way to another machine."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from fastfrag.errors import InputError
from fastfrag.structures.own_model import OwnModel


@dataclass(frozen=True, eq=False)
class Parcel:
    """A model and the files that it reads, by their paths within the function's folder."""

    model: OwnModel
    files: dict[str, bytes]

    @classmethod
    def of(cls, model: OwnModel, read: Iterable[Path]) -> Self:
        """The parcel of a model, with those of the files ``read`` that lie in its folder.

        A function without a file has the working folder as its own.
        """
        root = (Path(model.code.path).parent if model.code.path else Path.cwd()).resolve()
        inside = [path for path in read if path.is_relative_to(root)]
        try:
            return cls(model, {p.relative_to(root).as_posix(): p.read_bytes() for p in inside})
        except OSError as error:
            raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None

    def unpack(self, folder: Path) -> None:
        """Write the files, with an old date so that none is taken for the function's own output."""
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
            os.utime(folder / name, (1e9, 1e9))


def moved(model: OwnModel, folder: Path) -> OwnModel:
    """The same model, with its function run in another folder."""
    path = model.code.path and str(folder / Path(model.code.path).name)
    return replace(model, code=replace(model.code, path=path, folder=str(folder)))
