"""Excel workbooks, turned into the same tables as text files."""

import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fastfrag import limits
from fastfrag.errors import InputError
from fastfrag.files.archives import is_zip, open_zip
from fastfrag.files.tables import Table
from fastfrag.files.text import decode, plain_characters, read_bytes


def is_workbook(data: bytes, source: str) -> bool:
    """Whether the bytes are an xlsx file."""
    return is_zip(data) and "xl/workbook.xml" in open_zip(data, source).namelist()


def read_sheets(path: Path) -> dict[str, Table]:
    """The tables of a file on disk, as `tables_of` gives them."""
    return tables_of(read_bytes(path), str(path))


def tables_of(data: bytes, source: str) -> dict[str, Table]:
    """The visible sheets of a workbook by name, or the one table of a text file under ``""``.

    Formulas give the values that were saved with them. A row's number serves as its line.
    """
    if not is_workbook(data, source):
        return {"": Table(decode(data, source), source)}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            texts = dict(_sheets(data, source))
    except InputError:
        raise
    except Exception as error:  # damage surfaces as many unrelated types
        raise InputError(f"{source}: is a damaged workbook ({error})") from None
    texts = {name: text for name, text in texts.items() if text.strip()} or {"": ""}
    return {
        name: Table(text, f"{source}, sheet {name!r}" if len(texts) > 1 else source, "\t")
        for name, text in texts.items()
    }


def _sheets(data: bytes, source: str) -> Iterator[tuple[str, str]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    cells = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs declare a size that cuts the data short
        lines = []
        for row in sheet.iter_rows():
            cells += len(row) or 1
            limits.refuse_above(limits.CELLS, cells, f"{source}: has at least {{}} cells")
            lines.append("\t".join(map(_text, row)))
        yield sheet.title, plain_characters("\n".join([*lines, ""]))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(str(value).replace('"', "").split())
    # A cell that shows 2% holds 0.02, and a heading may say "%" as well: keep the sign.
    return f"{100 * value:.15g}%" if "%" in (cell.number_format or "") else repr(value)
