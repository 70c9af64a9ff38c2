"""The keys of ``[sweep]``, and its cases."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fastfrag.design.keys import check_keys, flattened
from fastfrag.design.variables import DesignVariables
from fastfrag.schema import Listed, Spec, Whole, error_at
from fastfrag.uncertainty.vectors import generator

_MOST_CASES = 100_000


def _is_value(table: Mapping[str, Any]) -> bool:
    """Whether a table takes the place of the study's; any other is laid over the study's."""
    kinds = (value for key, value in table.items() if str(key).lower() in ("distribution", "type"))
    return any(isinstance(kind, str) for kind in kinds) or table.get("model") == "splice"


_FLATTENED = BeforeValidator(lambda table: flattened(table, _is_value))


class SweepTable(Spec):
    """The table ``[sweep]``.

    Every entry of ``cases`` goes with every point of the ``hypercube`` and of the ``grid``.
    """

    grid: Annotated[dict[str, Listed[Any]], _FLATTENED] = Field(default_factory=dict)
    cases: Listed[Annotated[dict[str, Any], _FLATTENED]] = ({},)
    hypercube: DesignVariables = Field(default_factory=dict)
    samples: Annotated[Whole, Field(ge=2, le=_MOST_CASES)] = 20
    hypercubes: Annotated[Whole, Field(ge=1, le=_MOST_CASES)] = 1

    @model_validator(mode="after")
    def _has_cases(self) -> Self:
        if not self.keys:
            raise ValueError("needs a grid, cases or a hypercube")
        if not self.hypercube and (given := {"samples", "hypercubes"} & self.model_fields_set):
            raise error_at(min(given), "is for a hypercube, and there is none")
        for case in self.cases:
            places = [(key, "cases") for key in case] + [(key, "grid") for key in self.grid]
            places += [(key, "hypercube") for key in self.hypercube]
            check_keys(dict(places))
            for key, place in places:
                if dict(places)[key] != place:
                    raise error_at(place, f"{key} is also in {dict(places)[key]}")
        drawn = self.samples * self.hypercubes if self.hypercube else 1
        count = math.prod([len(self.cases), drawn, *map(len, self.grid.values())])
        if count > _MOST_CASES:
            raise ValueError(f"has {count:,} cases; the limit is {_MOST_CASES:,}")
        return self

    @property
    def keys(self) -> list[str]:
        """All the keys that any case sets."""
        listed = (key for case in self.cases for key in case)
        return list(dict.fromkeys([*listed, *self.hypercube, *self.grid]))

    def settings(self, seed: int) -> list[dict[str, Any]]:
        """The settings of each case. The grid's last key changes fastest."""
        grid = [dict(zip(self.grid, point, strict=True)) for point in product(*self.grid.values())]
        drawn = [point for block in range(self.hypercubes) for point in self._drawn(seed, block)]
        return [a | b | c for a, b, c in product(self.cases, drawn or [{}], grid)]

    def _drawn(self, seed: int, block: int) -> list[dict[str, Any]]:
        """The points of one hypercube.

        A key's values do not depend on the other keys, nor on the number of hypercubes.
        """
        columns = {}
        for key, variable in self.hypercube.items():
            rng = generator(seed, f"sweep of {key.lower()}", block)
            shares = (rng.permutation(self.samples) + rng.random(self.samples)) / self.samples
            columns[key] = list(map(variable.setting, variable.at(shares).tolist()))
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
