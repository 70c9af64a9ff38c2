"""What a sampled limit state's result holds beyond its probability, and its warnings."""

from typing import Any, Literal, TypeAlias

import numpy as np

from fastfrag.arrays import Booleans
from fastfrag.risk.sampling.direct import DirectRisk
from fastfrag.risk.sampling.pool import Event, effective_size, tail_index
from fastfrag.risk.sampling.surrogate import SurrogateRisk
from fastfrag.study.methods.sampled.fragilities import Risk, analyses_of, both_sides
from fastfrag.study.session.session import Session
from fastfrag.uncertainty.estimate import Estimate

#: How the samples came by their weights: from the prior, from an adapted proposal, or a given one.
Weighting: TypeAlias = Literal["equal", "adapted", "given"]

_LEAST_EFFECTIVE = 10
_HEAVY_TAIL = 0.7  # above 0.5, since the index of a small sample is rather high
_LEAST_IN_GROUP = 5  # correcting analyses, for a probability given a pulse or none


def state_details(
    session: Session,
    risk: Risk,
    name: str,
    event: Event,
    groups: dict[str, Booleans],
    weighting: Weighting,
) -> dict[str, Any]:
    """The further fields of a state's result. It warns of a weak estimate."""
    study, estimate = session.plan.study, risk.probability(event)
    cov = risk.variance(event) ** 0.5 / estimate.value if estimate.value else None
    details: dict[str, Any] = {"cov": cov}
    for key, rows in groups.items():
        if isinstance(risk, DirectRisk) or _vouches_for(risk, event, rows):
            details[key] = risk.probability(event, rows)
    if rate := study.motions.event_rate:
        details["scenario_rate"] = Estimate(*(rate * end for end in estimate))
    if isinstance(risk, SurrogateRisk):
        details["surrogate_probability"] = risk.raw_probability(event.state)
        warn_of_blind_spot(session, risk, name, event.state)
        _warn_of_few_analyses(session, risk, name, event, cov)
    elif weighting != "equal":
        details["effective_failures"] = _effective_failures(session, risk, name, event, weighting)
    return details


def warn_of_blind_spot(session: Session, risk: SurrogateRisk, name: str, state: int) -> None:
    """Warn if analyses have shown that the surrogate was blind to a way of reaching a state."""
    if count := int(risk.surprises[:, state].sum()):
        session.warn(
            f"the surrogate has a blind spot, since {count} of the analyses that it was sure were "
            "safe came out far above its prediction. It has learnt from them, and more of the "
            "later ones were drawn without its advice, but the estimate may be too low and its "
            'interval too narrow; check it with analysis.method = "monte-carlo", or raise the '
            "budget until the estimate stops changing",
            name,
        )


def _vouches_for(risk: SurrogateRisk, event: Event, rows: Booleans) -> bool:
    """Whether a group has both correcting analyses and samples that are expected in the event."""
    return bool(rows[risk.rows].sum() >= _LEAST_IN_GROUP and risk.predicted(event)[rows].sum() >= 1)


def _warn_of_few_analyses(
    session: Session, risk: SurrogateRisk, name: str, event: Event, cov: float | None
) -> None:
    if not both_sides(exceeded := analyses_of(risk, event)):
        session.warn(
            f"{exceeded.sum()} of the {exceeded.size} analyses reached it, "
            "so its interval leans on the surrogate and may be too narrow; raise the budget",
            name,
        )
    if (target := session.plan.study.analysis.target_cov) and (cov or np.inf) > 1.25 * target:
        session.warn(
            f"its c.o.v. is above the target of {target:g}; raise the budget or pool", name
        )


def _effective_failures(
    session: Session, risk: DirectRisk, name: str, event: Event, weighting: Weighting
) -> float:
    """Kish's effective number of the weighted samples that reach a state. It warns of too few."""
    if event.state in risk.uncorrelated_states:
        session.warn(
            "the chains lead to the rarest state and not to this one, so its "
            "probability rests on the first level alone; give it a study of its own",
            name,
        )
    weights = risk.pool.distinct(risk.predicted(event))[1]
    size = effective_size(weights)
    if weighting == "given" and tail_index(weights) > _HEAVY_TAIL:
        session.warn(
            "the proposal seldom draws some earthquakes that reach it, so its "
            "probability is likely too low and its interval too narrow; use a proposal nearer "
            "the study's distributions, or the adapted one",
            name,
        )
    elif 0 < size < _LEAST_EFFECTIVE:
        session.warn(
            f"the weights leave in effect {size:.1f} samples that reach it, so its "
            "interval may be too narrow; raise the budget, or use another proposal",
            name,
        )
    return size
