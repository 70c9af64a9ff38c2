"""pelicun's file of settings, in the keys of a loss assessment."""

import json
from pathlib import Path
from typing import Any

from fastfrag.errors import InputError
from fastfrag.files.text import read_text
from fastfrag.risk.loss.demands import demand_unit
from fastfrag.units import G


def pelicun_settings(path: Path, warnings: list[str]) -> dict[str, Any]:
    """Paths stay as they are written. A warning names the settings that have no counterpart."""
    try:
        flat = _flat(json.loads(read_text(path)))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON: {error}") from None

    def taken(*keys: str) -> Any:
        found = [flat.pop(key) for key in keys if key in flat]
        return found[0] if found else None

    cost = [f"DL.Losses.{name}.ReplacementCost." for name in ("BldgRepair", "Repair")]
    irreparable, collapse = (
        "DL.Damage.IrreparableDamage.DriftCapacity",
        "DL.Damage.CollapseFragility.",
    )
    yielding = {taken(f"DL.Demands.InferResidualDrift.{direction}") for direction in (1, 2)} - {
        None
    }
    if len(yielding) > 1:
        raise InputError(
            f"{path}: InferResidualDrift: the two directions must have one yield drift"
        )
    table = {
        "demands": taken("DL.Demands.DemandFilePath"),
        "component_file": taken("DL.Asset.ComponentAssignmentFile"),
        "storeys": taken("DL.Asset.NumberOfStories"),
        "replacement_cost": taken(*(prefix + "Median" for prefix in cost)),
        "replacement_cov": taken(*(prefix + "Theta_1" for prefix in cost)),
        "demolition_drift": taken(irreparable + "Median"),
        "demolition_beta": taken(irreparable + "LogStd"),
        "collapse_drift": taken("DL.Demands.CollapseLimits.PID"),
        "yield_drift": next(iter(yielding), None),
        "collapse_demand": taken(collapse + "DemandType"),
    }
    table["demolition"] = table["demolition_drift"] is not None
    if table["collapse_demand"]:
        try:
            kind, length = (
                table["collapse_demand"].upper(),
                flat.get("GeneralInformation.units.length"),
            )
            size = (
                demand_unit(kind, f"{length}ps2") / G
                if kind.startswith(("SA", "PGA"))
                else demand_unit(kind, "rad")
            )
            median = size * float(taken(collapse + "CapacityMedian"))
        except (AttributeError, TypeError, ValueError) as error:
            raise InputError(f"{path}: CollapseFragility cannot be read: {error}") from None
        table["collapse_capacity"] = {"median": median, "beta": taken(collapse + "Theta_1")}
    warnings += _unused(path, flat, [prefix + "Distribution" for prefix in cost])
    return {key: value for key, value in table.items() if value is not None}


def _unused(path: Path, flat: dict[str, Any], costs: list[str]) -> list[str]:
    """The other values that these keys can have would change the loss."""
    usual = {
        "DL.Asset.ComponentDatabase": "FEMA P-58",
        "DL.Damage.CollapseFragility.CapacityDistribution": "lognormal",
        "DL.Damage.DamageProcess": "FEMA P-58",
        "DL.Losses.Repair.ConsequenceDatabase": "FEMA P-58",
        "DL.Losses.BldgRepair.ConsequenceDatabase": "FEMA P-58",
        "DL.Demands.InferResidualDrift.method": "FEMA P-58",
    } | dict.fromkeys(costs, "normal")
    for key, value in (pair for pair in usual.items() if flat.get(pair[0], pair[1]) != pair[1]):
        raise InputError(f"{path}: {key} must be {value}")
    harmless = ("MapApproach", "OccupancyType", "PlanArea", "Unit", "SampleSize")
    left = [k for k in flat if k.startswith("DL.") and k not in usual and not k.endswith(harmless)]
    names = dict.fromkeys(
        key.split(".")[3 if ".Losses." in key and key.count(".") > 2 else min(2, key.count("."))]
        for key in left
    )
    return [f"These settings are not used: {', '.join(names)}"] * bool(names)


def _flat(value: Any, prefix: str = "") -> dict[str, Any]:
    if not isinstance(value, dict):
        return {prefix[:-1]: value} if isinstance(value, str | int | float) and value != "" else {}
    return {
        k: v for key, entry in value.items() for k, v in _flat(entry, f"{prefix}{key}.").items()
    }
