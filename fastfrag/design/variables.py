"""A design variable: a key of the study, with the range or the choices that it may take."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import BeforeValidator, PlainSerializer, PlainValidator

from fastfrag.arrays import Floats
from fastfrag.design.keys import flattened
from fastfrag.errors import InputError, suggestion
from fastfrag.schema import Listed, Spec, error_at
from fastfrag.structures.shapes import Shape, catalogue, shape_named

_AMOUNT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].{0,20}?)?\s*")
_MOST_CHOICES = 2000


def amount_of(value: Any) -> tuple[float, str] | None:
    """The number and the unit of ``0.02``, ``"2%"`` or ``"345 MPa"``; None for anything else."""
    match = None if isinstance(value, bool) else _AMOUNT.fullmatch(str(value)[:60])
    return (float(match[1]), match[2] or "") if match and math.isfinite(float(match[1])) else None


@dataclass(frozen=True)
class DesignVariable:
    """A variable whose value in a design is a number: its own, or the position of a choice.

    Attributes
    ----------
    template
        The text of its setting, with ``{}`` for the number; empty if that is the number alone.
    places
        The number that stands for each of the ``choices``.
    traits
        For choices that are not numbers: what a model knows of each, from 0 to 1.
    """

    lower: float
    upper: float
    logarithmic: bool = False
    template: str = ""
    choices: tuple[Any, ...] = ()
    places: tuple[float, ...] = ()
    traits: tuple[tuple[float, ...], ...] = ()

    @classmethod
    def among(cls, choices: Sequence[Any]) -> Self:
        """A variable of these choices.

        Numbers in one unit lie on a line, and sections by area and radius of gyration.
        """
        if not 2 <= len(choices) <= _MOST_CHOICES or len(set(map(repr, choices))) < len(choices):
            raise ValueError(f"needs from 2 to {_MOST_CHOICES:,} choices that differ")
        amounts = [amount for amount in map(amount_of, choices) if amount]
        if len(dict(amounts)) == len(choices) and len({unit for _, unit in amounts}) == 1:
            places, unit = tuple(number for number, _ in amounts), amounts[0][1]
            template = "{} " + unit if unit else ""
            return cls(min(places), max(places), False, template, tuple(choices), places)
        traits = np.eye(len(choices))
        if shapes := _shapes(choices):
            sizes = np.log([(s.area, math.sqrt(s.inertia / s.area)) for s in shapes])
            traits = (sizes - sizes.min(axis=0)) / max(np.ptp(sizes, axis=0).max(), 1e-9)
        positions, rows = tuple(map(float, range(len(choices)))), tuple(map(tuple, traits.tolist()))
        return cls(0.0, positions[-1], False, "", tuple(choices), positions, rows)

    def at(self, shares: Floats) -> Floats:
        """The values at shares of its range or of its choices, with six digits."""
        if self.places:
            count = len(self.places)
            return np.take(sorted(self.places), np.minimum(shares * count, count - 1).astype(int))
        ends = np.log([self.lower, self.upper]) if self.logarithmic else (self.lower, self.upper)
        values = np.interp(shares, (0, 1), ends)
        rounded = [float(f"{x:.6g}") for x in (np.exp(values) if self.logarithmic else values)]
        return np.clip(rounded, self.lower, self.upper)

    def inputs(self, values: Floats) -> Floats:
        """A model's inputs for this variable, with a row for each value."""
        if self.traits:
            return np.take(self.traits, values.astype(int), axis=0)
        if self.logarithmic:
            return np.log(values / self.lower)[:, None] / math.log(self.upper / self.lower)
        return (values[:, None] - self.lower) / (self.upper - self.lower)

    def slopes(self, values: Floats) -> Floats:
        """The derivatives of its `inputs`. A choice that is no number has none."""
        if self.traits:
            return np.zeros((values.size, len(self.traits[0])))
        if self.logarithmic:
            return 1 / (values[:, None] * math.log(self.upper / self.lower))
        return np.full((values.size, 1), 1 / (self.upper - self.lower))

    def setting(self, value: float) -> Any:
        """The study's setting for one value."""
        if value in self.places:
            return self.choices[self.places.index(value)]
        return self.template.replace("{}", f"{value:.12g}") if self.template else float(value)

    def number(self, given: Any) -> float:
        """The value that stands for a setting. A number stands for itself."""
        if isinstance(given, int | float | np.number) and not isinstance(given, bool):
            return float(given)
        names = [str(choice).lower() for choice in self.choices]
        if str(given).lower() in names:
            return self.places[names.index(str(given).lower())]
        before, _, after = self.template.partition("{}")
        amount = amount_of(str(given).removeprefix(before).removesuffix(after.strip()))
        if self.traits or amount is None or amount[1]:
            hint = "give a number"
            if self.traits:
                hint = suggestion(str(given), map(str, self.choices))
            elif self.template:
                hint += f" as in {self.setting(self.lower)!r}"
            raise InputError(f"cannot be {given!r:.40}; {hint}")
        return amount[0]

    def as_table(self) -> Any:
        """The variable as a study file writes it."""
        scale = "log" if self.logarithmic else "linear"
        ends = {"lower": self.lower, "upper": self.upper, "scale": scale}
        return list(self.choices) or ends | ({"format": self.template} if self.template else {})


class _Range(Spec):
    lower: Any = None
    upper: Any = None
    scale: Literal["linear", "log"] = "linear"
    format: str | None = None
    sections: Listed[str] | None = None

    def variable(self) -> DesignVariable:
        if self.sections is not None:
            return DesignVariable.among(self._sections())
        ends = []
        for key in ("lower", "upper"):
            if (amount := amount_of(getattr(self, key))) is None:
                raise error_at(key, 'needs a number, with or without a unit, as in "300 MPa"')
            ends.append(amount)
        (lower, unit), (upper, other) = ends
        if unit != other or lower >= upper:
            raise error_at("upper", "must be in the same unit as lower, and above it")
        if self.scale == "log" and lower <= 0:
            raise error_at("lower", "must be positive on a log scale")
        if self.format is not None and "{}" not in self.format:
            raise error_at("format", 'needs {} where the number goes, as in "peak_drift > {}"')
        template = (self.format or ("{}" if unit else "")).replace("{}", f"{{}} {unit}".strip())
        return DesignVariable(lower, upper, self.scale == "log", template)

    def _sections(self) -> list[str]:
        """The sections that match, lightest first, with areas from ``lower``'s to ``upper``'s."""
        least = 0.0 if self.lower is None else shape_named(str(self.lower)).area
        most = math.inf if self.upper is None else shape_named(str(self.upper)).area
        found = [
            shape
            for shape in catalogue().values()
            if any(fnmatchcase(shape.name.lower(), each.lower()) for each in self.sections or ())
            and least <= shape.area <= most
        ]
        if len(found) < 2:
            raise error_at("sections", f'{len(found)} match; write a pattern such as "W14x*"')
        return [shape.name for shape in sorted(found, key=lambda shape: shape.area)]


def _shapes(choices: Sequence[Any]) -> list[Shape]:
    try:
        return [shape_named(str(choice)) for choice in choices]
    except InputError:
        return []


def _variable(given: Any) -> DesignVariable:
    if isinstance(given, list | tuple):
        return DesignVariable.among(given)
    if not isinstance(given, Mapping):
        forms = "a list of choices, or a table of lower and upper"
        raise ValueError(f"must be {forms}; it is {given!r}")
    return _Range.model_validate(given).variable()


def _is_range(table: Mapping[str, Any]) -> bool:
    """Whether a table is a range.

    A study's own key may be named ``lower`` too, and then holds a range or a list itself.
    """
    return not any(isinstance(v, Mapping | list) for k, v in table.items() if k != "sections")


_Validated = Annotated[
    DesignVariable, PlainValidator(_variable), PlainSerializer(DesignVariable.as_table)
]
#: The design variables, by the study's dotted key.
DesignVariables: TypeAlias = Annotated[
    dict[str, _Validated], BeforeValidator(lambda table: flattened(table, _is_range))
]
