"""The keys of a study file."""

from dataclasses import fields
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import suggestion
from fastfrag.fragility.limit_states import LimitState
from fastfrag.motions.intensity import Measure
from fastfrag.motions.processing import Processing
from fastfrag.motions.readers.base import Given
from fastfrag.motions.synthesis.model import NearFaultModel
from fastfrag.motions.targets.site import HazardSpectrum
from fastfrag.risk.hazard.files.offer import HazardGiven, Ordinate
from fastfrag.risk.loss.tables import LossTable
from fastfrag.schema import (
    Listed,
    NonNegative,
    Number,
    OneOrMore,
    Positive,
    Seconds,
    Spec,
    Whole,
    Years,
    error_at,
)
from fastfrag.solvers.analysis import Settings
from fastfrag.structures.uncertain import UncertainStructure, uncertain_structure
from fastfrag.study.keys.capacities import Capacity
from fastfrag.study.methods.sampled.keys import ImportanceTable, SensitivityTable, SubsetTable
from fastfrag.study.methods.stripes.keys import (
    CloudTable,
    IdaTable,
    StripesTable,
    TargetTable,
    UncertaintyTable,
)

METHODS = ("surrogate", "monte-carlo", "importance", "subset", "cloud", "stripes", "ida")
_LEAST_TRAINING, _LEAST_CORRECTION = 8, 8


def _method(name: object) -> object:
    if str(name).lower() not in METHODS:
        raise ValueError(f"{name!r} is unknown; {suggestion(str(name), METHODS)}")
    return str(name).lower()


def _limit_state(text: Any) -> LimitState:
    if not isinstance(text, str):
        raise ValueError(f'must be text such as "peak_drift > 0.02", not {text!r}')
    return LimitState.parse(text)


Seed = Annotated[Whole, Field(ge=0)]
_MeasureName = Annotated[str, AfterValidator(lambda name: str(Measure.named(name)))]
_State = Annotated[LimitState, PlainValidator(_limit_state), PlainSerializer(str)]


class MotionsTable(NearFaultModel, Given, Processing):
    """``[motions]``: the synthetic model, or ``records`` that take its place."""

    count: Annotated[Whole, Field(ge=6, le=1_000_000)] = 60
    records: Annotated[tuple[str, ...], OneOrMore, Field(min_length=1)] | None = None
    event_rate: Annotated[Number, Field(gt=0, le=1e4)] | None = None
    record_table: str | None = None
    metadata: str | None = None
    vertical: bool = False
    strongest: Annotated[Whole, Field(ge=6)] | None = None
    strongest_by: Literal["horizontal", "vertical"] = "horizontal"
    vertical_period: Annotated[Seconds, Field(ge=0.001, le=10)] | None = None

    @property
    def other_ranking(self) -> str:
        """The component that ``strongest_by`` does not name."""
        return "vertical" if self.strongest_by == "horizontal" else "horizontal"

    @model_validator(mode="after")
    def _keys_for_records(self) -> Self:
        steps = {"baseline": self.baseline != "none"}
        keys = ("band_pass", "resample", "dt", "record_table")
        steps |= {key: getattr(self, key) is not None for key in keys}
        for key, asked in steps.items():
            if asked and self.records is None:
                hint = "; their step is time_step" * (key == "dt")
                raise error_at(key, f"applies to records, and these motions are synthetic{hint}")
        return self


class AnalysisTable(Spec):
    """``[analysis]``: the method, its size, and how each analysis is integrated."""

    method: Annotated[str, BeforeValidator(_method)] = "surrogate"
    budget: Annotated[Whole, Field(ge=1, le=10_000_000)] | None = None
    training: Annotated[Whole, Field(ge=_LEAST_TRAINING, le=5000)] | None = None
    pool: Annotated[Whole, Field(ge=100, le=10_000_000)] = 20_000
    surrogate: Literal["gaussian-process", "neural", "auto"] = "gaussian-process"
    target_cov: Annotated[Number, Field(ge=0.001, le=1)] | None = None
    intensity: _MeasureName | None = None
    failed_analyses: Literal["exceeded", "not-exceeded"] = "exceeded"
    time_step: Annotated[Seconds, Field(ge=1e-5, le=0.1)] = Settings.time_step
    tolerance: Annotated[Number, Field(gt=0, le=1e-3)] = Settings.tolerance
    max_iterations: Annotated[Whole, Field(ge=1, le=1000)] = Settings.max_iterations
    subdivisions: Annotated[Whole, Field(ge=0, le=16)] = Settings.subdivisions
    stop_drift: Annotated[Number, Field(gt=0, le=0.5)] = Settings.stop_drift
    free_vibration: Annotated[Number, Field(ge=10, le=1000)] = Settings.free_vibration
    timeout: Annotated[Seconds, Field(gt=0, le=1e7)] = 3600.0
    cross_check: Annotated[Whole, Field(ge=0, le=1000)] = 0

    @property
    def sample_budget(self) -> int:
        """The budget of the sampling methods, which need one."""
        return 500 if self.budget is None else self.budget

    @property
    def training_size(self) -> int:
        """The analyses that train a surrogate: unless given, 40% of the budget, up to 200."""
        return self.training or max(min(2 * self.sample_budget // 5, 200), _LEAST_TRAINING)

    @property
    def settings(self) -> Settings:
        """The keys that the solver reads."""
        return Settings(**{field.name: getattr(self, field.name) for field in fields(Settings)})


class HazardTable(HazardGiven):
    """``[hazard]``: a curve given in place, or a ``file`` that takes its place."""

    file: str | None = None
    imt: _MeasureName | None = None
    intensity: tuple[NonNegative, ...] | None = None
    annual_rate: tuple[NonNegative, ...] | None = None
    return_period: tuple[Annotated[Years, Field(gt=0)], ...] | None = None
    probability: tuple[NonNegative, ...] | None = None
    coefficients: tuple[Number, Number, Number] | None = None
    spectra: Annotated[tuple[HazardSpectrum, ...], Field(min_length=2)] | None = None
    target_rates: dict[str, Positive] = Field(default_factory=dict)
    fit: Literal["none", "second-order"] = "none"
    years: Listed[Annotated[Years, Field(gt=0, le=1e6)]] = (50.0,)

    @property
    def ordinates(self) -> list[tuple[Ordinate, tuple[float, ...]]]:
        """The lists that give the hazard in place."""
        lists: dict[Ordinate, tuple[float, ...] | None] = {
            "rate": self.annual_rate,
            "return period": self.return_period,
            "probability": self.probability,
        }
        return [(kind, values) for kind, values in lists.items() if values is not None]

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        tabulated = self.intensity is not None and len(self.ordinates) == 1
        if self.file is None and self.coefficients is None and not (tabulated or self.spectra):
            raise ValueError(
                "needs a file, coefficients, spectra, or intensity and one of annual_rate, "
                "return_period and probability"
            )
        if self.units is not None and self.file is None and (self.coefficients or not tabulated):
            raise error_at("units", "is for points or a file; coefficients and spectra are in g")
        for before, after in pairwise(self.spectra or ()):
            if before.return_period >= after.return_period or before.ag >= after.ag:
                raise error_at("spectra", "return_period and ag must rise from each to the next")
        return self


class Study(Spec):
    """A whole study file."""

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
    cloud: CloudTable = Field(default_factory=CloudTable)
    stripes: StripesTable = Field(default_factory=StripesTable)
    target: TargetTable | None = None
    ida: IdaTable = Field(default_factory=IdaTable)
    importance: ImportanceTable = Field(default_factory=ImportanceTable)
    subset: SubsetTable = Field(default_factory=SubsetTable)
    sensitivity: SensitivityTable = Field(default_factory=SensitivityTable)
    uncertainty: UncertaintyTable = Field(default_factory=UncertaintyTable)
    # Each of their cases is a study without them.
    sweep: SweepTable | None = None
    optimise: OptimiseTable | None = None

    @property
    def trains(self) -> bool:
        """Whether its method has a surrogate. Records are analysed as a cloud, which has none."""
        if self.motions.records is not None:
            return False
        chosen = {"importance": not self.importance.proposal, "subset": self.subset.on != "solver"}
        return chosen.get(self.analysis.method, self.analysis.method == "surrogate")

    @model_validator(mode="after")
    def _budget_suffices(self) -> Self:
        table = self.analysis
        least = (table.training or _LEAST_TRAINING) + _LEAST_CORRECTION
        if self.trains and table.sample_budget < least:
            raise error_at(
                "analysis.budget",
                f"must be at least {least} to train and correct a surrogate; it is "
                f"{table.sample_budget}",
            )
        return self

    @model_validator(mode="after")
    def _names_its_own_states(self) -> Self:
        named: dict[str, list[str | None] | list[str]] = {
            "sensitivity.state": [self.sensitivity.state] * (self.sensitivity.state is not None),
            "uncertainty.median_correction": list(self.uncertainty.median_correction),
            "hazard.target_rates": list(self.hazard.target_rates if self.hazard else ()),
        }
        for key, names in named.items():
            for name in (str(name) for name in names if name not in self.limit_states):
                hint = suggestion(name, self.limit_states)
                raise error_at(key, f"{name!r} is not a limit state; {hint}")
        return self

    @model_validator(mode="after")
    def _capacities_are_positive(self) -> Self:
        for name, value in self.capacities.items():
            if isinstance(value, float) and value <= 0:
                raise error_at(f"capacities.{name}", f"must be positive; it is {value:g}")
        return self
