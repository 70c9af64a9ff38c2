"""The keys of ``[optimise]``, and the part of them that trains a risk model."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fastfrag.design.keys import check_keys, flattened, table_of
from fastfrag.design.space import Space
from fastfrag.design.variables import DesignVariables
from fastfrag.errors import suggestion
from fastfrag.schema import NonNegative, Number, Positive, Spec, Whole, Years, error_at

_MOST_VARIABLES = 20


class TrainingTable(Spec):
    """The keys that say which designs a risk model spans, and how many analyses train it."""

    variables: Annotated[DesignVariables, Field(min_length=1, max_length=_MOST_VARIABLES)]
    designs: Annotated[Whole, Field(ge=4, le=1000)] | None = None
    budget: Annotated[Whole, Field(ge=100, le=10_000_000)] | None = None
    pool: Annotated[Whole, Field(ge=1000, le=10_000_000)] | None = None
    state_costs: dict[str, Positive] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _can_be_trained(self) -> Self:
        check_keys(dict.fromkeys(self.variables, "variables"))
        for key in self.variables:
            if table_of(key) in ("seed", "title", "solver", "analysis"):
                raise error_at("variables", f"{key} is no part of a design; sweep over it instead")
        if self.design_count < (least := len(self.variables) + 2):
            raise error_at("designs", f"must be at least {least}, two more than the variables")
        if len(set(self.state_costs.values())) < len(self.state_costs):
            raise error_at(
                "state_costs",
                "must differ, since they put the states in order; of two with one cost, give only "
                "the milder",
            )
        return self

    @property
    def space(self) -> Space:
        """The space of designs that the variables span."""
        return Space(self.variables)

    @property
    def design_count(self) -> int:
        """The number of designs that the training spreads over the space."""
        return self.designs or max(16, 8 * len(self.variables))


class OptimiseTable(TrainingTable):
    """The table ``[optimise]``."""

    objective: Literal["steel-weight", "initial-cost", "life-cycle-cost"] = "steel-weight"
    limits: Annotated[dict[str, Positive], BeforeValidator(flattened)] = Field(default_factory=dict)
    steel_price: NonNegative = 0.0
    prices: Annotated[dict[str, Number], BeforeValidator(flattened)] = Field(default_factory=dict)
    years: Annotated[Years, Field(gt=0, le=1000)] = 50.0
    discount_rate: Annotated[Number, Field(ge=0, le=0.5)] = 0.03
    accept: Literal["interval", "estimate"] = "interval"
    effort: Annotated[Whole, Field(ge=1, le=100)] = 4
    attempts: Annotated[Whole, Field(ge=1, le=20)] = 4

    @model_validator(mode="after")
    def _asks_for_a_choice(self) -> Self:
        if self.objective != "life-cycle-cost" and not self.limits:
            example = '{ collapse.probability = "1%" }'
            raise error_at("limits", f"is missing; write for example {example}")
        if self.objective != "steel-weight" and not (self.steel_price or self.prices):
            raise error_at("steel_price", "or prices is needed, to give a design its cost")
        if self.objective == "steel-weight" and (self.steel_price or self.prices):
            raise error_at("objective", "is steel-weight, which takes no prices; try initial-cost")
        for key in self.prices:
            if key not in self.variables:
                hint = suggestion(key, self.variables)
                raise error_at("prices", f"{key!r} is no variable; {hint}")
            if self.variables[key].traits:
                raise error_at("prices", f"{key} is not a number, so it has no price for a unit")
        for name, limit in self.limits.items():
            if name.endswith(".probability") and limit >= 1:
                raise error_at(
                    "limits", f'{name} is a ratio, so 2% is 0.02 or "2%"; it is {limit:g}'
                )
        return self

    @property
    def annuity(self) -> float:
        """The present worth of one unit a year, discounted continuously."""
        rate = self.discount_rate
        return -math.expm1(-rate * self.years) / rate if rate else self.years
