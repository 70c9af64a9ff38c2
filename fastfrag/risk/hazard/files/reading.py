"""Reading a hazard file of any known format."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NoReturn

from fastfrag.errors import InputError, issuing_warnings
from fastfrag.files.numbers import check_last_number
from fastfrag.files.tables import Table
from fastfrag.files.workbooks import read_sheets
from fastfrag.motions.intensity import Measure
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.files import usgs
from fastfrag.risk.hazard.files.choosing import choose
from fastfrag.risk.hazard.files.crisis import crisis_curves
from fastfrag.risk.hazard.files.headings import measure_in
from fastfrag.risk.hazard.files.level_columns import level_column_curves
from fastfrag.risk.hazard.files.nrml import is_xml, nrml_curves
from fastfrag.risk.hazard.files.raw_curve import HazardGiven, RawCurve, measure_named
from fastfrag.risk.hazard.files.tables import table_curves


@issuing_warnings
def read_hazard(
    path: str | PathLike[str],
    *,
    site: str | None = None,
    imt: str | None = None,
    units: str | None = None,
    investigation_time: float | None = None,
    columns: Sequence[str] | None = None,
) -> HazardCurve:
    """Read a curve from a file of the USGS, OpenQuake, New Zealand's model or CRISIS, or a table.

    Whatever had to be assumed is in the curve's ``warnings``.

    Parameters
    ----------
    site
        Picks among several sites: by the name, a unique part of it, or ``"longitude, latitude"``.
    imt
        Picks among several measures. A file that has only others is refused.
    units
        Of the intensity, where the file does not state them. Accelerations are otherwise in g.
    investigation_time
        The years in which probabilities hold, where the file does not state them.
    columns
        Headings for a table, such as ``["return period", "intensity"]``. Two columns without
        headings are intensity and annual rate, unless they look like probabilities.

    Returns
    -------
    HazardCurve
        Annual rates of exceedance, against accelerations in g or another measure in SI.
    """
    settings = {"units": units, "investigation_time": investigation_time, "columns": columns}
    return read_curve(Path(path), HazardGiven.parse({"site": site, **settings}), imt, str)


def read_curve(
    path: Path, given: HazardGiven, imt: str | None, option: Callable[[str], str]
) -> HazardCurve:
    """The curve of one site and measure in a file, converted to annual rates."""
    wanted = None if imt is None else Measure.named(imt).at(())
    return choose(str(path), read_raw_curves(path, given, option), given, wanted, option)


def read_raw_curves(path: Path, given: HazardGiven, option: Callable[[str], str]) -> list[RawCurve]:
    """All the curves of a file. The name of a sheet among several is a measure's or a site's."""
    tables = read_sheets(path)
    raw_curves, clues = [], {"name": path.stem if path.suffix[1:2].isalpha() else path.name}
    folder = path.absolute().parent.name
    if measure_named(folder):
        clues["folder"] = folder
    for sheet, table in tables.items():
        try:
            found = _raw_curves(table, path, given, option)
        except InputError as error:
            if len(tables) == 1:
                raise
            found = [RawCurve(partial(_refuse, error))]  # it matters only if this sheet is chosen
        label = measure_in(sheet)
        site = sheet if len(tables) > 1 and not label else None
        raw_curves += [
            replace(
                raw,
                site=raw.site or site,
                label=raw.label or label,
                clues={**clues, "sheet": sheet, **raw.clues},
            )
            for raw in found
        ]
    if not raw_curves:
        raise InputError(f"{path}: holds no hazard curve")
    return raw_curves


def _refuse(error: InputError) -> NoReturn:
    raise error


def _raw_curves(
    table: Table, path: Path, given: HazardGiven, option: Callable[[str], str]
) -> list[RawCurve]:
    if table.text.lstrip()[:1] == "{" or '"response":' in table.text:
        return usgs.json_curves(table.text, table.source)
    if is_xml(table.text):
        return nrml_curves(table.text, table.source)
    check_last_number(table.text, table.source)
    raw_curves = crisis_curves(table, given, option)
    if raw_curves is None:
        raw_curves = level_column_curves(table)
    if raw_curves is None:
        raw_curves = usgs.csv_curves(table, path, given)
    return table_curves(table, given, option) if raw_curves is None else raw_curves
