"""The USGS's curves of annual rate: nshmp-haz's CSV files, and its web services' JSON."""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from fastfrag.errors import InputError
from fastfrag.files.tables import Row, Table
from fastfrag.risk.hazard.files import headings
from fastfrag.risk.hazard.files.raw_curve import HazardGiven, Ordinate, Points, RawCurve


def csv_curves(table: Table, path: Path, given: HazardGiven) -> list[RawCurve] | None:
    """The curve of each row's site, under levels of intensity; None for a table of another form."""
    rows, above = table.rows(), []
    for header in rows:
        if _is_header(table, header):
            break
        above += header.cells
    else:
        return None
    start = [cell.lower() for cell in header.cells].index("lat") + 1

    def points(row: Row) -> Points:
        levels, rates = table.numbers(header, start), table.numbers(row, start)
        return Points(f"{table.source}, line {row.line}", levels, rates)

    # The USGS names the measure only by the folder. A title is a user's, and says the rest.
    title = " ".join(above)
    # It may speak of a design's probability over true rates, so the user must confirm it.
    ordinate: Ordinate = "rate"
    if given.investigation_time and headings.ordinate_in(title) == "probability":
        ordinate = "probability"
    folder = path.resolve().parent.name
    label = folder if re.fullmatch(r"PG[AVD]|SA\d+P\d+", folder, re.IGNORECASE) else None
    return [
        RawCurve(
            partial(points, row),
            row.cells[0] if start == 3 else ", ".join(row.cells[:2]),
            label or headings.measure_in(title),
            ordinate,
            headings.unit_in(title),
            headings.years_in_title(title),
            agency=True,
            clues={"title": title},
        )
        for row in rows
        if len(row.cells) > 1
    ]


def _is_header(table: Table, row: Row) -> bool:
    cells = [cell.lower() for cell in row.cells[:4]]
    return any(
        cells[at : at + 2] == ["lon", "lat"] and table.value("".join(cells[at + 2 : at + 3]))
        for at in (0, 1)
    )


def json_curves(text: str, source: str) -> list[RawCurve]:
    """The total hazard of each measure in a response of the hazard tool or the web service."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: is not valid JSON: {error}") from None
    try:
        status = document.get("status")
        if status in ("error", "usage", "busy"):
            raise InputError(f"{source}: is a USGS response of status {status!r}, without curves")
        responses = document["response"]
        if isinstance(responses, dict) and "hazardCurves" in responses:
            return _service_curves(responses, document.get("request") or {}, source)
        listed = responses if isinstance(responses, list) else [responses]
        return [raw for response in listed for raw in _raw_curves(response, source)]
    except (LookupError, TypeError, AttributeError) as error:
        cause = f"the key {error} is missing" if isinstance(error, KeyError) else "its form differs"
        raise InputError(f"{source}: is not a USGS hazard response: {cause}") from None


def _raw_curves(response: Any, source: str) -> list[RawCurve]:
    about = response["metadata"]
    label, levels = str(about["imt"]["value"]), about.get("xvals") or about["xvalues"]
    raw_curves = []
    for data in response["data"]:
        if data.get("component", "Total").lower() == "total":
            # A static response gives the points of its grid around the place that was asked for.
            place = data if "longitude" in data else about
            rates = data.get("yvals") or data["yvalues"]
            points = partial(_points, f"{source}, {label}", levels, rates)
            site = f"{place['longitude']}, {place['latitude']}"
            raw_curves.append(_raw_curve(about, points, site, label))
    return raw_curves


def _service_curves(response: Any, request: Any, source: str) -> list[RawCurve]:
    site = None
    if "longitude" in request and "latitude" in request:
        site = f"{request['longitude']}, {request['latitude']}"
    raw_curves = []
    for curves in response["hazardCurves"]:
        label = str(curves["imt"]["value"])
        # On request, the service scales spectral accelerations to the strongest direction.
        if request.get("maxdir") is True and label.upper().startswith("SA"):
            label = f"RotD100 {label}"
        for data in curves["data"]:
            if data["component"].lower() == "total":
                values = data["values"]
                points = partial(_points, f"{source}, {label}", values["xs"], values["ys"])
                raw_curves.append(_raw_curve(response.get("metadata") or {}, points, site, label))
    return raw_curves


def _raw_curve(about: Any, points: Callable[[], Points], site: str | None, label: str) -> RawCurve:
    """A curve in the terms of its axes' labels."""
    bracketed = re.search(r"\((.*)\)", about.get("xlabel", ""))
    # The axis says g whatever the measure.
    unit = bracketed[1] if bracketed and bracketed[1] != "g" else None
    hazard = headings.read_heading(about.get("ylabel", ""))
    if hazard.role == "probability":
        return RawCurve(points, site, label, "probability", unit, hazard.years, agency=True)
    return RawCurve(points, site, label, unit=unit, agency=True)


def _points(source: str, levels: Any, rates: Any) -> Points:
    values: list[Any] = [x for xs in (levels, rates) for x in (xs if type(xs) is list else [None])]
    if wrong := [x for x in values if type(x) not in (int, float) or not abs(x) < 1e300]:
        raise InputError(f"{source}: {wrong[0]!r:.40} is not a finite number")
    return Points(source, levels, rates)
