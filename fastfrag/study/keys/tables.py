"""The tables of a study file that all methods share."""

from dataclasses import fields
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    model_validator,
)

from fastfrag.errors import suggestion
from fastfrag.motions.intensity import Measure
from fastfrag.motions.processing import Processing
from fastfrag.motions.readers.base import Given
from fastfrag.motions.synthesis.model import RANGES, NearFaultModel
from fastfrag.motions.targets.site import HazardSpectrum
from fastfrag.risk.hazard.files.raw_curve import HazardGiven, Ordinate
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
from fastfrag.uncertainty.distributions import Uncertain, uncertain_in
from fastfrag.uncertainty.variables import Correlation

#: The fewest analyses that train a surrogate.
LEAST_TRAINING = 8


def parameter_named(name: str) -> str:
    """The name of one of the synthetic motions' parameters, in lower case."""
    if name.lower() not in RANGES:
        raise ValueError(f"{name!r} is not a parameter of the motions; {suggestion(name, RANGES)}")
    return name.lower()


_Parameter = Annotated[str, AfterValidator(parameter_named)]
_MeasureName = Annotated[str, AfterValidator(lambda name: str(Measure.named(name)))]
#: An intensity, in the unit of the study's measure.
Level = Annotated[Number, Field(gt=0, le=1e4)]


class MotionsTable(NearFaultModel, Given, Processing):
    """``[motions]``: the synthetic model, or ``records`` that take its place."""

    count: Annotated[Whole, Field(ge=6, le=1_000_000)] = 60
    records: Annotated[tuple[str, ...], OneOrMore, Field(min_length=1)] | None = None
    event_rate: Annotated[Number, Field(gt=0, le=1e4)] | None = None
    record_table: str | None = None
    metadata: str | None = None
    vertical: bool = False
    angle: Annotated[Uncertain, uncertain_in("deg")] = 0.0
    strongest: Annotated[Whole, Field(ge=6)] | None = None
    strongest_by: Literal["horizontal", "vertical"] = "horizontal"
    vertical_period: Annotated[Seconds, Field(ge=0.001, le=10)] | None = None

    @property
    def event(self) -> str:
        """The earthquake, in words, on which the model's probabilities are conditional."""
        low, high = self.magnitude_range
        return f"earthquake of magnitude {low:g}" + (f" to {high:g}" if high > low else "")

    @model_validator(mode="after")
    def _keys_for_records(self) -> Self:
        steps = {"baseline": self.baseline != "none"}
        keys = ("band_pass", "resample", "dt", "record_table")
        steps |= {key: getattr(self, key) is not None for key in keys}
        for key, asked in steps.items():
            if asked and self.records is None:
                hint = "; their step is time_step" if key == "dt" else ""
                raise error_at(key, f"applies to records, and these motions are synthetic{hint}")
        return self


class AnalysisTable(Spec):
    """``[analysis]``: the method, its size, and how each analysis is integrated."""

    method: Annotated[str, BeforeValidator(lambda name: str(name).lower())] = "surrogate"
    budget: Annotated[Whole, Field(ge=1, le=10_000_000)] | None = None
    training: Annotated[Whole, Field(ge=LEAST_TRAINING, le=5000)] | None = None
    pool: Annotated[Whole, Field(ge=100, le=10_000_000)] = 20_000
    surrogate: Literal["gaussian-process", "neural", "auto"] = "gaussian-process"
    target_cov: Annotated[Number, Field(ge=0.001, le=1)] | None = None
    demand_model: bool | None = None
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
        """The analyses of a surrogate that learns once: by default 40% of the budget, up to 200."""
        return self.training or max(min(2 * self.sample_budget // 5, 200), LEAST_TRAINING)

    @property
    def first_batch(self) -> int:
        """The analyses that only train a surrogate that goes on learning from those that correct.

        Unless given, they are a sixth of the budget, up to 100, but 40% of a budget under 80.
        """
        return self.training or max(min(self.sample_budget // 6, 100), min(self.training_size, 32))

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


class UncertaintyTable(Spec):
    """``[uncertainty]``: how drawn models are sampled, and what they are compared with."""

    correlations: dict[str, Correlation] = Field(default_factory=dict)
    models_per_motion: Annotated[Whole, Field(ge=1, le=1000)] = 1
    compare: Annotated[
        tuple[Literal["median-model", "one-at-a-time", "capacities"], ...], OneOrMore
    ] = ()
    groups: dict[str, Annotated[tuple[str, ...], OneOrMore, Field(min_length=1)]] = Field(
        default_factory=dict
    )
    alone_under: Literal["all-motions", "median-motion"] = "all-motions"
    dispersions: dict[str, Annotated[Number, Field(gt=0, le=3)]] = Field(default_factory=dict)
    median_correction: dict[str, Positive] = Field(default_factory=dict)


class SensitivityTable(Spec):
    """``[sensitivity]``: of one limit ``state``. ``sobol`` is a number of samples."""

    state: str | None = None
    groups: tuple[Annotated[tuple[_Parameter, ...], Field(min_length=2, max_length=3)], ...] = (
        ("magnitude", "distance_km"),
        ("magnitude", "pulse_period_error"),
        ("distance_km", "pulse_amplitude_error"),
    )
    sobol: Annotated[Whole, Field(ge=0, le=100_000)] = 0
