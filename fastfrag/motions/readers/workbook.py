"""Excel workbooks: each sheet is read as a table."""

from dataclasses import replace

from fastfrag.files.workbooks import is_workbook, tables_of
from fastfrag.motions.readers.base import NotARecordError, Source
from fastfrag.motions.readers.columns import read_table
from fastfrag.motions.record import Component


def recognises(source: Source) -> bool:
    """Whether the file is an archive with the parts of a workbook."""
    return is_workbook(source.data, str(source.path))


def read(source: Source) -> list[Component]:
    """Read every sheet that holds a record. A sheet's name serves as a file's name does."""
    tables, stem = tables_of(source.data, str(source.path)), source.path.stem
    if len(tables) == 1:
        return read_table(source, next(iter(tables.values())), source.path)
    components, refusals = [], []
    for sheet, table in tables.items():
        name = source.path.parent / f"{stem} {sheet.replace('/', ' ')}.xlsx"
        try:
            components += read_table(source, table, name)
        except NotARecordError as error:
            refusals.append(error)
            source.notes.append(f"Left out the sheet {sheet!r}, which holds no record")
    if not components:
        raise refusals[0]
    if len(components) == 1:
        return [replace(components[0], name=stem)]
    return components
