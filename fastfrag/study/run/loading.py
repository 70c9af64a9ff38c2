"""From a study file, and the settings laid over it, to a validated study."""

import glob
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from fastfrag import examples, limits
from fastfrag.design.keys import DESIGN_TABLES
from fastfrag.errors import InputError, suggestion
from fastfrag.files.text import decode, guessed_code_page, read_bytes
from fastfrag.study.keys.overrides import assign, plain, spelling
from fastfrag.study.keys.paths import AnchoredPath, GivenPath, GivenPaths
from fastfrag.study.keys.study import Study
from fastfrag.study.keys.toml import parse_toml

StudySource: TypeAlias = str | PathLike[str] | Mapping[str, Any]

LOSS_FILES = ("component_file", "fragility_file", "cost_file", "loss_function_file")
_PATH_KEYS = (
    *(("loss", key) for key in LOSS_FILES),
    ("motions", "records"),
    ("motions", "record_table"),
    ("motions", "metadata"),
    ("hazard", "file"),
    ("structure", "function"),
)


@dataclass(frozen=True)
class Loaded:
    """A study, the ``source`` that its errors name, and a ``name`` for its title and folder."""

    study: Study
    source: str
    name: str
    warnings: list[str]


@dataclass(frozen=True)
class Draft:
    """A study's tables before they are validated. ``folder`` is what its paths are relative to."""

    tables: dict[str, Any]
    folder: Path
    source: str
    name: str
    warnings: list[str]
    paths: GivenPaths

    def results_folder(self, out: str | PathLike[str] | None) -> Path:
        """The one asked for, or else one after the study's name in the working folder."""
        return Path(f"{self.name}-results" if out is None else out)

    def table(self, key: str) -> Any:
        """One of its tables, or None."""
        return self.tables.get(spelling(self.tables, key))

    def case(self, settings: Mapping[str, Any]) -> Loaded:
        """The single study that has these values, without any sweep or optimisation."""
        tables = {
            k: plain(v) for k, v in self.tables.items() if str(k).lower() not in DESIGN_TABLES
        }
        for key, value in settings.items():
            assign(tables, key, plain(value))
        _anchor_paths(tables, self.folder, self.paths)
        return Loaded(Study.parse(tables, self.source), self.source, self.name, self.warnings)


def load_study(study: StudySource, settings: Mapping[str, Any] | None = None) -> Loaded:
    """Read and validate a single study, as `read_draft` takes it."""
    return read_draft(study, settings).case({})


def read_draft(study: StudySource, settings: Mapping[str, Any] | None = None) -> Draft:
    """Read a study file, an example by its name, or tables given in Python.

    ``settings`` replace values by dotted key. Paths in a file are relative to that file, and all
    other paths to the working folder.
    """
    warnings: list[str] = []
    paths = GivenPaths()
    if isinstance(study, Mapping):
        tables, folder, source, name = plain(study), Path.cwd(), "study", "study"
    else:
        path = Path(study)
        folder, source, name = path.parent, str(study), path.stem
        tables = read_tables(path, warnings)
        _anchor_paths(tables, folder, paths)
    for key, value in (settings or {}).items():
        assign(tables, key, plain(value))
    _anchor_paths(tables, Path.cwd(), paths)
    return Draft(tables, folder, source, name, warnings, paths)


def read_tables(path: Path, warnings: list[str]) -> dict[str, Any]:
    """Those of a file, or of the example that has its name."""
    source = str(path)
    if len(path.parts) == 1 and not path.suffix and not path.is_file():
        if path.name in examples.names():
            return tomllib.loads(examples.example(path.name))
        raise InputError(
            f"{path}: no such file or example; {suggestion(path.name, examples.names())}"
        )
    data = read_bytes(path, limits.STUDY_BYTES)
    text = decode(data, source)
    if page := guessed_code_page(data):
        warnings.append(f"{source} is not UTF-8 and was read as {page}; check names in it")
    return parse_toml(text, source, warnings)


def _anchor_paths(tables: dict[str, Any], folder: Path, paths: GivenPaths) -> None:
    def anchored(place: Any, pattern: bool) -> Any:
        # A function's bare name is that of one in the study's own source.
        if not isinstance(place, str) or not place or (key == "function" and ":" not in place):
            return place
        if isinstance(place, AnchoredPath):
            return place
        path = (folder / Path(place).expanduser()).absolute()
        if isinstance(place, GivenPath):  # from the study in an earlier run's results
            path = Path(place.anchored)
        elif pattern and not path.exists() and not Path(place).expanduser().is_absolute():
            path = Path(glob.escape(str(folder.absolute())), place)
        paths.note(str(place), str(path), folder)
        return AnchoredPath(path)

    for section, key in _PATH_KEYS:
        table = tables.get(spelling(tables, section))
        if isinstance(table, dict) and (name := spelling(table, key)) in table:
            value, pattern = table[name], key == "records"
            many = isinstance(value, list)
            table[name] = (
                [anchored(v, pattern) for v in value] if many else anchored(value, pattern)
            )
