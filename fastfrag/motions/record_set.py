"""Sets of records: reading many files, and telling the user what was left out or looks wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from fastfrag.errors import InputError, issuing_warnings, some
from fastfrag.motions.grouping import group, records_of
from fastfrag.motions.listings.lister import Lister
from fastfrag.motions.listings.table import RecordTable
from fastfrag.motions.meter import integrals
from fastfrag.motions.processing import Processing, processed
from fastfrag.motions.readers.base import Given
from fastfrag.motions.reading import read_files
from fastfrag.motions.record import Component, Record
from fastfrag.units import G

if TYPE_CHECKING:
    import pandas as pd

# The strongest recordings reach about 4 g and 4 m/s.
_LARGEST_ACCELERATION, _LARGEST_VELOCITY = 5 * G, 10.0


@dataclass(frozen=True)
class RecordSet:
    """Components in the order of their files, and what the user should know about them."""

    components: list[Component]
    warnings: list[str]

    @property
    def records(self) -> list[Record]:
        """The components grouped by recording."""
        return records_of(self.components)

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each component."""
        import pandas as pd

        rows = [
            (c.name, c.recording, c.label, c.direction, c.acceleration.size, c.dt)
            for c in self.components
        ]
        names = ["record", "recording", "label", "direction", "npts", "dt_s"]
        return pd.DataFrame(rows, columns=names)


@issuing_warnings
def read_records(
    places: str | PathLike[str] | Sequence[str | PathLike[str]],
    *,
    dt: float | None = None,
    units: str | None = None,
    columns: Sequence[str] | None = None,
    skip_bad: bool = False,
    baseline: Literal["none", "mean", "linear", "quadratic", "cubic"] = "none",
    band_pass: tuple[float, float] | None = None,
    resample: float | None = None,
    scale: float = 1.0,
    record_table: str | PathLike[str] | None = None,
) -> RecordSet:
    """Read acceleration records, in m/s2, from files, folders, glob patterns and zip archives.

    Formats are recognised by content. Among many files, those that are plainly not acceleration
    records, or whose units are unknown, are left out with a warning: see `RecordSet.warnings`.

    Parameters
    ----------
    places
        One path or pattern, or several.
    dt, units
        The step in s, and a unit such as ``"g"`` or ``"cm/s2"``, for files that do not state them.
    columns
        Headings for tables that have none, such as ``["time", "ns", "ew", "up"]``, or
        ``["across"]`` for several values a line.
    skip_bad
        Go on without damaged files.
    baseline
        The polynomial to fit to the acceleration and remove.
    band_pass
        The corners in Hz of a zero-phase Butterworth filter; 0 leaves a side open.
    resample, scale
        A new step in s, and a factor.
    record_table
        A table with the column ``file``, and any of ``step``, ``unit``, ``scale``, ``recording``
        and ``direction``. Its steps and units come before ``dt`` and ``units``, as do the steps in
        lists that lie beside the records.

    Returns
    -------
    RecordSet
        The components in the order of their files, and the warnings about them.
    """
    given = Given.parse({"dt": dt, "units": units, "columns": columns, "skip_bad": skip_bad})
    steps = {"baseline": baseline, "band_pass": band_pass, "resample": resample, "scale": scale}
    listed = [places] if isinstance(places, str | PathLike) else places
    paths = [fspath(place) for place in listed]
    return read_record_set(paths, given, Processing.parse(steps), record_table=record_table)


def read_record_set(
    places: Sequence[str],
    given: Given,
    processing: Processing,
    option: Callable[[str], str] = str,
    record_table: str | PathLike[str] | None = None,
) -> RecordSet:
    """The records of `read_records`, from settings that have been checked.

    ``option`` gives the name under which the user knows a setting, for messages.
    """
    table = None if record_table is None else RecordTable.read(Path(record_table))
    lister = Lister(table, option)
    reading = read_files(places, given, option, lister)
    bad, found = reading.bad, reading.found
    if bad and not (given.skip_bad and found):
        more = f" (and {len(bad) - 1} more bad files)" if len(bad) > 1 else ""
        hint = f"; set {option('skip_bad')} to go on without bad files" if found else ""
        raise InputError(bad[0] + more + hint)
    if not found:
        cause = f"{', '.join(places)}: holds no acceleration records"
        raise InputError(reading.unstated[0] if reading.unstated else cause)
    lister.check_table()

    components, ungrouped = group(found, reading.listed_recordings)
    components = [processed(component, processing) for component in components]
    warnings = [f"Left out {message}" for message in [*reading.unstated[:5], *bad]]
    remarks = {
        f"Also left out for want of {option('units')} or {option('dt')}": [
            message.partition(": ")[0] for message in reading.unstated[5:]
        ],
        "Left out as spectra or other curves": [entry.path.name for entry in reading.spectra],
        "Left out as not acceleration records": [entry.path.name for entry in reading.others],
        "Not grouped, since their recording has more channels than one record can": ungrouped,
        **reading.notes,
        **lister.remarks(reading.others + reading.spectra, given.dt),
        **_implausible(components),
    }
    warnings += [f"{remark}: {some(names)}" for remark, names in remarks.items() if names]
    return RecordSet(components, warnings)


def _implausible(components: list[Component]) -> dict[str, list[str]]:
    """The names of the components whose peaks are implausible, by the warning about them."""
    peaks = np.array([integrals(c.acceleration[None], c.dt)[0, :2] for c in components])
    names = np.array([component.name for component in components], dtype=object)
    too_strong = peaks[:, 0] > _LARGEST_ACCELERATION
    too_fast = ~too_strong & (peaks[:, 1] > _LARGEST_VELOCITY)
    return {
        "Implausible peak accelerations, above 5 g; check the units, and that these are not "
        "velocities": names[too_strong].tolist(),
        "Implausible peak velocities, above 10 m/s; check the units, the step and the "
        "baseline": names[too_fast].tolist(),
    }
