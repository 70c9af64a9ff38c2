"""The motions of a cloud, stripes or an IDA, within the study's budget."""

from dataclasses import replace
from functools import partial

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place
from fastfrag.fragility.cloud import LEAST_ANALYSES
from fastfrag.motions.library import Library
from fastfrag.motions.targets.site import CodeSpectrum, spectrum_at
from fastfrag.study.methods.stripes import motions as stripe_sets
from fastfrag.study.methods.stripes.keys import TargetTable
from fastfrag.study.methods.stripes.motions import StripeSet
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.library import library_key, library_of, thinned
from fastfrag.study.plan.plan import Plan

_MOTIONS_A_STRIPE = 40


def _runs(plan: Plan) -> int:
    """How often the method analyses each of its motions."""
    more = plan.study.cloud.more_clouds * (plan.method == "cloud")
    return plan.models_per_motion * (len(plan.variations) + more)


def _affordable(plan: Plan, each: int, wanted: int) -> int:
    """How many of the ``wanted`` motions the budget allows, at ``each`` analyses a model."""
    budget, cost = plan.study.analysis.budget, each * _runs(plan)
    count = min(wanted, (budget or wanted * cost) // cost)
    if count < LEAST_ANALYSES:
        cause = f"the budget of {budget} allows {count}, at {cost} analyses each"
        raise InputError(
            f"the {plan.method} method needs at least {LEAST_ANALYSES} horizontal motions, but "
            + (cause if count < wanted else f"there are {count}")
        )
    if count < wanted:
        plan.warnings.append(f"The budget allows {count} of the {wanted} motions")
    return count


def _motions(
    plan: Plan, inputs: Inputs, each: int, most: int | None = None, ranked_by: str | None = None
) -> tuple[Library, Floats]:
    """A larger budget keeps a smaller one's synthetic motions, and so reuses their analyses."""
    table = plan.study.motions
    count = table.count if table.strongest else most or table.count
    if inputs.records is None and table.strongest is None:
        count = _affordable(plan, each, count)
    with at_place("motions.records" if inputs.records else "motions"):
        found = library_of(inputs, plan.measure, plan.survey, count, plan.warnings, ranked_by)
    return thinned(*found, _affordable(plan, each, min(len(found[0]), most or len(found[0]))))


def with_library(plan: Plan, inputs: Inputs) -> Plan:
    """The plan of a cloud or an IDA."""
    each, table = plan.study.ida.runs if plan.method == "ida" else 1, plan.study.motions
    compare = plan.study.cloud.compare if plan.method == "cloud" else ()
    if "without-vertical" in compare and not table.vertical:
        raise InputError("cloud.compare: without-vertical needs motions.vertical = true")
    if "other-selection" in compare and table.strongest is None:
        raise InputError("cloud.compare: other-selection needs motions.strongest")
    library, intensity = _motions(plan, inputs, each)
    total, other = len(library) * each * _runs(plan), None
    if "other-selection" in compare:
        other = _motions(plan, inputs, each, ranked_by=table.other_ranking)
        clouds = 1 + ("without-vertical" in compare)
        total += (len(other[0]) - len(library)) * clouds * plan.models_per_motion
    return replace(
        plan, analyses=total, library=library, intensity=intensity, other_selection=other
    )


def with_stripes(plan: Plan, inputs: Inputs) -> Plan:
    """The plan of multiple stripes."""
    study, measure, table = plan.study, plan.measure, plan.target
    with at_place("stripes"):
        of_spectra = (
            study.hazard is not None and bool(study.hazard.spectra) and not study.hazard.file
        )
        levels = stripe_sets.stripe_levels(study.stripes, plan.hazard, of_spectra)
        if (study.stripes.count or LEAST_ANALYSES) < LEAST_ANALYSES:
            raise InputError(f"count: must be at least {LEAST_ANALYSES}")
        if len(levels) == 1:
            _check_single_stripe(plan)
    if table is None:
        source = _motions(plan, inputs, len(levels), study.stripes.count)
        sets = stripe_sets.scaled_sets(levels, *source, measure)
    else:
        count = _affordable(plan, len(levels), study.stripes.count or _MOTIONS_A_STRIPE)
        with at_place("target"):
            sets = _shared_sets(plan, inputs, table, levels, count)
        plan.warnings.extend(stripe_sets.poor_matches(sets, measure.unit))
    alone, median = max(len(plan.variations) - 2, 0), []
    if alone and study.uncertainty.alone_under == "median-motion":
        median = stripe_sets.median_sets(sets, table, measure, plan.survey.periods[0], study.seed)
    analysed = [*sets * (len(plan.variations) - alone), *(median or sets) * alone]
    total = sum(len(each.library) for each in analysed) * plan.models_per_motion
    return replace(plan, analyses=total, stripes=sets, median_stripes=median)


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


def _shared_sets(
    plan: Plan, inputs: Inputs, table: TargetTable, levels: list[float], count: int
) -> list[StripeSet]:
    """With a ``period_range``, structures of different periods get the same motions."""
    uniform = _uniform_hazard(plan, levels) if table.spectrum == "uniform-hazard" else []
    periods = table.period_range or plan.survey.periods[0]
    key = library_key(inputs, plan.survey), repr((table, plan.measure, levels, uniform, periods))
    matched = partial(_matched_sets, plan, inputs, table, levels, count, uniform)
    return inputs.memo.get(("stripes", *key, count), matched, plan.warnings)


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
    each = stripe_sets.targets_of(table, levels, measure, plan.survey.periods[0], uniform)
    targets = dict(zip(levels, each, strict=True))
    warnings.extend(note for target in each for note in target.warnings)
    if table.motions == "artificial":
        unused = {
            "the records are not used": inputs.records,
            "they have no vertical": study.motions.vertical,
        }
        warnings.extend(
            f"The motions are artificial, so {text}" for text, given in unused.items() if given
        )
        return stripe_sets.artificial_sets(
            table, targets, measure, count, study.motions.time_step, study.seed
        )
    if study.motions.scale != 1:
        warnings.append("target.max_scale and the reported scales come on top of motions.scale")
    source = library_of(inputs, measure, plan.survey, table.library, warnings)
    return stripe_sets.selected_sets(table, targets, source, measure, count, study.seed, warnings)


def _uniform_hazard(plan: Plan, levels: list[float]) -> list[CodeSpectrum]:
    """The site's spectrum at each level's return period."""
    if plan.hazard is None or plan.study.hazard is None or plan.study.hazard.spectra is None:
        raise InputError("spectrum: uniform-hazard needs hazard.spectra")
    rates = np.maximum(plan.hazard.rate_at(np.array(levels)), 1e-9)
    return [spectrum_at(plan.study.hazard.spectra, 1 / rate) for rate in rates.tolist()]
