"""A building's demands in many analyses, and pelicun's CSV form of them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fastfrag.arrays import Booleans, Floats, finite_floats
from fastfrag.errors import InputError
from fastfrag.files.headed import Headed
from fastfrag.files.writing import csv_text
from fastfrag.risk.loss.components import ACCELERATION, AT_LEVELS, DRIFT, RESIDUAL, VELOCITY
from fastfrag.units import INCH, G

#: A demand's kind, its storey or level, and its direction.
Key: TypeAlias = tuple[str, int, int]

_KEY = re.compile(r"(?:\w+-)?([A-Za-z][\w.]*)-(\d{1,4})-(\d)")
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": INCH, "inch": INCH, "ft": 12 * INCH}
_UNITS = {
    "acceleration": {"g": G} | {f"{name}ps2": size for name, size in _LENGTHS.items()},
    "velocity": {f"{name}ps": size for name, size in _LENGTHS.items()},
    "ratio": {"rad": 1.0, "unitless": 1.0, "ea": 1.0, "%": 0.01},
}
_FAILED = "ERROR"
_LARGEST_DRIFT = 1.0


def is_acceleration(kind: str) -> bool:
    """Of a floor, of the ground, or spectral."""
    return kind in (ACCELERATION, "PGA") or kind.startswith("SA")


def demand_unit(kind: str, unit: str) -> float:
    """The size in SI of one of pelicun's units, for a kind of demand."""
    units = _UNITS[
        "acceleration"
        if is_acceleration(kind)
        else "velocity"
        if kind in (VELOCITY, "PGV")
        else "ratio"
    ]
    if unit.lower() not in units:
        raise InputError(f"the unit of {kind} must be one of {', '.join(units)}, not {unit[:20]!r}")
    return units[unit.lower()]


def key_of(heading: str) -> Key:
    """Read ``1-PID-2-1`` or ``PID-2-1``."""
    if not (match := _KEY.fullmatch(heading.replace(" ", ""))):
        raise InputError(f"{heading[:40]!r} is not a demand's heading such as 1-PID-2-1")
    return match[1].upper(), int(match[2]), int(match[3])


@dataclass(frozen=True, eq=False)
class Demands:
    """A column in SI units for each key, with a row for each analysis."""

    columns: dict[Key, Floats]

    def __len__(self) -> int:
        return next(iter(self.columns.values())).size

    def __getitem__(self, rows: Booleans) -> "Demands":
        return Demands({key: values[rows] for key, values in self.columns.items()})

    @classmethod
    def of_analyses(cls, each: Sequence[Mapping[str, float]], storeys: int) -> Self:
        """From a study's. One that stopped early has its peak drift in place of a residual one."""
        columns = {}
        for n in range(storeys + 1):
            columns[ACCELERATION, n, 1] = [G * d.get(f"floor_acceleration_{n}_g", 0) for d in each]
        for n in range(1, storeys + 1):
            columns[DRIFT, n, 1] = peaks = [d.get(f"peak_drift_{n}", 0.0) for d in each]
            name = f"residual_drift_{n}"
            columns[RESIDUAL, n, 1] = [d.get(name, x) for d, x in zip(each, peaks, strict=True)]
        return cls({key: np.array(values) for key, values in sorted(columns.items())})

    @classmethod
    def of_columns(cls, given: Mapping[str, ArrayLike]) -> Self:
        """From columns in SI units, by their headings."""
        columns = {key_of(str(k)): np.ravel(finite_floats(v, str(k))) for k, v in given.items()}
        if len({values.size for values in columns.values()}) != 1 or len(columns) < len(given):
            raise InputError("needs columns of one length, each of another demand")
        for (kind, place, direction), values in columns.items():
            if not values.size:
                raise InputError("has no analyses, or all are marked as errors")
            if values.min() < 0 or (kind in (DRIFT, RESIDUAL) and values.max() > _LARGEST_DRIFT):
                raise InputError(
                    f"{kind}-{place}-{direction} runs from {values.min():g} to {values.max():g}; "
                    "a demand is a size, and a drift is a ratio"
                )
        return cls(columns)

    @property
    def storeys(self) -> int:
        """The highest that any demand is at."""
        return max(max(place for _, place, _ in self.columns), 1)

    def largest(self, kind: str) -> Floats | None:
        """Over all places and directions; None if there is no such demand."""
        found = [values for key, values in self.columns.items() if key[0] == kind]
        return np.max(found, axis=0) if found else None

    def at(self, kind: str, place: int, direction: int, any_direction: float) -> Floats:
        """The direction 0 is the largest of all, times ``any_direction``."""
        found = {key[2]: values for key, values in self.columns.items() if key[:2] == (kind, place)}
        if direction in found:
            return found[direction]
        if direction == 0 and found:
            return np.asarray(any_direction * np.max(list(found.values()), axis=0))
        where = f"level {place}" if kind in AT_LEVELS else f"storey {place}"
        raise InputError(
            f"the demands have no {kind} at {where}"
            + f" in direction {direction}" * (direction > 0)
        )

    def to_csv(self, failed: Booleans) -> str:
        """Accelerations are in g. A last column marks any analyses that ``failed``."""
        units = ["g" if kind == ACCELERATION else "rad" for kind, _, _ in self.columns]
        columns = [
            x / demand_unit(key[0], u)
            for (key, x), u in zip(self.columns.items(), units, strict=True)
        ]
        headings = [f"1-{kind}-{place}-{direction}" for kind, place, direction in self.columns]
        if failed.any():
            headings, units, columns = (
                [*headings, f"1-{_FAILED}-0-1"],
                [*units, "unitless"],
                [*columns, failed.astype(np.float64)],
            )
        rows = [[number, *row] for number, row in enumerate(np.transpose(columns).tolist())]
        return csv_text(["", *headings], [["Units", *units], *rows])


def read_demands(path: Path, warnings: list[str]) -> Demands:
    """Read pelicun's form. It needs its row of units, unless all its demands are drifts."""
    table = Headed.read(path)
    first = 0 if _KEY.fullmatch(table.headings[0].replace(" ", "")) else 1
    headings, rows, units = table.headings[first:], table.rows, None
    if first and rows[0].cells[0].lower() in ("units", "unit"):
        units, rows = [rows[0].cell(k) for k in range(first, len(table.headings))], rows[1:]
    if not rows or not headings:
        table.refuse("has no demands")
    values = np.array(
        [
            [table.number(row, row.cell(k)) for k in range(first, len(table.headings))]
            for row in rows
        ]
    )
    try:
        kinds = [key_of(heading)[0] for heading in headings]
        if units is None and set(kinds) - {DRIFT, RESIDUAL, _FAILED}:
            raise InputError("needs a row under its headings that starts with Units")
        sound = ~values[:, np.array(kinds) == _FAILED].any(axis=1)
        columns = {
            heading: column * demand_unit(kind, unit)
            for heading, kind, unit, column in zip(
                headings, kinds, units or ["rad"] * len(kinds), values[sound].T, strict=True
            )
            if kind != _FAILED
        }
        warnings += [f"{np.sum(~sound)} analyses are marked as errors, and left out"] * (
            not sound.all()
        )
        return Demands.of_columns(columns)
    except InputError as error:
        table.refuse(str(error))
