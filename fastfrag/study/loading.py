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
from fastfrag.study.schema import Study
from fastfrag.study.toml import parse_toml

StudySource: TypeAlias = str | PathLike[str] | Mapping[str, Any]

LOSS_FILES = ("component_file", "fragility_file", "cost_file", "loss_function_file")
_PATH_KEYS = (
    *(("loss", key) for key in LOSS_FILES),
    ("motions", "records"),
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

    def table(self, key: str) -> Any:
        """One of its tables, or None."""
        return self.tables.get(_spelling(self.tables, key))

    def case(self, settings: Mapping[str, Any]) -> Loaded:
        """The single study that has these values, without any sweep or optimisation."""
        tables = {
            k: plain(v) for k, v in self.tables.items() if str(k).lower() not in DESIGN_TABLES
        }
        for key, value in settings.items():
            assign(tables, key, plain(value))
        _anchor_paths(tables, self.folder)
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
    if isinstance(study, Mapping):
        tables, folder, source, name = plain(study), Path.cwd(), "study", "study"
    else:
        path = Path(study)
        folder, source, name = path.parent, str(study), path.stem
        tables = read_tables(path, warnings)
        _anchor_paths(tables, folder)
    for key, value in (settings or {}).items():
        assign(tables, key, plain(value))
    _anchor_paths(tables, Path.cwd())
    return Draft(tables, folder, source, name, warnings)


def parse_setting(text: str) -> tuple[str, Any]:
    """Read ``KEY=VALUE``. The value is TOML, and anything that is not is taken as text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write KEY=VALUE, as in analysis.budget=200")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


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


def plain(value: Any) -> Any:
    """Copy into what TOML would give, so that the caller's tables are never changed."""
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, PathLike):
        return str(Path(value))
    return value.tolist() if hasattr(value, "tolist") else value


def _spelling(table: Mapping[str, Any], key: str) -> str:
    """The table's own spelling of a key, or the key itself if it has none."""
    return next((name for name in table if str(name).lower() == key.lower()), key)


def assign(tables: dict[str, Any], dotted: str, value: Any) -> None:
    """Set a dotted key, in whatever letter case the tables have it. Lists count from 1."""
    keys = dotted.split(".")
    holder: Any = tables
    for depth, key in enumerate(keys):
        parent, numbered = ".".join(keys[:depth]), key.isascii() and key.isdigit()
        place: str | int
        if isinstance(holder, dict):
            place = _spelling(holder, key)
            holder.setdefault(place, {})
        elif not (isinstance(holder, list) and numbered):
            kind = "list" if numbered else "table"
            raise InputError(f"cannot set {dotted}: {parent} is no {kind}")
        elif not 0 <= (place := int(key[:9]) - 1) < len(holder):
            raise InputError(f"cannot set {dotted}: {parent} has entries 1 to {len(holder)}")
        if depth == len(keys) - 1:
            holder[place] = value
        holder = holder[place]


def _anchor_paths(tables: dict[str, Any], folder: Path) -> None:
    def anchored(place: Any, pattern: bool) -> Any:
        # A function's bare name is that of one in the study's own source.
        if not isinstance(place, str) or not place or (key == "function" and ":" not in place):
            return place
        path = folder / Path(place).expanduser()
        if pattern and not path.exists() and not Path(place).expanduser().is_absolute():
            return str(Path(glob.escape(str(folder.absolute())), place))
        return str(path.absolute())

    for section, key in _PATH_KEYS:
        table = tables.get(_spelling(tables, section))
        if isinstance(table, dict) and (name := _spelling(table, key)) in table:
            value, pattern = table[name], key == "records"
            many = isinstance(value, list)
            table[name] = (
                [anchored(v, pattern) for v in value] if many else anchored(value, pattern)
            )
