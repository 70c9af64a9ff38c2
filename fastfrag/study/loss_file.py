"""The loss of a building whose demands come from elsewhere."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from fastfrag.errors import InputError, at_place, issuing_warnings
from fastfrag.risk.loss.assessment import Loss, assess
from fastfrag.risk.loss.demand_files import read_demands
from fastfrag.risk.loss.demands import Demands
from fastfrag.risk.loss.pelicun_input import pelicun_settings
from fastfrag.risk.loss.tables import LossFile
from fastfrag.study.keys.overrides import assign, plain
from fastfrag.study.keys.paths import PATH_KEYS, GivenPaths
from fastfrag.study.keys.toml import read_tables


@issuing_warnings
def building_loss(
    assessment: str | PathLike[str] | Mapping[str, Any],
    *,
    settings: Mapping[str, Any] | None = None,
) -> Loss:
    """Find the loss under a file or a table of demands.

    Parameters
    ----------
    assessment
        A TOML file or a dictionary of the keys of a loss assessment, or pelicun's ``input.json``.
        In a dictionary, ``demands`` may be columns in SI units, by headings such as ``PID-1-1``.
    settings
        Values that replace its own, by dotted key.

    Examples
    --------
    >>> wall = {"id": "wall", "quantity": 2, "demand": "drift"}
    >>> wall |= {"medians": 0.01, "betas": 0, "costs": 50}
    >>> building_loss({"components": [wall], "demands": {"PID-1-1": [0.005, 0.02]}}).mean.value
    50.0
    """
    warnings, paths = list[str](), GivenPaths()
    if isinstance(assessment, Mapping):
        table, source = {str(k).lower(): v for k, v in plain(assessment).items()}, "assessment"
    else:
        path, source = Path(assessment), str(assessment)
        read = pelicun_settings if path.suffix.lower() == ".json" else read_tables
        table = {str(key).lower(): value for key, value in read(path, warnings).items()}
        paths.anchor(table, ("demands", *PATH_KEYS["loss"]), path.parent)
    for key, value in (settings or {}).items():
        assign(table, key, plain(value))
    given = LossFile.parse(
        {k: str(v) if isinstance(v, PathLike) else v for k, v in table.items()}, source
    )
    with at_place(source):
        loss = assess(given, _demands(given, warnings), warnings)
    return replace(loss, warnings=paths.restored(loss.warnings))


def _demands(given: LossFile, warnings: list[str]) -> Demands:
    with at_place("demands"):
        if isinstance(given.demands, str):
            return read_demands(Path(given.demands), given, warnings)
        if not hasattr(given.demands, "items"):
            raise InputError("must be a file, or columns by their headings")
        return Demands.of_columns(dict(given.demands.items()))
