"""Intensity measures of arrays and of record sets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.motions import arguments
from fastfrag.motions.grouping import records_of
from fastfrag.motions.intensity import Measure
from fastfrag.motions.meter import Meter
from fastfrag.motions.record import Component, aligned
from fastfrag.threads import chunks, map_threads

if TYPE_CHECKING:
    import pandas as pd

#: The measures that need no period.
USUAL = ("PGA", "PGV", "PGD", "Arias", "CAV", "D5-75", "D5-95", "Housner")
_SAMPLES_PER_TASK = 200_000


@dataclass(frozen=True, eq=False)
class Intensities:
    """Measures by name: ``values["PGV"]`` is one number, or an array with one for each record.

    Accelerations are in g, and all else is SI.
    """

    _values: dict[Measure, Floats]

    def __getitem__(self, name: str) -> Floats:
        measure = Measure.named(name)
        if measure not in self._values:
            hint = suggestion(name, map(str, self._values))
            raise InputError(f"{measure} was not among the measures asked for; {hint}")
        return self._values[measure]

    def __iter__(self) -> Iterator[str]:
        return map(str, self._values)

    def __contains__(self, name: str) -> bool:
        return Measure.named(name) in self._values

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each record. The headings carry the units."""
        import pandas as pd

        return pd.DataFrame({m.column: np.atleast_1d(x) for m, x in self._values.items()})


def intensity_measures(
    acceleration: ArrayLike,
    dt: float,
    measures: str | Sequence[str] = USUAL,
    *,
    second: ArrayLike | None = None,
    workers: int | None = None,
) -> Intensities:
    """Compute intensity measures of one record, or of records by samples.

    Parameters
    ----------
    acceleration
        In m/s2, at steps of ``dt`` seconds.
    measures
        Names such as ``"PGV"``, ``"AvgSa(0.2 to 3)"`` or ``"RotD50 Sa(1.0)"``.
    second
        The other horizontal component, for geomean, RotD50 and RotD100. The shorter of the two is
        followed by zeros.
    workers
        Threads to share the records between; all cores by default.

    Returns
    -------
    Intensities
        The values of each measure, by its name.

    Examples
    --------
    >>> float(intensity_measures(np.ones(201), 0.01)["PGV"])
    2.0
    """
    wanted, dt = measures_named(measures), arguments.checked_step(dt)
    given = arguments.checked_ground(acceleration)
    values: dict[Measure, Floats] = {}
    if single := [measure for measure in wanted if not measure.paired]:
        values |= _of_arrays(single, dt, [given], workers)
    if paired := [measure for measure in wanted if measure.paired]:
        if second is None:
            raise InputError(f"{paired[0]} needs both horizontal components; give second")
        values |= _of_arrays(paired, dt, list(arguments.checked_pair(given, second)), workers)
    return Intensities({m: values[m].reshape(given.shape[:-1])[()] for m in wanted})


def _of_arrays(
    measures: list[Measure], dt: float, components: list[Floats], workers: int | None
) -> dict[Measure, Floats]:
    meter, ground = Meter(measures, dt), [np.atleast_2d(values) for values in components]
    parts = chunks(len(ground[0]), 1 + _SAMPLES_PER_TASK // ground[0].shape[1])
    blocks = map_threads(lambda part: meter(*(values[part] for values in ground)), parts, workers)
    return dict(zip(measures, np.vstack([np.empty((0, len(measures))), *blocks]).T, strict=True))


def usual_names(periods: Sequence[float]) -> list[str]:
    """The names in `USUAL`, and at each period those of the measures that need only a period."""
    names = ["Sa", "AvgSa", "INp", "FIV3", "geomean Sa", "RotD50 Sa", "RotD100 Sa"]
    return [*USUAL, *(f"{name}({period:.10f})" for name in names for period in periods)]


def measures_named(names: str | Sequence[str]) -> list[Measure]:
    """The measures of some names, without repeats. Their periods must be in seconds."""
    listed = [names] if isinstance(names, str) else names
    limits.refuse_above(limits.COSTLY_OSCILLATORS, len(listed), "{} measures are asked for")
    return list(dict.fromkeys(Measure.named(name).at(()) for name in listed))


def of_components(
    measures: list[Measure], components: list[Component], workers: int | None = None
) -> Floats:
    """The intensities of recorded components, as components by measures.

    A measure of two horizontals is the same for both, and NaN for a vertical or a lone one.
    """
    paired = np.array([measure.paired for measure in measures], dtype=bool)
    values = np.full((len(components), len(measures)), np.nan)
    row = {id(component): index for index, component in enumerate(components)}

    @cache
    def meter(both: bool, dt: float) -> Meter:
        return Meter([measure for measure in measures if measure.paired == both], dt)

    def measure(members: tuple[Component, ...]) -> None:
        both = len(members) == 2
        dt, ground = aligned(*members)
        with at_place(members[0].name):
            found = meter(both, dt)(*ground[:, None])
        values[np.ix_([row[id(member)] for member in members], paired == both)] = found

    tasks: list[tuple[Component, ...]] = [(component,) for component in components]
    if paired.any():
        tasks += [r.horizontals for r in records_of(components) if len(r.horizontals) == 2]
    map_threads(measure, tasks, workers)
    return values
