"""The features of a motion that suit a session's structure."""

import numpy as np

from fastfrag.motions.features import Axis, FeatureSet
from fastfrag.motions.sticks import Stick
from fastfrag.solvers.analysis import Pushover
from fastfrag.solvers.survey import Survey, Sway
from fastfrag.study.session.session import Session
from fastfrag.units import G

# A poor guess of either costs a surrogate some sharpness.
_USUAL_STRENGTH = 0.3  # g
_USUAL_VERTICAL_PERIOD = 0.15  # s


def feature_set(session: Session) -> FeatureSet:
    """The features for the median model, from its modes and its pushover."""
    plan, survey = session.plan, session.plan.survey
    periods, strengths = survey.periods[:1], [session.strength_g or _USUAL_STRENGTH]
    if survey.horizontals == 2:
        # A function that does its own analysis gives none of these, and a massless axis has none.
        by_axis = list(survey.direction_periods.values())
        periods = by_axis if len(by_axis) == 2 else 2 * periods
        strengths.append(session.second_strength_g or strengths[0])
    higher = [round(period, 3) for period in survey.periods if period < 0.7 * min(periods)]
    sticks: list[Stick | None] = [None] * len(periods)
    if session.pushover is not None and len(survey.sways) == len(periods):
        curves = [session.pushover, session.pushover.second]
        sticks = list(map(_stick, periods, strengths, survey.sways, curves))
    axes = [
        Axis(round(period, 3), G * strength, tuple(higher[:2]), stick)
        for period, strength, stick in zip(periods, strengths, sticks, strict=True)
    ]
    demands = dict.fromkeys(name for state in session.states for name, _ in state.thresholds)
    vertical = _vertical_period(survey) if plan.study.motions.vertical else None
    return FeatureSet(tuple(axes), vertical, tuple(demands))


def _stick(period: float, strength_g: float, sway: Sway, curve: Pushover | None) -> Stick | None:
    """The stick along one axis; None where the mode or the curve is none that a stick has."""
    shape = np.array(sway.shape)
    if curve is None or curve.base_shear.size < 3 or not curve.base_shear[1] > 0:
        return None
    if not abs(shape[-1] - shape[0]) >= 0.5 * np.abs(shape - shape[0]).max() > 0:
        return None
    accelerations = G * strength_g * curve.base_shear / curve.base_shear.max()
    pushover = np.array([curve.roof_drift, accelerations])
    return Stick.matched(period, sway.damping, np.array(sway.heights), shape, pushover)


def _vertical_period(survey: Survey) -> float:
    return round(survey.vertical_period or _USUAL_VERTICAL_PERIOD, 3)
