"""What a study offers for a limit state whose stripes determine no curve."""

from fastfrag.arrays import Floats
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.interpolated import fit_interpolated
from fastfrag.fragility.stripes import fit_analyses
from fastfrag.results import Estimates, LimitStateResult
from fastfrag.study.methods.fitted.points import Points
from fastfrag.study.session.findings import estimates
from fastfrag.study.session.session import Session
from fastfrag.uncertainty.vectors import generator


def with_remedies(
    session: Session,
    points: Points,
    states: dict[str, LimitStateResult],
    levels: Floats,
    shared: bool,
) -> dict[str, LimitStateResult]:
    """The states, each undetermined one with the fit to its records' capacities if there is one.

    A warning gives the study's levels together with those that the states lack. The stripes'
    motions are ``shared`` unless each has a target of its own.
    """
    found, added = dict(states), set[float]()
    for index, (name, state) in enumerate(states.items()):
        if state.median is not None:
            continue
        added.update(_missing_levels(session, points, index))
        if shared and (fit := _interpolated(session, points, index, levels)):
            found[name] = state.model_copy(update={"interpolated": fit})
    if added:
        wanted = sorted({*added, *levels.tolist()})
        advice = f"To add the stripes that are missing, set stripes.levels = {wanted}"
        if shared:
            advice += "; the analyses that have been run are reused"
        else:
            advice += ", and extend any list of [target] that has a value for each stripe"
        session.warn(advice)
    return found


def _missing_levels(session: Session, points: Points, state: int) -> list[float]:
    exceeded = points.observed.exceeded(state, session.failed_exceed)
    rng = generator(session.plan.study.seed, "bootstrap")
    try:
        fit_analyses(points.intensity, exceeded, points.recordings, rng)
    except NotIdentifiableError as error:
        return error.levels
    return []


def _interpolated(session: Session, points: Points, state: int, levels: Floats) -> Estimates | None:
    """The fit for stripes that each have all the motions, in one order and on the same models."""
    plan, observed = session.plan, points.observed
    try:
        fit = fit_interpolated(
            levels,
            observed.finished_ratios(state).reshape(levels.size, -1),
            observed.exceeded(state, session.failed_exceed).reshape(levels.size, -1),
            points.recordings.reshape(levels.size, -1)[0],
            generator(plan.study.seed, "bootstrap"),
        )
    except NotIdentifiableError:
        return None
    return estimates(plan, None, fit)
