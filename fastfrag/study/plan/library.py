"""The library of motions that a cloud, stripes or an IDA starts from."""

from functools import partial

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, some
from fastfrag.motions.grouping import how_to_pair
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library, RecordedLibrary, SyntheticLibrary
from fastfrag.motions.strongest import strongest
from fastfrag.motions.synthesis.model import PARAMETERS
from fastfrag.solvers.survey import Survey
from fastfrag.study.plan.inputs import Inputs
from fastfrag.uncertainty.vectors import standard_normals


def library_of(
    inputs: Inputs,
    measure: Measure,
    survey: Survey,
    synthetic: int,
    warnings: list[str],
    ranked_by: str | None = None,
) -> tuple[Library, Floats]:
    """The records, or else so many synthetic motions, with their intensities.

    ``ranked_by`` takes the place of the study's ``strongest_by``.
    """
    key = "library", library_key(inputs, survey), measure, synthetic, ranked_by
    found = partial(_library, inputs, measure, survey, synthetic, ranked_by)
    return inputs.memo.get(key, found, warnings)


def library_key(inputs: Inputs, survey: Survey) -> str:
    """What a library depends on, apart from the arguments of `library_of`."""
    study = inputs.loaded.study
    periods = study.motions.strongest and (survey.periods[0], survey.vertical_period)
    return repr((study.motions, study.seed, periods))


def _library(
    inputs: Inputs,
    measure: Measure,
    survey: Survey,
    synthetic: int,
    ranked_by: str | None,
    warnings: list[str],
) -> tuple[Library, Floats]:
    study = inputs.loaded.study
    table, library = study.motions, inputs.records
    if library is None:
        vectors = standard_normals(study.seed, "sample", range(synthetic), len(PARAMETERS))
        source: Library = SyntheticLibrary(table, vectors, table.scale, vertical=table.vertical)
    else:
        source = library
    if table.strongest is not None:
        upright = (ranked_by or table.strongest_by) == "vertical"
        period = _vertical_period(inputs, survey) if upright else None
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
    if table.vertical and isinstance(source, RecordedLibrary):
        flat = [name for row, name in enumerate(source.names) if source.vertical_of(row) is None]
        warnings += [f"Analysed without a vertical, since none was found: {some(flat)}"] * bool(
            flat
        )
    return source, intensity[paired]


def thinned(library: Library, intensity: Floats, count: int) -> tuple[Library, Floats]:
    """At most ``count`` of the motions, chosen evenly by intensity."""
    ranks = np.linspace(0, len(library) - 1, min(count, len(library))).round().astype(int)
    kept = np.sort(np.argsort(intensity, kind="stable")[ranks])
    return library.subset(kept), intensity[kept]


def _vertical_period(inputs: Inputs, survey: Survey) -> float:
    period = inputs.loaded.study.motions.vertical_period or survey.vertical_period
    if period is None:
        raise InputError("the structure shows no vertical mode to rank by; give vertical_period")
    return period
