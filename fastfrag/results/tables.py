"""The tables of single methods."""

from pydantic import Field

from fastfrag.results.figures import Curve
from fastfrag.results.part import Part


class RankedMeasure(Part):
    """An intensity measure's power law for a demand; see `fastfrag.rank_measures`."""

    measure: str
    slope: float
    dispersion: float
    r_squared: float
    relative_sufficiency: float
    magnitude_p: float | None = None
    distance_p: float | None = None


class StripeDemand(Part):
    """A demand's statistics at one stripe: without the collapses, and counted over all analyses.

    ``mean`` and ``largest`` are of all the analyses, and are None unless each ran to its end.
    """

    median: float | None = None
    beta: float | None = None
    counted_median: float | None = None
    counted_beta: float | None = None
    mean: float | None = None
    largest: float | None = None


class Match(Part):
    """Spectra (g) with one dispersion either side, and the root-mean-square log errors."""

    target: Curve
    motions: Curve
    median_error: float
    beta_error: float


class Stripe(Part):
    """One level. ``exceeded`` counts analyses by limit state, and ``scales`` is a range."""

    level: float
    return_period: float | None = None
    analyses: int
    collapses: int
    exceeded: dict[str, int]
    scales: tuple[float, float]
    demands: dict[str, StripeDemand]
    match: Match | None = None
    recordings: int | None = None


class SensitivityRow(Part):
    """The relative entropy of an ``independent`` or a ``resultant`` parameter, or a ``group``."""

    name: str
    kind: str
    entropy: float
    without_pulse: float | None = None


class PulseMeasure(Part):
    """A measure of the pulse among the failures that have one, against all earthquakes that do.

    ``prior`` and ``failures`` are its 16%, 50% and 84% fractiles. The shares are those between
    each two of the ``edges``.
    """

    entropy: float
    prior: tuple[float, float, float]
    failures: tuple[float, float, float]
    edges: list[float]
    prior_shares: list[float]
    failure_shares: list[float]


class Sensitivity(Part):
    """The sensitivity of one limit state to the parameters of the earthquakes.

    Attributes
    ----------
    pulse_probability, pulse_share
        The probability of a pulse among all earthquakes, and among the failures.
    prior_samples, failure_samples
        Columns of equally weighted samples. A pulse's measures are 0 where there is none.
    given_pulse
        The pulse's period over the first period, and its duration, if enough failures have a pulse.
    sobol
        The first-order and the total index, by parameter.
    """

    state: str
    effective_failures: float
    pulse_probability: float
    pulse_share: float
    rows: list[SensitivityRow]
    prior_samples: dict[str, list[float]]
    failure_samples: dict[str, list[float]]
    given_pulse: dict[str, PulseMeasure] = Field(default_factory=dict)
    sobol: dict[str, tuple[float, float]] = Field(default_factory=dict)


class SurrogateSummary(Part):
    """The cross-validation of a quantity's logarithm, with the ``coverage`` of 90% intervals.

    ``outside_share`` of the predicted risk comes from samples unlike those of the training.
    """

    quantity: str
    kind: str
    analyses: int
    r_squared: float
    rmse: float
    coverage: float
    outside_share: float | None = None


class DemandValidation(Part):
    """A demand's logarithm in ``analyses`` whose recordings were left out of its prediction.

    ``coverage`` is the share within 90% intervals that other recordings calibrated.
    """

    analyses: int
    r_squared: float
    rmse: float
    coverage: float


class DemandModelSummary(Part):
    """What the saved demand model learnt from, and its validation by demand."""

    analyses: int
    recordings: int
    parameters: list[str]
    demands: dict[str, DemandValidation]
