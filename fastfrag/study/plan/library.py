"""The library of motions that a cloud, stripes or an IDA starts from."""

from functools import partial

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place, some
from fastfrag.fragility.cloud import LEAST_ANALYSES
from fastfrag.motions.grouping import how_to_pair
from fastfrag.motions.library import Library, RecordedLibrary, SyntheticLibrary
from fastfrag.motions.strongest import strongest
from fastfrag.motions.synthesis.model import PARAMETERS
from fastfrag.motions.turning import Angle
from fastfrag.study.plan.build import overstated_verticals
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.plan import Plan
from fastfrag.uncertainty.vectors import Vectors, standard_normals


def affordable(plan: Plan, cost: int, wanted: int, warnings: list[str]) -> int:
    """How many of the ``wanted`` motions the budget allows, at ``cost`` analyses each."""
    budget = plan.study.analysis.budget
    count = wanted if budget is None else min(wanted, budget // cost)
    if count < LEAST_ANALYSES:
        cause = f"the budget of {budget} allows {count}, at {cost} analyses each"
        motions = "pairs of horizontals" if plan.survey.horizontals == 2 else "horizontal motions"
        raise InputError(
            f"the {plan.method} method needs at least {LEAST_ANALYSES} {motions}, but "
            + (cause if count < wanted else f"there are {count}")
        )
    if count < wanted:
        warnings.append(f"The budget allows {count} of the {wanted} motions")
    return count


def motions_within_budget(
    plan: Plan,
    inputs: Inputs,
    cost: int,
    warnings: list[str],
    most: int | None = None,
    ranked_by: str | None = None,
) -> tuple[Library, Floats]:
    """The motions that the budget allows, chosen evenly by intensity, with their intensities.

    A larger budget keeps a smaller one's synthetic motions, and so reuses their analyses.
    """
    table = plan.study.motions
    count = table.count if table.strongest else most or table.count
    if inputs.records is None and table.strongest is None:
        count = affordable(plan, cost, count, warnings)
    with at_place("motions.records" if inputs.records else "motions"):
        library, intensity = library_of(plan, inputs, count, warnings, ranked_by)
    count = affordable(plan, cost, min(len(library), most or len(library)), warnings)
    ranks = np.linspace(0, len(library) - 1, count).round().astype(int)
    kept = np.sort(np.argsort(intensity, kind="stable")[ranks])
    return library.subset(kept), intensity[kept]


def library_of(
    plan: Plan, inputs: Inputs, synthetic: int, warnings: list[str], ranked_by: str | None = None
) -> tuple[Library, Floats]:
    """The records, or else so many synthetic motions, with their intensities.

    ``ranked_by`` takes the place of the study's ``strongest_by``.
    """
    if inputs.records is None:
        warnings += overstated_verticals(plan)
    key = "library", library_key(plan), plan.measure, synthetic, ranked_by
    found = partial(_library, plan, inputs, synthetic, ranked_by)
    return inputs.memo.get(key, found, warnings)


def library_key(plan: Plan) -> str:
    """What a library depends on, apart from the arguments of `library_of`."""
    study, survey = plan.study, plan.survey
    periods = study.motions.strongest and (survey.periods[0], survey.vertical_period)
    return repr((study.motions, study.seed, periods, survey.horizontals))


def synthetic_library(plan: Plan, vectors: Vectors) -> SyntheticLibrary:
    """The motions of some vectors, with the components that the study's structure takes."""
    table = plan.study.motions
    return SyntheticLibrary(table, vectors, table.scale, vertical=table.vertical, angle=plan.angle)


def _library(
    plan: Plan, inputs: Inputs, synthetic: int, ranked_by: str | None, warnings: list[str]
) -> tuple[Library, Floats]:
    study, survey, measure = plan.study, plan.survey, plan.measure
    table, library = study.motions, inputs.records
    if library is None:
        vectors = standard_normals(study.seed, "sample", range(synthetic), len(PARAMETERS))
        source: Library = synthetic_library(plan, vectors)
    elif plan.angle is not None:
        source = _whole_recordings(library, plan.angle, study.seed, warnings)
    else:
        source = library
    if table.strongest is not None:
        upright = (ranked_by or table.strongest_by) == "vertical"
        period = _vertical_period(plan) if upright else None
        source = strongest(source, table.strongest, survey.periods[0], period)
        if len(source) < table.strongest:
            warnings.append(
                f"There are only {len(source)} recordings to be the strongest {table.strongest}"
            )
    intensity = source.measure([measure])[:, 0]
    if zero := [source.names[row] for row in np.flatnonzero(intensity == 0)]:
        raise InputError(f"{zero[0]} has a {measure} of zero")
    paired = np.isfinite(intensity)
    if not paired.all():
        alone = some([source.names[row] for row in np.flatnonzero(~paired)])
        cause = f"{measure} needs both horizontals, and only one was found: {alone}"
        if not paired.any():
            raise InputError(f"{cause}; {how_to_pair('motions.record_table')}")
        warnings.append(f"Left out, since {cause}")
    source = source.subset(np.flatnonzero(paired))
    if table.vertical and library is not None:
        flat = [name for row, name in enumerate(source.names) if source.vertical_of(row) is None]
        if flat:
            warnings.append(f"Analysed without a vertical, since none was found: {some(flat)}")
    return source, intensity[paired]


def _whole_recordings(
    library: RecordedLibrary, angle: Angle, seed: int, warnings: list[str]
) -> Library:
    """The recordings that have both horizontals. The others are named."""
    whole = library.paired(angle, seed)
    if alone := library.unpaired():
        cause = (
            f"the structure takes both horizontals, and only one was found: {some(alone)}; "
            + how_to_pair("motions.record_table")
        )
        if len(whole) < LEAST_ANALYSES:
            raise InputError(cause)
        warnings.append(f"Left out, since {cause}")
    return whole


def _vertical_period(plan: Plan) -> float:
    period = plan.study.motions.vertical_period or plan.survey.vertical_period
    if period is None:
        raise InputError("the structure shows no vertical mode to rank by; give vertical_period")
    return period
