"""Components' fragilities and costs in pelicun's tables, among them the FEMA P-58 library."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, cast

from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.files.headed import read_headed
from fastfrag.files.numbers import to_number
from fastfrag.risk.loss import components
from fastfrag.risk.loss.components import Component, CostCurve, Family, Limit, Scatter
from fastfrag.risk.loss.pelicun_cells import filled
from fastfrag.risk.loss.tables import LossSettings
from fastfrag.risk.loss.units import demand_unit, quantity_unit

_LIBRARY = "seismic/building/component/FEMA P-58 2nd Edition"
_DEMANDS = {
    "story drift ratio": components.DRIFT,
    "interstory drift ratio": components.DRIFT,
    "residual interstory drift ratio": components.RESIDUAL,
    "floor acceleration": components.ACCELERATION,
    "floor velocity": components.VELOCITY,
    "effective drift ratio": "EDR",
    "link beam chord rotation": "LBR",
    "link rotation angle": "LR",
}
_LIBRARY_ID = re.compile(r"[A-F]\.\d\d\.\d\d\.\d{3}[a-z]?")
_LOSS_RATIO = "loss_ratio"


class _Entry(NamedTuple):
    place: str
    cells: dict[str, str]

    @property
    def incomplete(self) -> bool:
        return self.cells.get("incomplete") in ("1", "1.0")

    @contextmanager
    def reading(self) -> Iterator[dict[str, str]]:
        """Yield the cells. Any fault in them, or a missing one, is refused at the row's place."""
        with at_place(self.place):
            try:
                yield self.cells
            except KeyError as error:
                raise InputError(f"has no {error.args[0]}") from None


class Databases:
    """The tables of fragilities and costs. The user's come first, and then the library."""

    def __init__(self, settings: LossSettings) -> None:
        paths = settings.fragility_file, settings.cost_file, settings.loss_function_file
        self._fragilities, self._costs, self._functions = (
            _entries(Path(p)) if p else {} for p in paths
        )
        self._replacement = settings.replacement_cost
        for name, entry in (*self._costs.items(), *self._functions.items()):
            if not re.search("-(Cost|Time|Carbon|Energy)$", name):
                raise InputError(f"{entry.place}: the identifier of a cost must end in -Cost")

    def prices(self, name: str) -> bool:
        """Whether the user's own tables give a cost for an identifier."""
        return f"{name}-Cost" in self._costs or f"{name}-Cost" in self._functions

    def kind(self, name: str) -> Component | None:
        """The component of an identifier, which may lack costs; None if it is marked incomplete."""
        entry = self._functions.get(f"{name}-Cost") or self._costs.get(f"{name}-Cost")
        if entry and (f"{name}-Cost" in self._functions or "lossfunction-theta_0" in entry.cells):
            with entry.reading() as cells:
                return _with_function(name, cells, self._replacement)
        fragility, cost = self._fragilities.get(name), self._costs.get(f"{name}-Cost")
        if fragility is None:
            fragilities, costs = _library(name)
            if name not in fragilities:
                known = [*self._fragilities, *fragilities]
                raise InputError(f"{name!r} is unknown; {suggestion(name, known)}")
            fragility, cost = fragilities[name], cost or costs.get(f"{name}-Cost")
        elif cost is None and _LIBRARY_ID.fullmatch(name):
            # Without the library, a warning says that the component has no costs.
            with suppress(ImportError):
                cost = _library_tables()[1].get(f"{name}-Cost")
        if fragility.incomplete:
            return None
        with fragility.reading() as cells:
            kind = Component(name, *_demand(cells), _limits(cells))
        if cost is None or cost.incomplete:
            return kind
        with cost.reading() as cells:
            return _with_costs(kind, cells, self._replacement)


def _entries(path: Path, owner: str | None = None) -> dict[str, _Entry]:
    """The rows by their identifiers. Messages name a row by its ``owner``, or else by its line."""
    table, found = read_headed(path), dict[str, _Entry]()
    for row in table.rows:
        if row.cells[0] in found:
            table.refuse(f"has {row.cells[0][:40]!r} twice", row)
        place = f"{owner}'s" if owner else f"{table.place(row)}:"
        found[row.cells[0]] = _Entry(f"{place} {row.cells[0]}", filled(table.entries(row)))
    return found


@cache
def _library_tables() -> tuple[dict[str, _Entry], dict[str, _Entry]]:
    import dlml

    fragilities = _entries(dlml.get_file(_LIBRARY, "fragility.csv"), "FEMA P-58")
    return fragilities, _entries(dlml.get_file(_LIBRARY, "consequence_repair.csv"), "FEMA P-58")


def _library(name: str) -> tuple[dict[str, _Entry], dict[str, _Entry]]:
    try:
        return _library_tables()
    except ImportError:
        raise InputError(
            f"{name!r} has no medians of its own, and the FEMA P-58 library needs: "
            'pip install "fastfrag[loss]"'
        ) from None


def _numbers(text: str, separator: str = ",") -> tuple[float, ...]:
    values = [to_number(part.strip()) for part in text.split(separator)]
    if any(value is None or not 0 <= value < 1e30 for value in values):
        raise InputError(f"{text[:40]!r} must be numbers that are not negative")
    return tuple(value or 0.0 for value in values)


def _number(text: str) -> float:
    if len(values := _numbers(text)) != 1:
        raise InputError(f"{text[:40]!r} must be one number, with a decimal point")
    return values[0]


def _demand(cells: dict[str, str]) -> tuple[str, int, bool]:
    kind = cells["demand-type"].lower().removeprefix("peak ")
    if kind not in _DEMANDS:
        raise InputError(f"its demand {kind[:40]!r} is unknown; {suggestion(kind, _DEMANDS)}")
    offset, directional = (_number(cells[f"demand-{key}"]) for key in ("offset", "directional"))
    return _DEMANDS[kind], int(offset), bool(directional)


def _scatter(cells: dict[str, str], prefix: str) -> Scatter:
    for parameter in ("TruncateLower", "TruncateUpper", "Theta_2"):
        if f"{prefix}-{parameter.lower()}" in cells:
            raise InputError(f"{prefix.upper()}-{parameter} is not supported; leave it empty")
    family = cells.get(f"{prefix}-family", "").lower().removesuffix("_cov")
    if not family and f"{prefix}-theta_1" in cells:
        raise InputError(f"{prefix}-theta_1 needs {prefix}-family")
    if family in ("", "deterministic"):
        return Scatter()
    if family not in ("lognormal", "normal"):
        raise InputError(f"{prefix}-family must be lognormal or normal, not {family[:40]!r}")
    return Scatter(cast(Family, family), _number(cells[f"{prefix}-theta_1"]))


def _limits(cells: dict[str, str]) -> tuple[Limit, ...]:
    size, limits = demand_unit(_demand(cells)[0], cells["demand-unit"]), []
    for number in range(1, 1 + max(sum(bool(re.fullmatch(r"ls\d+-theta_0", k)) for k in cells), 1)):
        weights = _numbers(cells.get(f"ls{number}-damagestateweights", "1"), "|")
        median = size * _number(cells[f"ls{number}-theta_0"])
        if abs(sum(weights) - 1) > 0.01 or median == 0:
            raise InputError(f"ls{number} needs a positive median, and weights that sum to 1")
        shares = tuple(weight / sum(weights) for weight in weights)
        limits.append(Limit(median, _scatter(cells, f"ls{number}"), shares))
    return tuple(limits)


def _curve(cells: dict[str, str], prefix: str) -> CostCurve:
    """The curve in a cell. ``21750,14790|3,7`` is 21,750 up to 3, and 14,790 from 7."""
    values, _, places = cells[f"{prefix}-theta_0"].partition("|")
    curve = CostCurve(_numbers(values), _numbers(places or "0"), _scatter(cells, prefix))
    if len(curve.values) != len(curve.places) or list(curve.places) != sorted(curve.places):
        raise InputError(f"{prefix}-theta_0 needs as many values as rising places after its bar")
    return curve


def _cost_factor(cells: dict[str, str], replacement: float | None) -> tuple[float, str | None]:
    """The factor on a row's costs, and their currency. A loss ratio is of any replacement cost."""
    unit = cells.get("dv-unit")
    if replacement is not None and (unit or "").lower() == _LOSS_RATIO:
        return replacement, None
    return 1.0, unit


def _with_costs(kind: Component, cells: dict[str, str], replacement: float | None) -> Component:
    priced = [int(match[1]) for key in cells if (match := re.fullmatch(r"ds(\d+)-theta_0", key))]
    if not 0 < max(priced, default=0) <= kind.states:
        raise InputError(f"needs costs under DS1-Theta_0 and on, for at most {kind.states} states")
    prefixes = [f"ds{number}" for number in range(1, kind.states + 1)]
    curves = (_curve(cells, p) if f"{p}-theta_0" in cells else CostCurve() for p in prefixes)
    factor, currency = _cost_factor(cells, replacement)
    costs = tuple(c._replace(values=tuple(factor * x for x in c.values)) for c in curves)
    return replace(kind, costs=costs, unit=quantity_unit(cells["quantity-unit"]), currency=currency)


def _with_function(name: str, cells: dict[str, str], replacement: float | None) -> Component:
    demand, curve = _demand(cells), _curve(cells, "lossfunction")
    size = demand_unit(demand[0], cells["demand-unit"])
    factor, currency = _cost_factor(cells, replacement)
    values, places = tuple(factor * x for x in curve.values), tuple(size * x for x in curve.places)
    kind = Component(
        name, *demand, loss=CostCurve(values, places, curve.scatter), currency=currency
    )
    if "quantity-unit" in cells:
        return replace(kind, unit=quantity_unit(cells["quantity-unit"]))
    return kind
