"""The keys of a study file."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import suggestion
from fastfrag.fragility.limit_states import LimitState
from fastfrag.risk.loss.tables import LossTable
from fastfrag.schema import Spec, Whole, error_at
from fastfrag.structures.uncertain import UncertainStructure, uncertain_structure
from fastfrag.study.keys.capacities import Capacity
from fastfrag.study.keys.tables import (
    AnalysisTable,
    HazardTable,
    MotionsTable,
    SensitivityTable,
    UncertaintyTable,
)


def _limit_state(text: Any) -> LimitState:
    if not isinstance(text, str):
        raise ValueError(f'must be text such as "peak_drift > 0.02", not {text!r}')
    return LimitState.parse(text)


Seed = Annotated[Whole, Field(ge=0)]
_State = Annotated[LimitState, PlainValidator(_limit_state), PlainSerializer(str)]


class Study(Spec):
    """The keys of a study file that no one method owns. The methods add their tables to these."""

    title: str | None = None
    seed: Seed = 0
    solver: Literal["auto", "compiled", "opensees"] = "auto"
    structure: Annotated[
        UncertainStructure,
        PlainValidator(uncertain_structure),
        PlainSerializer(UncertainStructure.as_table),
    ]
    motions: MotionsTable = Field(default_factory=MotionsTable)
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    limit_states: Annotated[dict[str, _State], Field(min_length=1)]
    capacities: dict[str, Capacity] = Field(default_factory=dict)
    hazard: HazardTable | None = None
    loss: LossTable | None = None
    sensitivity: SensitivityTable = Field(default_factory=SensitivityTable)
    uncertainty: UncertaintyTable = Field(default_factory=UncertaintyTable)
    # Each of their cases is a study without them.
    sweep: SweepTable | None = None
    optimise: OptimiseTable | None = None

    def table(self, name: str) -> Any:
        """One of the tables that the methods add to the schema."""
        return getattr(self, name)

    @model_validator(mode="after")
    def _names_its_own_states(self) -> Self:
        named = [("uncertainty.median_correction", n) for n in self.uncertainty.median_correction]
        if self.sensitivity.state is not None:
            named.insert(0, ("sensitivity.state", self.sensitivity.state))
        if self.hazard is not None:
            named += [("hazard.target_rates", name) for name in self.hazard.target_rates]
        for key, name in named:
            if name not in self.limit_states:
                hint = suggestion(name, self.limit_states)
                raise error_at(key, f"{name!r} is not a limit state; {hint}")
        return self

    @model_validator(mode="after")
    def _capacities_are_positive(self) -> Self:
        for name, value in self.capacities.items():
            if isinstance(value, float) and value <= 0:
                raise error_at(f"capacities.{name}", f"must be positive; it is {value:g}")
        return self
