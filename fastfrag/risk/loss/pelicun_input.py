"""The file of settings that pelicun and PBE save, in the keys of a loss assessment."""

import json
from pathlib import Path, PureWindowsPath
from typing import Any

from fastfrag.errors import InputError, at_place
from fastfrag.files.numbers import to_number
from fastfrag.files.text import read_text
from fastfrag.risk.loss.pelicun_cells import is_empty
from fastfrag.risk.loss.units import demand_unit, dimension, implied_unit
from fastfrag.units import G

_LIBRARY = "FEMA P-58"
_REPAIR = "Losses.Repair."
_FILES = {
    "demands": "Demands.DemandFilePath",
    "component_file": "Asset.ComponentAssignmentFile",
    "fragility_file": "Asset.ComponentDatabasePath",
    "cost_file": _REPAIR + "ConsequenceDatabasePath",
}
#: Where pelicun looks for the demands if the settings name no file.
_RESPONSE = "response.csv"
#: Settings, and groups of them, that leave the distribution of the repair cost as it is.
_HARMLESS = (
    "Outputs",
    "Asset.OccupancyType",
    "Asset.PlanArea",
    "Demands.SampleSize",
    _REPAIR + "DecisionVariables",
    "Options.CustomDemandTypes",
    "Options.ListAllDamageStates",
    "Options.LogFile",
    "Options.LogShowMS",
    "Options.PrintLog",
    "Options.Sampling.PreserveRawOrder",
    "Options.Sampling.SampleSize",
    "Options.Sampling.SamplingMethod",
    "Options.Seed",
    "Options.ShowWarnings",
    "Options.Verbose",
)
#: Settings that describe fastfrag's own method when they have these values.
_AS_COMPUTED = {
    "Demands.CoupledDemands": True,
    _REPAIR + "MapApproach": "Automatic",
    "Options.DemandOffset.PFA": -1,
    "Options.DemandOffset.PFV": -1,
    "Options.EconomiesOfScale.AcrossFloors": True,
    "Options.EconomiesOfScale.AcrossDamageStates": False,
}


def pelicun_settings(path: Path, warnings: list[str]) -> dict[str, Any]:
    """The keys of a loss assessment, with paths relative to the file's folder.

    A setting that could change the loss is used, refused, or named in a warning.
    """
    try:
        whole = json.loads(read_text(path))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON: {error}") from None
    with at_place(str(path)):
        if not (isinstance(whole, dict) and isinstance(whole.get("DL"), dict)):
            raise InputError('has no table "DL", in which pelicun 3 and PBE keep a loss model')
        project = _Project(whole, path.parent)
        table = project.table()
    if unused := project.unused():
        warnings.append(f"These settings are not used: {', '.join(unused)}")
    warnings += project.warnings
    return {key: value for key, value in table.items() if value is not None}


class _Project:
    """The settings under ``DL`` by dotted key. Each is removed as it is understood."""

    def __init__(self, whole: dict[str, Any], folder: Path) -> None:
        self._left = {
            key.replace("Losses.BldgRepair.", _REPAIR): value
            for key, value in _flat(whole["DL"]).items()
        }
        self._length_unit = _flat(whole).get("GeneralInformation.units.length")
        self._folder = folder
        self.warnings: list[str] = []

    def table(self) -> dict[str, Any]:
        """The keys of a loss assessment. Those that the project does not give are None."""
        table: dict[str, Any] = {key: self._file(name) for key, name in _FILES.items()}
        if table["demands"] is None and (self._folder / _RESPONSE).is_file():
            table["demands"] = _RESPONSE
        self._check_library("Asset.ComponentDatabase", table["fragility_file"])
        self._check_library(_REPAIR + "ConsequenceDatabase", table["cost_file"])
        table |= {
            "storeys": self._take("Asset.NumberOfStories"),
            "length_unit": self._length_unit,
            "any_direction": self._take("Options.NonDirectionalMultipliers.ALL"),
        }
        table |= self._replacement() | self._demolition() | self._collapse()
        if self._choice("Damage.DamageProcess", _LIBRARY) is None and table["demolition"]:
            self.warnings.append(
                "There is no DamageProcess, without which pelicun counts no demolition; that of "
                f"{_LIBRARY} is used"
            )
        if table["demolition"] or table.get("collapse_demand"):
            self._warn_if_uncoupled()
        return table

    def unused(self) -> list[str]:
        """The names of the settings that are left and could matter, such as ``Calibration``."""
        names = []
        for key, value in self._left.items():
            harmless = any(f"{key}.".startswith(f"{group}.") for group in _HARMLESS)
            if harmless or _AS_COMPUTED.get(key) == value:
                continue
            parts = key.removeprefix("Losses." if key.startswith(_REPAIR) else "").split(".")
            name = ".".join(parts[1:] or parts)
            whole_group = name.startswith(("Calibration.", "DemandCloning.")) or (
                name.startswith("Replacement") and not name.startswith("ReplacementCost.")
            )
            names.append(parts[1] if whole_group else name)
        return list(dict.fromkeys(names))

    def _warn_if_uncoupled(self) -> None:
        """Warn that pelicun would shuffle the demands, and so change the chance of a large one."""
        deciding = ("Demands.CoupledDemands", "Demands.Calibration")
        if not any(key.startswith(deciding) for key in self._left):
            self.warnings.append(
                "Each analysis's demands are kept together. pelicun does so only if CoupledDemands "
                "is true, and otherwise shuffles them, which changes its demolitions and collapses"
            )

    def _take(self, key: str) -> Any:
        return self._left.pop(key, None)

    def _choice(self, key: str, *choices: str) -> str | None:
        """The one of ``choices`` that a setting has, or None without the setting."""
        value = self._take(key)
        if value is None:
            return None
        for choice in choices:
            if str(value).lower() == choice.lower():
                return choice
        raise InputError(f"DL.{key} must be {' or '.join(choices)}; it is {value!r:.60}")

    def _file(self, key: str) -> str | None:
        """The path that a setting gives, or that of the file of its name beside the settings.

        PBE writes ``{Current_Dir}`` for the project's folder, or a path on its own machine.
        """
        written = self._take(key)
        if written is None:
            return None
        if not isinstance(written, str):
            raise InputError(f"DL.{key} must be a file's path; it is {written!r:.60}")
        path = written.replace("{Current_Dir}", ".")
        for spelling in (path, path.replace("\\", "/")):
            if (self._folder / Path(spelling).expanduser()).is_file():
                return spelling
        name = PureWindowsPath(path).name
        if not (self._folder / name).is_file():
            return path
        self.warnings.append(f"There is no {written}, so the {name} beside the settings is read")
        return name

    def _check_library(self, key: str, own_file: str | None) -> None:
        choices = (_LIBRARY, "None", "User Defined") if own_file else (_LIBRARY,)
        if self._choice(key, *choices) not in (_LIBRARY, None):
            self.warnings.append(
                f"{key.rpartition('.')[2]} names no library, but a component that "
                f"{Path(str(own_file)).name} lacks is looked up in {_LIBRARY}"
            )

    def _replacement(self) -> dict[str, Any]:
        """The keys of the replacement cost, which has no scatter without a Distribution."""
        prefix = _REPAIR + "ReplacementCost."
        table = {"replacement_cost": self._take(prefix + "Median")}
        family = self._choice(prefix + "Distribution", "normal", "lognormal", "deterministic")
        if family in ("normal", "lognormal"):
            table["replacement_family"] = family
            table["replacement_cov"] = self._needed(prefix + "Theta_1")
        unit = self._take(prefix + "Unit")
        if unit is not None and not str(unit).upper().startswith("USD"):
            self.warnings.append(
                f"ReplacementCost.Unit is {unit!s:.40}, and nothing is converted: the components' "
                f"costs must be in it too, and those of {_LIBRARY} are in dollars of 2011"
            )
        return table

    def _demolition(self) -> dict[str, Any]:
        prefix, inferred = "Damage.IrreparableDamage.DriftCapacity", "Demands.InferResidualDrift."
        self._choice(inferred + "method", _LIBRARY)
        directions = {"1": "1", "2": "2", "x-direction": "1", "y-direction": "2"}
        yield_drifts = {
            direction: self._take(inferred + name)
            for name, direction in directions.items()
            if inferred + name in self._left
        }
        table: dict[str, Any] = {"demolition_rule": "each", "yield_drift": yield_drifts or None}
        table["demolition"] = prefix + "Median" in self._left
        if table["demolition"]:
            table["demolition_drift"] = self._take(prefix + "Median")
            table["demolition_beta"] = self._needed(prefix + "LogStd")
        return table

    def _collapse(self) -> dict[str, Any]:
        prefix = "Damage.CollapseFragility."
        table = {"collapse_drift": self._take("Demands.CollapseLimits.PID")}
        kind = self._take(prefix + "DemandType")
        if kind is None:
            if table["collapse_drift"] is not None:
                self.warnings.append(
                    "Analyses beyond CollapseLimits count as collapses. pelicun leaves them out, "
                    "and without a CollapseFragility it counts none"
                )
            return table
        kind = str(kind).upper()
        family = self._choice(prefix + "CapacityDistribution", "lognormal", "deterministic")
        median = to_number(str(self._needed(prefix + "CapacityMedian")).strip())
        if median is None:
            raise InputError(f"DL.{prefix}CapacityMedian must be a number")
        length = None if self._length_unit is None else str(self._length_unit)
        unit = implied_unit(kind, length)
        if unit is None:
            raise InputError(
                f"GeneralInformation.units.length is missing; it is the unit of {kind}'s capacity"
            )
        with at_place("GeneralInformation.units.length"):
            size = demand_unit(kind, unit)
        if dimension(kind) == "acceleration":
            size /= G
        beta = self._needed(prefix + "Theta_1") if family == "lognormal" else 0.0
        return table | {
            "collapse_demand": kind,
            "collapse_capacity": {"median": size * median, "beta": beta},
            "collapse_rule": "each",
        }

    def _needed(self, key: str) -> Any:
        if key not in self._left:
            raise InputError(f"DL.{key} is missing")
        return self._take(key)


def _flat(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """The values in nested tables, by dotted key and without the empty ones."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{key}.")
        elif not is_empty(value) and value != []:
            flat[prefix + key] = value
    return flat
