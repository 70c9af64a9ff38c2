"""The answers, and the analyses that they rest on."""

from pydantic import Field

from fastfrag.results.figures import Curve
from fastfrag.results.part import Part, StoredEstimate
from fastfrag.uncertainty.estimate import Estimate


class Estimates(Part):
    """A method's estimates for one limit state; None where it gives none.

    Attributes
    ----------
    probability
        The probability per earthquake of the study's scenario model, never per year.
    median, beta
        The fragility's parameters, with the median in `Results.intensity_unit`.
    annual_rate
        The rate per year, from the fragility and the hazard curve. Its interval leaves out the
        hazard's own uncertainty.
    probability_in_years
        The probability of at least one exceedance in `Results.years`.
    probability_in_other_years
        That probability for any further spans, by their years.
    """

    probability: StoredEstimate | None = None
    median: StoredEstimate | None = None
    beta: StoredEstimate | None = None
    annual_rate: StoredEstimate | None = None
    probability_in_years: StoredEstimate | None = None
    probability_in_other_years: dict[str, StoredEstimate] = Field(default_factory=dict)


class Variation(Estimates):
    """A limit state under another treatment of the ``models``, ``motions`` or ``capacity``.

    Attributes
    ----------
    measure
        The intensity measure of the median, with its unit, if it is not the study's.
    dispersion
        The scatter in ln intensity that it adds to the median model's. ``dispersion_from`` is
        ``demands``, ``capacities`` or ``counts``.
    """

    name: str
    kind: str = "models"
    measure: str | None = None
    dispersion: float | None = None
    dispersion_from: str | None = None
    curve: Curve | None = None


class LimitStateResult(Estimates):
    """The estimates under the study's policy for failed analyses.

    Attributes
    ----------
    surrogate_probability
        The surrogate's figure before the solver corrected it.
    cov, effective_failures
        The probability's coefficient of variation, and Kish's effective size of the weighted
        samples that exceed the state.
    with_pulse, without_pulse
        The probability given a pulse, and given none.
    scenario_rate
        The rate per year: the probability times the study's rate of earthquakes.
    extrapolated_share
        The share of the annual rate that comes from beyond the ends of the hazard curve.
    target_rate
        The most that the study allows the annual rate to be.
    closed_form_rate
        The annual rate under a second-order fit of the hazard curve.
    median_above, median_below
        The bounds on a median that the analyses do not determine.
    interpolated
        For stripes whose counts determine no curve, and which share their motions: the fit to each
        motion's capacity, interpolated between the stripes.
    if_failed_exceeded, if_failed_not_exceeded
        The estimates both ways, where any analysis failed.
    """

    definition: str
    surrogate_probability: float | None = None
    cov: float | None = None
    effective_failures: float | None = None
    with_pulse: StoredEstimate | None = None
    without_pulse: StoredEstimate | None = None
    scenario_rate: StoredEstimate | None = None
    extrapolated_share: float | None = None
    target_rate: float | None = None
    closed_form_rate: float | None = None
    median_above: float | None = None
    median_below: float | None = None
    interpolated: Estimates | None = None
    variations: list[Variation] = Field(default_factory=list)
    if_failed_exceeded: Estimates | None = None
    if_failed_not_exceeded: Estimates | None = None

    def intervals(self) -> list[tuple[str, Estimate]]:
        """The estimates by quantity; a further span is named as ``probability_in_100_years``."""
        found = [(name, value) for name, value in self if isinstance(value, Estimate)]
        spans = self.probability_in_other_years.items()
        return found + [(f"probability_in_{years}_years", value) for years, value in spans]


class Failure(Part):
    """A failed analysis, with the end of the solver's messages. A sweep gives its ``case``."""

    sample: int
    motion: str
    status: str
    messages: str
    case: int | None = None


class Analyses(Part):
    """The counts of the analyses. ``failures`` lists the first few that failed."""

    total: int
    reused: int
    failed: int
    by_status: dict[str, int]
    failures: list[Failure] = Field(default_factory=list)


class Repeat(Part):
    """An analysis run by both solvers. Each pair is the compiled solver's, then OpenSees's."""

    sample: int
    motion: str
    statuses: tuple[str, str]
    demands: dict[str, tuple[float, float]]
    same_limit_states: bool
