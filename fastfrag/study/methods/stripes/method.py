"""Multiple stripes: a set of motions at each of a few intensities, all analysed as one batch."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.identifiability import beyond_stripes
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.stripes import fit_analyses, stripe_demand
from fastfrag.motions.targets.selection import mismatch
from fastfrag.results import Curve, Figures, LimitStateResult, Match, Scatter, Stripe, StripeDemand
from fastfrag.study.methods.fitted.variations import Points, described, numbered, variation_results
from fastfrag.study.methods.stripes.keys import TargetTable
from fastfrag.study.methods.stripes.loss_demands import demand_files
from fastfrag.study.methods.stripes.losses import StripeAnalyses, loss_cases
from fastfrag.study.methods.stripes.median_motion import UnderMedianMotion
from fastfrag.study.methods.stripes.motions import StripeSet, unscaled_target
from fastfrag.study.methods.stripes.remedies import with_remedies
from fastfrag.study.plan.models import Realisation
from fastfrag.study.session.curves import curve, listed
from fastfrag.study.session.findings import Findings, Quantity, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator


@dataclass(frozen=True, eq=False)
class _Stripes(Points):
    seed: int

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        exceeded = self.observed.exceeded(state, failed_exceed)
        return fit_analyses(
            self.intensity, exceeded, self.recordings, generator(self.seed, "bootstrap")
        )


def run_stripes(session: Session) -> Findings:
    """Fit each limit state's counts by maximum likelihood. One stripe gives demands alone."""
    plan, sets, repeats = session.plan, session.plan.stripes, session.plan.models_per_motion
    levels = np.concatenate([np.full(len(s.library) * repeats, s.level) for s in sets])
    own = np.concatenate([np.tile(s.intensity, repeats) for s in sets])
    recordings = numbered([name for s in sets for name in s.library.recordings * repeats])
    fitted = own if _fits_each_motion(session) else levels

    def cases(sets: list[StripeSet], active: list[str]) -> Iterator[Analysis]:
        models: list[Realisation] = []
        for index, each in enumerate(sets):
            # A motion that is in every stripe keeps its model, so the two are resampled together.
            if not models or each.target is not None:
                models = plan.models.hypercubes(len(each.library), repeats, index, active)
            for number, model in enumerate(models):
                row = number % len(each.library)
                more = {"stripe": index + 1}
                yield Analysis.of(
                    each.library, row, each.intensity[row], model, each.scales[row], more
                )

    def analyse(purpose: str, active: list[str]) -> _Stripes | UnderMedianMotion:
        if not (plan.median_stripes and purpose.endswith(" alone")):
            observed = session.analyse(cases(sets, active), purpose)
            return _Stripes(fitted, observed, recordings, plan.study.seed)
        observed = session.analyse(cases(plan.median_stripes, active), purpose)
        models = np.arange(len(plan.median_stripes[0].library) * repeats)
        each = np.repeat([s.level for s in sets], models.size), observed, np.tile(models, len(sets))
        return UnderMedianMotion(*each, plan.study.seed, session.failed_exceed)

    if len(sets) == 1:
        found = analyse(plan.method, plan.models.names)
        states, curves, shares = _states_without_fragility(session), list[Curve](), list[Curve]()
    else:
        found, states, curves, shares = variation_results(session, analyse)
    assert isinstance(found, _Stripes)
    if len(sets) > 1:
        states = with_remedies(session, found, states)
    each, at = quantities(plan.states), [levels == s.level for s in sets]
    exceeded = {
        name: found.observed.exceeded(k, session.failed_exceed) for k, name in enumerate(states)
    }
    for name, reached in exceeded.items():
        if states[name].median is not None:
            reached_shares = np.array([reached[rows].mean() for rows in at])
            for warning in beyond_stripes(np.unique(levels), reached_shares):
                session.warn(f"{name}: {warning}")
    collapsed = _collapses(session, found.observed, session.failed_exceed)
    stripes = [
        Stripe(
            level=s.level,
            return_period=_return_period(session, s.level),
            analyses=int(rows.sum()),
            collapses=int(collapsed[rows].sum()),
            exceeded={name: int(reached[rows].sum()) for name, reached in exceeded.items()},
            scales=(float(s.scales.min()), float(s.scales.max())),
            demands={q.name: _demand(found, q, rows, collapsed) for q in each},
            match=_match(s),
            recordings=len(set(s.library.recordings)),
        )
        for s, rows in zip(sets, at, strict=True)
    ]
    figures = Figures(
        fragility=curves, deaggregation=shares, stripes=[_scatter(found, own, q) for q in each]
    )
    outcomes, numbers = session.outcomes(plan.method), np.argmax(at, axis=0)
    losses, fallen = [], _collapses(session, found.observed, False)
    if plan.study.loss is not None:
        analyses = StripeAnalyses(outcomes, numbers, recordings, fallen, found.observed.failed)
        losses = loss_cases(session, plan.study.loss, analyses)
    files = demand_files(plan, outcomes, numbers, fallen)
    return Findings(
        states, _described(session), figures, stripes=stripes, losses=losses, files=files
    )


def _states_without_fragility(session: Session) -> dict[str, LimitStateResult]:
    """The limit states of a single stripe, with a warning where more than demands is expected."""
    # The sessions that are quiet are the cases of a sweep or of an optimisation.
    if session.plan.hazard is not None or session.quiet:
        session.warn(
            "One stripe gives demands, and no fragility or annual rate; those need two or more"
        )
    return {
        name: LimitStateResult(definition=str(state)) for name, state in session.plan.states.items()
    }


def _collapses(session: Session, observed: Observations, failed_exceed: bool) -> Booleans:
    """The analyses that stopped as collapses, or reached a state of that name."""
    collapsed = observed.fallen(failed_exceed)
    for index, name in enumerate(session.plan.states):
        if name.lower() == "collapse":
            collapsed = collapsed | observed.exceeded(index, failed_exceed)
    return collapsed


def _fits_each_motion(session: Session) -> bool:
    """An unconditional set scatters about its level, which the hazard curve already counts."""
    study = session.plan.study
    scattered = any(s.target and s.target.condition is None for s in session.plan.stripes)
    unconditional = study.target is not None and study.target.spectrum == "unconditional"
    chosen = study.stripes.fit_to or ("motion" if unconditional else "level")
    if (
        scattered
        and chosen == "level"
        and not study.stripes.fit_to
        and session.plan.hazard is not None
    ):
        session.warn(
            "The motions' intensities scatter about each stripe's level, and the fragility has "
            'that scatter in it; if the hazard curve has too, set stripes.fit_to = "motion"'
        )
    return scattered and chosen == "motion"


def _return_period(session: Session, level: float) -> float | None:
    hazard = session.plan.hazard
    rate = 0.0 if hazard is None else float(hazard.rate_at(np.array(level)))
    return 1 / rate if rate > 1e-300 else None


def _values(found: _Stripes, quantity: Quantity) -> Floats:
    return np.asarray(quantity.scale * np.exp(found.observed.log_ratios[:, quantity.state]))


def _demand(
    found: _Stripes, quantity: Quantity, rows: Booleans, collapsed: Booleans
) -> StripeDemand:
    """A quantity's statistics at the stripe of ``rows``."""
    values, zero = _values(found, quantity), found.observed.zero(quantity.state)
    statistics = {}
    # An analysis that stopped early gives only a lower bound, and so would the mean.
    if not found.observed.stopped[rows].any():
        reached = np.where(zero, 0.0, values)[rows]
        statistics = {"mean": float(reached.mean()), "largest": float(reached.max())}
    # No lognormal describes a stripe in which some demands are zero.
    if not (zero & rows & ~collapsed).any():
        known = rows & (np.isfinite(values) | collapsed)
        statistics |= asdict(stripe_demand(np.nan_to_num(values[known], nan=1.0), collapsed[known]))
    return StripeDemand(**statistics)


def _scatter(found: _Stripes, intensity: Floats, quantity: Quantity) -> Scatter:
    values = _values(found, quantity)
    known = np.isfinite(values) & ~found.observed.zero(quantity.state)
    return Scatter(
        name=quantity.name,
        x=listed(intensity[known]),
        y=listed(values[known]),
        stopped=found.observed.stopped[known].tolist(),
        thresholds=quantity.thresholds,
    )


def _match(each: StripeSet) -> Match | None:
    if each.target is None or each.spectra is None:
        return None
    target, logs = each.target, np.log(each.spectra)
    sides = np.array([[0.0], [-1.0], [1.0]])
    wanted = target.median * np.exp(sides * target.beta)
    found = np.exp(logs.mean(axis=0) + sides * logs.std(axis=0, ddof=1))
    median_error, beta_error = mismatch(target, each.spectra)
    return Match(
        target=curve("target", target.periods, *wanted),
        motions=curve("motions", target.periods, *found),
        median_error=median_error,
        beta_error=beta_error,
    )


def _described(session: Session) -> str:
    plan, table = session.plan, session.plan.target
    if table is None:
        return f"{described(session, plan.stripes[0].library)}, each scaled to every stripe."
    spectrum = {
        "table": "the tabulated",
        "eurocode-8": "the Eurocode 8",
        "asce-7": "the ASCE 7",
    }.get(table.spectrum, f"its {table.spectrum}")
    models = f" by {', '.join(table.models)}" if table.spectrum.endswith("conditional") else ""
    aim = f"to match {spectrum} spectrum{models}{_size_of_code_spectrum(table, plan.stripes)}"
    if table.motions == "artificial":
        return f"Artificial motions, made for each stripe {aim}."
    source = "the records" if plan.study.motions.records else f"{table.library:,} synthetic motions"
    steps = "".join(f", {step}" for step in plan.study.motions.steps())
    return f"Selected from {source}{steps}, and scaled for each stripe {aim}."


def _size_of_code_spectrum(table: TargetTable, sets: list[StripeSet]) -> str:
    """The level sets the spectrum's size, which a single stripe states in the code's terms."""
    target = sets[0].target
    if len(sets) > 1 or target is None or not target.of_code:
        return ""
    factor = target.median[0] / unscaled_target(table, target.periods, 0, 1, ()).median[0]
    if table.spectrum == "eurocode-8":
        return f" for ag = {factor:.3g} g"
    return f" times {factor:.3g}"
