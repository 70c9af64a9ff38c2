"""A structure in which any number may be a distribution."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationError
from scipy.special import ndtr

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.schema import Deferred, Number, Spec, worded
from fastfrag.structures.building import Building
from fastfrag.structures.entries import fits
from fastfrag.structures.registry import building_of
from fastfrag.uncertainty.distributions import Distribution, distribution_of
from fastfrag.uncertainty.variables import Variable
from fastfrag.units import quantity

_FURTHEST = 8.0  # standard deviations
_NOTED_SHARE = 1e-3


class _Drawing(Spec):
    """The keys beside a distribution's own that say how it is drawn."""

    name: Annotated[str, Field(min_length=1)] | None = None
    per: Literal["storey", "member", "wall"] | None = None
    correlation: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    times: Any = None
    nominal: Any = None


class _Slot(Deferred):
    """A place in the table that holds a distribution. Its key's validator tells it the unit."""

    def __init__(self, path: str, table: Mapping[str, Any]) -> None:
        self.path, self._table = path, {str(key).lower(): value for key, value in table.items()}
        keys = {key: self._table.pop(key) for key in _Drawing.model_fields if key in self._table}
        self.drawing = _Drawing.parse(keys, path)
        self.name = self.drawing.name or path
        self.distribution: Distribution | None = None
        self.factors: list[float] = [1.0]
        self.nominal: float | None = None
        self.unit = ""

    def resolve(self, unit: str) -> float:
        times = self.drawing.times
        self.unit = unit if times is None else ""
        self.distribution = distribution_of(self._table, self.unit, "")
        if self.drawing.nominal is not None:
            self.nominal = quantity(str(self.drawing.nominal), self.unit)
        if times is not None:
            listed = times if isinstance(times, list) and times else [times]
            self.factors = [quantity(str(factor), unit) for factor in listed]
        return self.factors[0] * float(self.distribution.from_normal(np.zeros(1))[0])

    def filled(self, values: Floats) -> Any:
        """The number that takes the distribution's place, or the list if there are several."""
        drawn = (values * self.factors).tolist()
        return drawn if self.drawing.per or isinstance(self.drawing.times, list) else drawn[0]

    def __repr__(self) -> str:
        return "a distribution"


@dataclass(frozen=True)
class UncertainStructure:
    """The ``[structure]`` table. ``median`` is the building with every variable held."""

    median: Building
    variables: tuple[Variable, ...]
    warnings: tuple[str, ...]
    _table: Mapping[str, Any] = field(compare=False)
    _given: Mapping[str, Any] = field(compare=False)

    def realised(self, values: Mapping[str, Floats]) -> Building:
        """The building with each variable's values. Its members are the median building's."""
        if not self.variables:
            return self.median
        return _building(_filled(self._table, values) | self.median.as_built())

    def unit_of(self, variable: str) -> str:
        """The unit of a variable's values; none if it is a factor on others."""
        return next(slot.unit for slot in _slots(self._table) if slot.name == variable)

    def as_table(self) -> dict[str, Any]:
        """The table with its defaults, and with the distributions as they were given."""
        table = self.median.model_dump(mode="json", exclude_none=True)
        uncertain = (key for key, value in self._table.items() if _slots(value))
        return table | {key: self._given[key] for key in uncertain}


def uncertain_structure(given: Any) -> UncertainStructure:
    """Validate the table, and find its distributions."""
    if not isinstance(given, Mapping):
        return UncertainStructure(building_of(given), (), (), {}, {})
    given = {str(key).lower(): value for key, value in given.items()}
    table = {key: _with_slots(value, key) for key, value in given.items()}
    probed, slots = building_of(table), _slots(table)
    if not slots:
        return UncertainStructure(probed, (), (), table, given)
    variables: dict[str, Variable] = {}
    for slot in slots:
        variable = _variable(slot, probed)
        if variables.setdefault(slot.name, variable) != variable:
            raise InputError(f"{slot.path}: has the name {slot.name!r} of another distribution")

    def build(**moved: float) -> Building:
        values = {
            n: v.values(np.full(v.count, moved[n])) if n in moved else v.held()
            for n, v in variables.items()
        }
        return building_of(_filled(table, values))

    try:
        build()
    except ValidationError as error:
        if "valid number" not in str(error) and "a number" not in str(error):
            raise
        key = ".".join(map(str, error.errors()[0]["loc"]))
        raise InputError(
            f"{key}: is one number, so it cannot be a list or drawn per part"
        ) from None
    ranges = {name: _valid_range(build, name) for name in variables}
    variables = {name: replace(variables[name], normal_bounds=x) for name, x in ranges.items()}
    cut_off = {name: float(ndtr(low) + ndtr(-high)) for name, (low, high) in ranges.items()}
    warnings = tuple(
        f"{share:.1%} of the distribution of {name} lies outside its key's range, and is cut off"
        for name, share in cut_off.items()
        if share > _NOTED_SHARE
    )
    return UncertainStructure(build(), tuple(variables.values()), warnings, table, given)


def _variable(slot: _Slot, building: Building) -> Variable:
    per, counts = slot.drawing.per, building.counts()
    if slot.distribution is None:
        raise InputError(f"{slot.path}: cannot be a distribution")
    if per is not None and per not in counts:
        can_give_storeys = per == "storey" and "storeys" in type(building).model_fields
        hint = "; give storeys" if can_give_storeys else ""
        raise InputError(f"{slot.path}: this structure has no values per {per}{hint}")
    count = counts[per] if per else 1
    if per is not None and not fits(slot.factors, {per: count}):
        raise InputError(f"{slot.path}: times needs one entry, or {count} for each {per}")
    return Variable(
        slot.name, slot.distribution, per, count, slot.drawing.correlation, nominal=slot.nominal
    )


def _valid_range(build: Callable[..., Building], name: str) -> tuple[float, float]:
    """The standard normals between which one variable gives a valid table."""

    def valid(z: float) -> bool:
        try:
            build(**{name: z})
        except ValidationError:
            return False
        return True

    def limit(end: float) -> float:
        if valid(end):
            return end * np.inf
        good, bad = 0.0, end
        for _ in range(20):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if valid(middle) else (good, middle)
        return good

    return limit(-_FURTHEST), limit(_FURTHEST)


def _building(table: Mapping[str, Any]) -> Building:
    try:
        return building_of(table)
    except ValidationError as error:
        cause = worded(error)
        raise InputError(
            f"a drawn structure is not valid: {cause}; narrow its distributions"
        ) from None


def _with_slots(value: Any, path: str) -> Any:
    if isinstance(value, list | tuple):
        return [_with_slots(entry, f"{path}.{n}") for n, entry in enumerate(value, 1)]
    if not isinstance(value, Mapping):
        return value
    if any(str(key).lower() == "distribution" for key in value):
        return _Slot(path, value)
    return {key: _with_slots(entry, f"{path}.{key}") for key, entry in value.items()}


def _slots(value: Any) -> list[_Slot]:
    if isinstance(value, _Slot):
        return [value]
    if isinstance(value, dict):
        value = list(value.values())
    return [slot for entry in value for slot in _slots(entry)] if isinstance(value, list) else []


def _filled(value: Any, values: Mapping[str, Floats]) -> Any:
    if isinstance(value, _Slot):
        return value.filled(values[value.name])
    if isinstance(value, dict):
        return {key: _filled(entry, values) for key, entry in value.items()}
    return [_filled(entry, values) for entry in value] if isinstance(value, list) else value
