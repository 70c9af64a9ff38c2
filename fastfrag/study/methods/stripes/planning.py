"""Choosing the levels and the motions of multiple stripes, within the study's budget."""

from functools import partial

import numpy as np

from fastfrag.errors import InputError, at_place
from fastfrag.fragility.cloud import LEAST_ANALYSES
from fastfrag.motions.targets.site import CodeSpectrum, spectrum_at
from fastfrag.study.methods.stripes import motions
from fastfrag.study.methods.stripes.keys import StripesTable, TargetTable
from fastfrag.study.methods.stripes.motions import StripeSet
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.library import affordable, library_key, library_of, motions_within_budget
from fastfrag.study.plan.plan import Plan

_MOTIONS_A_STRIPE = 40


def planned_stripes(
    plan: Plan, inputs: Inputs, table: StripesTable, target: TargetTable | None, warnings: list[str]
) -> list[StripeSet]:
    """Each stripe's level and motions."""
    hazard = plan.study.hazard
    with at_place("stripes"):
        of_spectra = hazard is not None and bool(hazard.spectra) and not hazard.file
        levels = motions.stripe_levels(table, plan.hazard, of_spectra)
        if (table.count or LEAST_ANALYSES) < LEAST_ANALYSES:
            raise InputError(f"count: must be at least {LEAST_ANALYSES}")
        if len(levels) == 1:
            _check_single_stripe(plan)
    cost = len(levels) * plan.models_per_motion * len(plan.sets)
    if target is None:
        source = motions_within_budget(plan, inputs, cost, warnings, table.count)
        return motions.scaled_sets(levels, *source, plan.measure)
    count = affordable(plan, cost, table.count or _MOTIONS_A_STRIPE, warnings)
    with at_place("target"):
        uniform = _uniform_hazard(plan, levels) if target.spectrum == "uniform-hazard" else []
        # With a period range, structures of different periods share their motions.
        periods = target.period_range or repr(_first_periods(plan))
        key = library_key(plan), repr((target, plan.measure, levels, uniform, periods)), count
        matched = partial(_matched_sets, plan, inputs, target, levels, count, uniform)
        sets = inputs.memo.get(key, matched, warnings)
    warnings += motions.poor_matches(sets, plan.measure.unit)
    return sets


def _first_periods(plan: Plan) -> list[float]:
    """T1 and, where both axes are shaken, the first period along each."""
    return [plan.survey.periods[0], *plan.survey.direction_periods.values()]


def _check_single_stripe(plan: Plan) -> None:
    """Refuse what rests on a fragility or on a range of intensities."""
    table = plan.study.uncertainty
    if table.compare or table.dispersions or table.median_correction:
        raise InputError(
            "one level gives no fragility for [uncertainty] to compare or adjust; give two or more"
        )
    if plan.study.loss is not None and plan.hazard is not None:
        raise InputError(
            "one level gives no annual loss; give two or more, or give the one in levels and "
            "leave out [hazard], for the loss at that intensity"
        )


def _matched_sets(
    plan: Plan,
    inputs: Inputs,
    table: TargetTable,
    levels: list[float],
    count: int,
    uniform: list[CodeSpectrum],
    warnings: list[str],
) -> list[StripeSet]:
    study, measure = plan.study, plan.measure
    each = motions.targets_of(table, levels, measure, _first_periods(plan), uniform)
    targets = dict(zip(levels, each, strict=True))
    warnings.extend(note for target in each for note in target.warnings)
    if table.motions == "artificial":
        if inputs.records:
            warnings.append("The motions are artificial, so the records are not used")
        if study.motions.vertical:
            warnings.append("The motions are artificial, so they have no vertical")
        return motions.artificial_sets(
            table, targets, measure, count, study.motions.time_step, study.seed, plan.angle
        )
    if study.motions.scale != 1:
        warnings.append("target.max_scale and the reported scales come on top of motions.scale")
    source = library_of(plan, inputs, table.library, warnings)
    return motions.selected_sets(table, targets, source, measure, count, study.seed, warnings)


def _uniform_hazard(plan: Plan, levels: list[float]) -> list[CodeSpectrum]:
    """The site's spectrum at each level's return period."""
    if plan.hazard is None or plan.study.hazard is None or plan.study.hazard.spectra is None:
        raise InputError("spectrum: uniform-hazard needs hazard.spectra")
    rates = np.maximum(plan.hazard.rate_at(np.array(levels)), 1e-9)
    return [spectrum_at(plan.study.hazard.spectra, 1 / rate) for rate in rates.tolist()]
