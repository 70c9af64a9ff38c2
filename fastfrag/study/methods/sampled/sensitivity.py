"""What the failures of a sampled limit state have in common."""

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.motions.synthesis.model import PARAMETERS, RANGES, Scenarios, scenarios
from fastfrag.results import PulseMeasure, Sensitivity, SensitivityRow
from fastfrag.risk.sampling.pool import Pool, effective_size
from fastfrag.risk.sampling.predictor import Predictor
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.sensitivity import (
    discrete_entropy,
    normal_scores,
    relative_entropy,
    sobol_indices,
)
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.curves import listed
from fastfrag.uncertainty.distributions import Distribution
from fastfrag.uncertainty.vectors import Vectors, generator, standard_normals

#: The fewest effective failures that densities are estimated from.
LEAST_FAILURES = 20
_PRIOR_SAMPLES = 100_000
_SHOWN = 400
_MOST_FAILURES = 50_000
_RESULTANTS = (
    "corner_a_hz",
    "corner_b_hz",
    "corner_weight",
    "duration_s",
    "rupture_length_km",
    "pulse_period_s",
    "pulse_duration_s",
    "pulse_amplitude_m_s",
)
_FRACTILES, _PULSE_BINS = (0.16, 0.5, 0.84), 24


def sensitivity(plan: Plan, pool: Pool, state: str, failing: Floats) -> Sensitivity | None:
    """The relative entropies, from each sample's chance of ``failing``; None if too few fail."""
    model, rng = plan.study.motions, generator(plan.study.seed, "failure samples")
    first, merged = pool.distinct(failing)
    if effective_size(merged) < LEAST_FAILURES:
        return None
    rows, weights = first[merged > 0], merged[merged > 0]
    if rows.size > _MOST_FAILURES:
        kept, counts = np.unique(_resampled(weights, _MOST_FAILURES, rng), return_counts=True)
        rows, weights = rows[kept], counts.astype(np.float64)
    normals = pool.vectors.parameters[rows]
    prior = standard_normals(plan.study.seed, "prior", range(_PRIOR_SAMPLES), len(PARAMETERS))
    pulse = scenarios(model, normals).pulse_amplitude > 0
    pulse_chances = scenarios(model, prior.parameters).pulse_probability
    pulse_prior = float(pulse_chances.mean())
    pulse_share, calm = float(weights @ pulse / weights.sum()), weights * ~pulse
    split = model.pulse == "random" and effective_size(calm) >= LEAST_FAILURES

    def row(name: str, kind: str, scores: Floats) -> SensitivityRow:
        scores = scores.reshape(rows.size, -1)
        applies = "pulse" not in name and "rupture_length" not in name
        without = relative_entropy(scores, calm) if split and applies else None
        entropy = relative_entropy(scores, weights)
        return SensitivityRow(name=name, kind=kind, entropy=entropy, without_pulse=without)

    single = _independent(plan, normals)
    found = [row(name, "independent", scores) for name, scores in single.items()]
    if model.pulse == "random":
        entropy = discrete_entropy(min(pulse_share, 1.0), pulse_prior)
        found.append(SensitivityRow(name="pulse", kind="independent", entropy=entropy))
    found += [
        row(", ".join(group), "group", np.column_stack([single[name] for name in group]))
        for group in map(dict.fromkeys, plan.study.sensitivity.groups)
        if group.keys() <= single.keys()
    ]
    # A pulse has its period and its amplitude whether or not it occurs.
    always = model.model_copy(update={"pulse": "always"})
    drawn = (scenarios(always, z) for z in (normals, prior.parameters))
    own, usual = (each.columns() | _of_pulses(plan, each) for each in drawn)
    given_pulse = {
        name: _pulse_measure(own[name][pulse], weights[pulse], usual[name], pulse_chances)
        for name in ("pulse_period_over_t1", "pulse_duration_s")
        if pulse.any()
        and effective_size(weights[pulse]) >= LEAST_FAILURES
        and np.ptp(usual[name]) > 0
    }
    found += [
        row(name, "resultant", normal_scores(own[name], usual[name]))
        for name in _RESULTANTS
        if np.ptp(usual[name]) > 0 and _affects_motion(plan.study.motions.pulse, name)
    ]
    for name, values in zip(("Sa(T1)", "PGV"), pool.measures.T[1:], strict=True):
        found.append(
            row(name, "resultant", normal_scores(values[rows], values, pool.weights.values))
        )
    return Sensitivity(
        state=state,
        effective_failures=effective_size(weights),
        pulse_probability=pulse_prior,
        pulse_share=pulse_share,
        rows=sorted(found, key=lambda each: -each.entropy),
        prior_samples=_columns(plan, pool, _resampled(pool.weights.values, _SHOWN, rng)),
        failure_samples=_columns(plan, pool, rows[_resampled(weights, _SHOWN, rng)]),
        given_pulse=given_pulse,
    )


def sobol(
    plan: Plan, problem: Problem, predictor: Predictor, state: int
) -> dict[str, tuple[float, float]]:
    """The first-order and total indices of the surrogate's log ratio, the largest first."""
    names = _uncertain(plan)
    if plan.study.motions.pulse == "random":
        names.append("pulse")
    groups = {name: [PARAMETERS.index(name)] for name in names}
    variables = plan.models.variables
    # Correlated variables have no shares of their own.
    places = (
        {"the model": slice(0, variables.size)} if variables.correlations else variables.columns
    )
    for name, place in places.items():
        groups[name] = list(range(len(PARAMETERS), problem.dimension))[place]

    def response(vectors: Vectors) -> Floats:
        return predictor.predict(problem.describe(vectors).features).log_ratio(state)

    size, seed = plan.study.sensitivity.sobol, plan.study.seed
    indices = sobol_indices(response, problem.dimension, list(groups.values()), seed, size).tolist()
    # An uncertain angle is drawn with the noise, and so has no share of its own.
    noise = "white noise and angle" if isinstance(plan.angle, Distribution) else "white noise"
    pairs = zip([*groups, noise], indices, strict=True)
    return {name: (main, total) for name, (main, total) in sorted(pairs, key=lambda p: -p[1][1])}


def _of_pulses(plan: Plan, drawn: Scenarios) -> dict[str, Floats]:
    """The measures of Figure 15 of Sonwani et al. (2021), which are 0 without a pulse.

    The duration is the span of their equation (A2), outside which the pulse is zero.
    """
    period = drawn.pulse_period * (drawn.pulse_amplitude > 0)
    return {
        "pulse_period_s": period,
        "pulse_period_over_t1": period / plan.survey.periods[0],
        "pulse_duration_s": period * drawn.pulse_cycles,
    }


def _pulse_measure(values: Floats, weights: Floats, prior: Floats, chances: Floats) -> PulseMeasure:
    """Weighted failures with a pulse, against samples of the prior with their chances of one."""
    scores = normal_scores(values, prior, chances / chances.mean())
    sides = (prior, chances), (values, weights)
    usual, own = (_fractiles(x, w, _FRACTILES) for x, w in sides)
    ends = np.array([_fractiles(x, w, (0.001, 0.999)) for x, w in sides])
    edges = np.geomspace(ends.min(), ends.max(), _PULSE_BINS + 1)
    shares = [listed(np.histogram(x, edges, weights=w / w.sum())[0]) for x, w in sides]
    return PulseMeasure(
        entropy=relative_entropy(scores[:, None], weights),
        prior=(usual[0], usual[1], usual[2]),
        failures=(own[0], own[1], own[2]),
        edges=listed(edges),
        prior_shares=shares[0],
        failure_shares=shares[1],
    )


def _fractiles(values: Floats, weights: Floats, shares: tuple[float, ...]) -> list[float]:
    order = np.argsort(values)
    below = (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum()
    return listed(np.interp(shares, below, values[order]))


def _affects_motion(pulse: str, parameter: str) -> bool:
    """Rupture length only sets the chance of a pulse, and pulse parameters need a pulse."""
    if parameter.startswith("rupture_length"):
        return pulse == "random"
    return pulse != "never" or not parameter.startswith("pulse")


def _uncertain(plan: Plan) -> list[str]:
    model = plan.study.motions
    drawn = [name for name in RANGES if isinstance(getattr(model, name), Distribution)]
    return [name for name in drawn if _affects_motion(model.pulse, name)]


def _independent(plan: Plan, normals: Floats) -> dict[str, Floats]:
    """The standard normal of each parameter that is drawn."""
    variables = plan.models.variables
    headings = [f"model: {heading}" for each in variables.each for heading in each.headings]
    of_model = zip(headings, variables.correlated(normals[:, len(PARAMETERS) :]).T, strict=True)
    return {name: normals[:, PARAMETERS.index(name)] for name in _uncertain(plan)} | dict(of_model)


def _resampled(weights: Floats, count: int, rng: np.random.Generator) -> Integers:
    """Systematic resampling: rows of equal weight."""
    ends = np.cumsum(weights)
    return np.asarray(np.searchsorted(ends, (np.arange(count) + rng.random()) / count * ends[-1]))


def _columns(plan: Plan, pool: Pool, rows: Integers) -> dict[str, list[float]]:
    drawn = scenarios(plan.study.motions, pool.vectors.parameters[rows])
    columns = {
        "magnitude": drawn.magnitude,
        "distance_km": drawn.distance_km,
        **_of_pulses(plan, drawn),
        "sa_t1_g": pool.measures[rows, 1],
        "pgv_m_s": pool.measures[rows, 2],
    }
    return {name: listed(values) for name, values in columns.items()}
