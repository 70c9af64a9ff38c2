"""The keys of ``[loss]``, and of a row of its components."""

import re
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from fastfrag.fragility.columns import ColumnModel
from fastfrag.risk.loss.components import Family
from fastfrag.schema import NonNegative, Number, OneOrMore, Positive, Spec, Whole, error_at


def _numbers(value: Any) -> Any:
    """The entries of a list, which stand between bars in a cell."""
    return [part.strip() for part in value.split("|")] if isinstance(value, str) else value


def _text(value: Any) -> Any:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _by_direction(value: Any) -> Any:
    """A table by direction. One number stands for every direction."""
    if isinstance(value, dict):
        return {str(direction): entry for direction, entry in value.items()}
    return {ANY_DIRECTION: value}


ANY_DIRECTION = "any"
#: One capacity meets the ``largest`` of a building's demands, or ``each`` demand has its own.
CapacityRule: TypeAlias = Literal["largest", "each"]
_Beta = Annotated[Number, Field(ge=0, le=3)]
_Barred = BeforeValidator(_numbers)
_Drift = Annotated[Number, Field(gt=0, le=0.5)]
_ColumnChoice = Annotated[ColumnModel | Literal["none"], BeforeValidator(lambda x: str(x).lower())]
#: The dollars that repair a steel column in each damage state, after Elkady et al. (2018).
_COSTS = (0.0, 16_033.0, 25_933.0, 46_903.0, 46_903.0)
#: pelicun's headings, and other words for a comment.
_ALIASES = {
    "units": "unit",
    "theta_0": "quantity",
    "theta_1": "quantity_scatter",
    "family": "quantity_family",
    **dict.fromkeys(("comments", "remarks", "note", "notes", "description"), "comment"),
}


class ComponentRow(Spec):
    """Some of one component. Without ``medians``, its ``id`` is looked up."""

    id: Annotated[str, Field(min_length=1)]
    quantity: NonNegative
    location: Annotated[str, BeforeValidator(_text)] = "all"
    direction: Annotated[str, BeforeValidator(_text)] | None = None
    unit: str | None = None
    blocks: Annotated[Whole, Field(ge=1, le=1_000_000)] = 1
    quantity_family: Family = "lognormal"
    quantity_scatter: _Beta = 0.0
    group: str | None = None
    comment: str | None = None
    demand: Literal["drift", "acceleration", "ceiling-acceleration", "residual-drift"] | None = None
    medians: Annotated[tuple[Positive, ...], OneOrMore, _Barred, Field(min_length=1)] | None = None
    betas: Annotated[tuple[_Beta, ...], OneOrMore, _Barred] | None = None
    costs: Annotated[tuple[NonNegative, ...], OneOrMore, _Barred] | None = None
    cost_cov: _Beta = 0.0

    @model_validator(mode="before")
    @classmethod
    def _pelicuns_headings(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {_ALIASES.get(str(key).lower(), key): value for key, value in data.items()}

    @model_validator(mode="after")
    def _whole_or_looked_up(self) -> Self:
        own = {key: getattr(self, key) for key in ("demand", "medians", "betas", "costs")}
        missing = [key for key, value in own.items() if value is None]
        if missing and any(own.values()):
            raise error_at(
                missing[0], f"is missing; a component of your own needs {', '.join(own)}"
            )
        count = len(self.medians or ())
        if self.cost_cov and not count:
            raise error_at("cost_cov", "is for a component of your own; one looked up has its own")
        if count and (len(self.costs or ()) != count or len(self.betas or ()) not in (1, count)):
            raise error_at("medians", f"has {count} entries, and so must costs and betas")
        if list(self.medians or ()) != sorted(self.medians or ()):
            raise error_at("medians", "must rise from each damage state to the next")
        if "drift" in (self.demand or "") and max(self.medians or ()) > 0.3:
            raise error_at("medians", "are drift ratios, so 2% is 0.02")
        return self

    def storeys(self, count: int) -> list[int]:
        """The storeys that ``location`` names. The roof is the one after the last of ``count``."""
        words = {"all": f"1--{count}", "top": str(count), "roof": str(count + 1)}
        found = _ranges(re.sub("all|top|roof", lambda m: words[m[0]], self.location.lower()))
        if not found or not all(1 <= storey <= count + 1 for storey in found):
            raise ValueError(
                f"location must be storeys from 1 to {count}, as in 2--4, or all, top or roof; it "
                f"is {self.location[:40]!r}"
            )
        return found

    def directions(self, directional: bool) -> list[int]:
        """The directions that the row names, where 0 is any."""
        found = _ranges(self.direction or ("1" if directional else "0"))
        if not found or max(found) > 2:
            raise ValueError(f"direction must be 0, 1, 2 or 1,2; it is {self.direction!r:.40}")
        return found


def _ranges(text: str) -> list[int]:
    # pandas and spreadsheets write a column of whole numbers as 1.0, 2.0 and so on.
    text = re.sub(r"^(\d+)\.0+$", r"\1", text.strip())
    parts = [re.fullmatch(r"(\d{1,4})(?:--?(\d{1,4}))?", part.strip()) for part in text.split(",")]
    spans = [range(int(p[1]), int(p[2] or p[1]) + 1) if p else range(0) for p in parts]
    return sorted({number for span in spans for number in span}) if all(spans) else []


class Capacity(Spec):
    """A lognormal capacity."""

    median: Positive
    beta: _Beta


class LossSettings(Spec):
    """What a study and a file of demands share."""

    components: Annotated[tuple[ComponentRow, ...], Field(min_length=1)] | None = None
    component_file: str | None = None
    fragility_file: str | None = None
    cost_file: str | None = None
    loss_function_file: str | None = None
    replacement_cost: Positive | None = None
    replacement_cov: _Beta = 0.0
    replacement_family: Family = "normal"
    demolition: bool = True
    demolition_rule: CapacityRule = "largest"
    demolition_drift: _Drift = 0.015
    demolition_beta: _Beta = 0.3
    any_direction: Annotated[Number, Field(ge=1, le=2)] = 1.2
    realisations: Annotated[Whole, Field(ge=100, le=1_000_000)] = 10_000

    @model_validator(mode="after")
    def _has_components(self) -> Self:
        if self.components is None and self.component_file is None:
            raise error_at("components", "is missing; list them, or give component_file")
        return self


class LossTable(LossSettings):
    """``[loss]``. The first of ``columns`` is the study's own case."""

    replacement_cost: Positive
    columns: Annotated[tuple[_ColumnChoice, ...], OneOrMore, Field(min_length=1)] = ("none",)
    column_costs: Annotated[tuple[NonNegative, ...], Field(min_length=5, max_length=5)] = _COSTS
    frames: Annotated[Whole, Field(ge=1, le=100)] = 1


class LossFile(LossSettings):
    """A loss assessment of demands from elsewhere."""

    demands: Any
    seed: Annotated[Whole, Field(ge=0)] = 0
    storeys: Annotated[Whole, Field(ge=1, le=200)] | None = None
    collapse_drift: _Drift | None = None
    collapse_demand: str | None = None
    collapse_capacity: Capacity | None = None
    collapse_rule: CapacityRule = "largest"
    yield_drift: (
        Annotated[dict[Literal["any", "1", "2"], _Drift], BeforeValidator(_by_direction)] | None
    ) = None
    length_unit: str | None = None

    @model_validator(mode="after")
    def _whole_collapse_fragility(self) -> Self:
        if (self.collapse_demand is None) != (self.collapse_capacity is None):
            raise error_at("collapse_demand", "and collapse_capacity go together")
        may_be_replaced = self.collapse_demand or self.collapse_drift or self.yield_drift
        if may_be_replaced and self.replacement_cost is None:
            raise error_at(
                "replacement_cost", "is missing, and a collapse or a demolition costs that"
            )
        return self
