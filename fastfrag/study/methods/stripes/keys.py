"""The tables ``[stripes]`` and ``[target]``."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from fastfrag.motions.targets.models import Kilometres, Magnitude, Setting
from fastfrag.schema import (
    Gravities,
    NonNegative,
    Number,
    OneOrMore,
    Seconds,
    Spec,
    Whole,
    Years,
    error_at,
)
from fastfrag.study.keys.tables import Level

_EachStripe = Field(min_length=1, max_length=100)
_Count = Annotated[Whole, Field(ge=4, le=10_000)]
_Acceleration = Annotated[Gravities, Field(gt=0, le=100)]


def _rows(value: Any) -> Any:
    nested = isinstance(value, list | tuple) and value and isinstance(value[0], list | tuple)
    return value if nested else [value if isinstance(value, list | tuple) else [value]]


class StripesTable(Spec):
    """``[stripes]``: the intensities, as they are or by their return periods."""

    levels: Annotated[tuple[Level, ...], _EachStripe] | None = None
    return_periods: Annotated[tuple[Annotated[Years, Field(gt=0)], ...], _EachStripe] | None = None
    count: _Count | None = None
    fit_to: Literal["level", "motion"] | None = None

    @model_validator(mode="after")
    def _rising(self) -> Self:
        for key in ("levels", "return_periods"):
            if (values := list(getattr(self, key) or ())) != sorted(set(values)):
                raise error_at(key, "must rise from each to the next")
        return self


class TargetTable(Setting):
    """``[target]``: the spectrum that each stripe's motions are to match, scaled to its level."""

    spectrum: Literal[
        "conditional", "unconditional", "table", "uniform-hazard", "eurocode-8", "asce-7", "none"
    ] = "conditional"
    motions: Literal["selected", "artificial", "records-or-artificial"] = "selected"
    magnitude: Annotated[tuple[Magnitude, ...], OneOrMore] | None = None
    distance_km: Annotated[tuple[Kilometres, ...], OneOrMore] | None = None
    periods: tuple[Annotated[Seconds, Field(ge=0.01, le=10)], ...] | None = None
    median: Annotated[tuple[tuple[_Acceleration, ...], ...], Field(min_length=1)] | None = None
    beta: tuple[tuple[NonNegative, ...], ...] = ((0.0,),)
    ground_type: Literal["A", "B", "C", "D", "E"] = "A"
    spectrum_type: Literal[1, 2] = 1
    sds: _Acceleration | None = None
    sd1: _Acceleration | None = None
    long_period: Annotated[Seconds, Field(gt=0)] = 8.0
    period_range: (
        tuple[Annotated[Seconds, Field(ge=0.01)], Annotated[Seconds, Field(le=10)]] | None
    ) = None
    max_scale: Annotated[Number, Field(ge=1, le=1000)] = 5.0
    distinct_recordings: bool | None = None
    library: Annotated[Whole, Field(ge=10, le=1_000_000)] = 2000
    duration: Seconds = 25.0

    @model_validator(mode="before")
    @classmethod
    def _one_row_for_all_stripes(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {k: _rows(v) if str(k).lower() in ("median", "beta") else v for k, v in data.items()}

    @model_validator(mode="after")
    def _has_what_its_spectrum_needs(self) -> Self:
        needed = {
            "table": ["periods", "median"],
            "asce-7": ["sds", "sd1"],
            "eurocode-8": [],
            "uniform-hazard": [],
            "none": [],
        }
        for key in needed.get(self.spectrum, ["magnitude", "distance_km"]):
            if getattr(self, key) is None:
                raise error_at(key, f"is missing; the spectrum {self.spectrum} needs it")
        if self.period_range and self.period_range[0] >= self.period_range[1]:
            raise error_at("period_range", "must be the shortest and then the longest period")
        return self
