"""The units of demands and of quantities, as pelicun and FEMA P-58 spell them."""

import re

from fastfrag.errors import InputError
from fastfrag.files.numbers import to_number
from fastfrag.risk.loss.components import ACCELERATION, VELOCITY
from fastfrag.units import INCH, G

_FOOT = 0.3048
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": INCH, "inch": INCH, "ft": 12 * INCH}
_DEMAND_UNITS = {
    "acceleration": {"g": G} | {f"{name}ps2": size for name, size in _LENGTHS.items()},
    "velocity": {f"{name}ps": size for name, size in _LENGTHS.items()},
    "displacement": _LENGTHS,
    "ratio": {"rad": 1.0, "unitless": 1.0, "ea": 1.0, "%": 0.01},
}
#: A quantity's size, and what it measures.
_QUANTITIES = {
    **dict.fromkeys(("ea", "each"), (1.0, "count")),
    **{name: (size, "length") for name, size in _LENGTHS.items()},
    **{f"{name}2": (size**2, "area") for name, size in _LENGTHS.items()},
    **dict.fromkeys(("lf", "ft"), (_FOOT, "length")),
    **dict.fromkeys(("sf", "ft2"), (_FOOT**2, "area")),
}


def dimension(kind: str) -> str:
    """What a kind of demand measures: an acceleration, a velocity, a displacement or a ratio."""
    if kind in (ACCELERATION, "PGA") or kind.startswith("SA"):
        return "acceleration"
    family = kind.partition("_")[0]
    if family in (VELOCITY, "PGV", "SV"):
        return "velocity"
    if family in ("PFD", "PGD", "SD"):
        return "displacement"
    return "ratio"


def demand_unit(kind: str, unit: str) -> float:
    """The size in SI of a unit such as ``inps2`` or ``m/s^2``, for a kind of demand."""
    units = _DEMAND_UNITS[dimension(kind)]
    spelt = re.sub(r"/s(ec)?", "ps", _without_power_signs(unit))
    if spelt not in units:
        raise InputError(f"the unit of {kind} must be one of {', '.join(units)}, not {unit[:20]!r}")
    return units[spelt]


def implied_unit(kind: str, length_unit: str | None) -> str | None:
    """The unit that a project's unit of length gives a demand; None if it needs one and has none.

    pelicun takes even a spectral acceleration to be in that length per second squared, not in g.
    """
    measured = dimension(kind)
    if measured == "ratio":
        return "unitless"
    if length_unit is None:
        return None
    return length_unit + {"acceleration": "ps2", "velocity": "ps", "displacement": ""}[measured]


def quantity_unit(text: str) -> tuple[float, str]:
    """The size of ``100 LF`` or ``ft2``, and what it measures."""
    match = re.fullmatch(r"([\d.]+ +)?(\w+)", _without_power_signs(text))
    count = to_number((match[1] or "1").strip()) if match else None
    if not (match and count and match[2] in _QUANTITIES):
        raise InputError(f"the unit {text[:20]!r} is none of {', '.join(_QUANTITIES)}")
    size, measure = _QUANTITIES[match[2]]
    return count * size, measure


def _without_power_signs(unit: str) -> str:
    return re.sub(r"(\^|\*\*)2$|²$", "2", unit.strip().lower())
