"""The magnitude and the distance of records, from a table such as PEER's search report."""

import re
from pathlib import Path

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.workbooks import read_sheets

_HEADINGS = {
    "magnitude": r"(moment.|earthquake.)?(magnitude|mag|m_?w?)",
    "distance_km": r"(r_?rup|(rupture.)?dist(ance)?|r)([ _]?[(\[]?km[)\]]?)?",
}
_NAME = r"record|recording|name|file|file.?name|.*acc\. filename"


def read_metadata(path: Path, names: list[str], recordings: list[str]) -> dict[str, Floats]:
    """Each motion's values, found by its own name, its file's or its recording's; else NaN."""
    known: dict[str, list[float | None]] = {}
    for table in read_sheets(path).values():
        keys: list[int] = []
        columns: list[int | None] = []
        for row in table.rows():
            if keys:
                values = [None if at is None else table.value(row.cell(at)) for at in columns]
                known |= {_stem(row.cell(key)): values for key in keys if row.cell(key)}
                continue
            columns = [_column(row.cells, pattern) for pattern in _HEADINGS.values()]
            if any(at is not None for at in columns):
                keys = [i for i, c in enumerate(row.cells) if re.fullmatch(_NAME, c, re.IGNORECASE)]
    pairs = zip(names, recordings, strict=True)
    found = [known.get(_stem(name)) or known.get(_stem(source)) for name, source in pairs]
    if not any(found):
        raise InputError(
            f"{path}: names none of the records; it needs a column record, and magnitude or "
            "distance_km"
        )
    both = np.array([row or [None, None] for row in found], dtype=np.float64)
    return dict(zip(_HEADINGS, both.T, strict=True))


def _column(cells: list[str], pattern: str) -> int | None:
    return next((i for i, c in enumerate(cells) if re.fullmatch(pattern, c, re.IGNORECASE)), None)


def _stem(name: str) -> str:
    return re.sub(r"\.(at2|txt|csv|dat|asc|smc)$", "", name.strip().lower())
