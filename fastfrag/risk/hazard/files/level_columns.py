"""Tables with a curve in each row, under headings that give its levels of intensity.

OpenQuake heads them ``poe-0.1``, and New Zealand's national model ``annual poe - 0.1 g``.
"""

import re
from functools import partial

from fastfrag.errors import InputError
from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.files.tables import Row, Table
from fastfrag.risk.hazard.files.raw_curve import Points, RawCurve, statistic_notes

_LEVEL = re.compile(r"(?P<annual>annual )?poe ?- ?(?P<level>\S*) *(?P<unit>.*)")


def level_column_curves(table: Table) -> list[RawCurve] | None:
    """The curve of each row; None if the table is not of that form."""
    rows, above = table.rows(), []
    for header in rows:
        names = [cell.lower() for cell in header.cells]
        levels = {i: match for i, name in enumerate(names) if (match := _LEVEL.fullmatch(name))}
        if len(levels) > 1 and "lon" in names:
            break
        above += header.cells
    else:
        return None
    forms = {(match["annual"], match["unit"]) for match in levels.values()}
    if len(forms) > 1:
        raise InputError(
            f"{table.source}, line {header.line}: the levels' headings differ in unit or in time"
        )
    annual, unit = forms.pop()
    title = " ".join(above)
    years = 1.0 if annual else _investigation_time(title, table.source)
    named = re.search(r"\bimt *= *['\"]*([\w.]+(?:\([^)]*\))?)", title, re.IGNORECASE)
    kind = re.search(r"\b(?:kind|statistics) *= *['\"]*([\w.-]+)", title, re.IGNORECASE)

    def points(row: Row) -> Points:
        place, columns, intensity = f"{table.source}, line {row.line}", list(levels), []
        if len(row.cells) > len(names):
            raise InputError(f"{place}: has more values than headings")
        if annual:  # New Zealand's rows stop where the probability is zero
            columns = [column for column in columns if column < len(row.cells)]
        for column in columns:
            level = to_number(levels[column]["level"].replace(",", "."))
            if level is None:
                odd = header.cells[column]
                raise InputError(f"{table.source}, line {header.line}: {odd[:40]!r} is not a level")
            intensity.append(level)
        chances = [table.number(row, row.cell(column)) for column in columns]
        return Points(place, intensity, chances)

    curves = [(row, dict(zip(names, row.cells, strict=False))) for row in rows if row.cells[1:]]
    means = [(row, keys) for row, keys in curves if keys.get("statistic", "").lower() == "mean"]
    curves = means or curves
    distinguishing = [
        name
        for name in ("vs30", "statistic")
        if len({keys.get(name, "").lower() for _, keys in curves}) > 1
    ]
    return [
        RawCurve(
            partial(points, row),
            _site(keys, distinguishing),
            _label(keys) or (named and named[1]),
            "probability",
            unit or None,
            years,
            agency=True,
            notes=statistic_notes(keys.get("statistic") or (kind and kind[1])),
        )
        for row, keys in curves
    ]


def _investigation_time(title: str, source: str) -> float | None:
    stated = re.search(rf"investigation_time *= *({NUMBER})", title, re.IGNORECASE)
    if stated is None:
        return None
    years = to_number(stated[1])
    if not (years and 1e-6 < years < 1e9):
        raise InputError(f"{source}: investigation_time cannot be {stated[1]}")
    return years


def _site(keys: dict[str, str], distinguishing: list[str]) -> str:
    """The row's coordinates, after whatever else tells it from the other rows."""
    place = ", ".join(keys.get(name, "").replace(",", ".") for name in ("lon", "lat"))
    words = [keys.get("custom_site_id", ""), *(f"{n} {keys.get(n, '')}" for n in distinguishing)]
    name = " ".join(words).strip()
    return f"{name} ({place})" if name else place


def _label(keys: dict[str, str]) -> str | None:
    """The measure in the row's own column, where a bare number is the period of Sa."""
    cell = (keys.get("imt") or keys.get("period") or "").replace(",", ".")
    return (cell or None) if to_number(cell) is None else f"Sa({cell})"
