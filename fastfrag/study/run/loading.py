"""From a study file, and the settings laid over it, to a validated study."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import Field, create_model

from fastfrag.design.keys import DESIGN_TABLES
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import InputError, suggestion
from fastfrag.schema import Spec
from fastfrag.study.keys.overrides import assign, plain, spelling
from fastfrag.study.keys.paths import PATH_KEYS, GivenPaths
from fastfrag.study.keys.study import Seed, Study
from fastfrag.study.keys.toml import read_tables
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.registry import METHODS
from fastfrag.study.plan.inputs import Loaded

StudySource: TypeAlias = str | PathLike[str] | Mapping[str, Any]


class _OfAllCases(Spec):
    """The keys that are read alone, since the rest may be valid only with a case's settings."""

    seed: Seed = 0
    sweep: SweepTable | None = None
    optimise: OptimiseTable | None = None


@cache
def study_schema(*methods: type[Method]) -> type[Study]:
    """The keys of a whole study file: the shared ones, and the tables of these methods."""
    fields: dict[str, Any] = {}
    for name, table in (pair for method in methods for pair in method.tables.items()):
        fields[name] = table, Field(default_factory=table) if isinstance(table, type) else None
    return create_model("Study", __base__=Study, **fields)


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
        """The folder that is asked for, or else one with the study's name in the working one."""
        return Path(f"{self.name}-results" if out is None else out)

    @property
    def seed(self) -> int:
        """The study's seed."""
        return _OfAllCases.parse(self._given("seed"), self.source).seed

    def design_table(self) -> SweepTable | OptimiseTable | None:
        """The sweep or the optimisation. An empty table is none, so ``--set sweep={}`` drops it."""
        given = self._given(*DESIGN_TABLES)
        if len(given) > 1:
            raise InputError(f"{self.source}: has both [sweep] and [optimise]; keep one")
        tables = _OfAllCases.parse(given, self.source)
        return tables.sweep or tables.optimise

    def _given(self, *keys: str) -> dict[str, Any]:
        values = {key: self.tables.get(spelling(self.tables, key)) for key in keys}
        return {key: value for key, value in values.items() if value not in (None, {})}

    def case(self, settings: Mapping[str, Any]) -> Loaded:
        """The single study that has these values, without any sweep or optimisation."""
        tables = {
            k: plain(v) for k, v in self.tables.items() if str(k).lower() not in DESIGN_TABLES
        }
        for key, value in settings.items():
            assign(tables, key, plain(value))
        _anchor_paths(tables, self.folder, self.paths)
        study = study_schema(*METHODS.values()).parse(tables, self.source)
        if (name := study.analysis.method) not in METHODS:
            hint = suggestion(name, METHODS)
            raise InputError(f"{self.source}: analysis.method: {name!r} is unknown; {hint}")
        return Loaded(study, self.source, self.name, self.warnings)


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


def _anchor_paths(tables: dict[str, Any], folder: Path, paths: GivenPaths) -> None:
    for name, keys in PATH_KEYS.items():
        paths.anchor(tables.get(spelling(tables, name)), keys, folder)
