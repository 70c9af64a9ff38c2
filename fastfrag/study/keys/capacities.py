"""The ``[capacities]`` of a study: numbers, distributions, and the model of a splice."""

import re
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import ConfigDict, Field, PlainSerializer, PlainValidator, TypeAdapter

from fastfrag.errors import InputError
from fastfrag.schema import Spec, Whole
from fastfrag.structures.building import Building
from fastfrag.structures.moment.model import MomentFrame
from fastfrag.structures.moment.splice_capacity import Splice
from fastfrag.uncertainty.distributions import Distribution, Empirical, Uncertain

_QUANTILES = 1000


class SpliceTable(Spec):
    """A splice's fracture stress in MPa: of the frame's at ``storey`` and ``line``, or of any.

    ``options`` are the keys of `Splice`.
    """

    model: Literal["splice"]
    value: Literal["sampled", "nominal", "mean"] = "sampled"
    storey: Annotated[Whole, Field(ge=1)] | None = None
    line: Annotated[Whole, Field(ge=1)] = 1
    options: dict[str, Any] = Field(default_factory=dict)

    def resolved(self, building: Building, seed: int) -> tuple[float | Distribution, list[str]]:
        """The capacity, and any warnings."""
        found = Splice.parse(self._flanges(building) | self.options).capacity(seed)
        if self.value != "sampled":
            return found.nominal_mpa if self.value == "nominal" else found.mean_mpa, found.warnings
        count = min(found.samples_mpa.size, _QUANTILES)
        values = np.quantile(found.samples_mpa, (np.arange(count) + 0.5) / count, method="hazen")
        return Empirical(values=tuple(values.round(4).tolist())), found.warnings

    def is_of_another(self, demand: str) -> bool:
        """Whether the table names one splice, and the demand another."""
        place = re.fullmatch(r"splice_stress_(\d+)_(\d+)_mpa", demand)
        return bool(self.storey and place and place.groups() != (str(self.storey), str(self.line)))

    def _flanges(self, building: Building) -> dict[str, str | float]:
        if self.storey is None:
            return {}
        spliced = isinstance(building, MomentFrame) and self.storey in building.splices
        if not (isinstance(building, MomentFrame) and spliced and self.line <= building.bays + 1):
            raise InputError(f"the frame has no splice in storey {self.storey} on line {self.line}")
        lower, upper = building.sections.columns[self.storey - 2 : self.storey]
        modulus = building.of_member(building.elastic_modulus, self.storey - 1, self.line - 1)
        flanges = {"upper": upper[self.line - 1].name, "lower": lower[self.line - 1].name}
        return {**flanges, "elastic_modulus": modulus}


_PLAIN: TypeAdapter[Any] = TypeAdapter(Uncertain, config=ConfigDict(defer_build=True))


def _parse(value: Any) -> Any:
    table = {str(k).lower(): v for k, v in value.items()} if isinstance(value, dict) else {}
    if "model" not in table:
        return _PLAIN.validate_python(value)
    options = {key: table.pop(key) for key in Splice.model_fields if key in table}
    return SpliceTable.model_validate({"options": options} | table)


def _dump(value: Any) -> Any:
    if isinstance(value, SpliceTable):
        return value.model_dump(exclude_none=True, exclude={"options"}) | value.options
    return _PLAIN.dump_python(value)


Capacity = Annotated[
    float | Distribution | SpliceTable, PlainValidator(_parse), PlainSerializer(_dump)
]
