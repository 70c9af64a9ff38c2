"""PEER's AT2 format: NGA-West2, its older forms, and files edited by hand."""

import re

from fastfrag.files.numbers import NUMBER
from fastfrag.motions.labels import direction_of, is_label, split_name
from fastfrag.motions.readers import statements
from fastfrag.motions.readers.base import HEAD, Part, Source, not_acceleration
from fastfrag.motions.readers.glossary import in_english
from fastfrag.motions.record import Component

_COUNT_LINE = (
    r"^[ \t]*NPTS\s*=\s*(\d{1,15})[ \t,;]*DT\s*=.*$"
    rf"|^[ \t]*(\d{{1,15}})[ \t,]+{NUMBER}[ \t]+NPTS[ \t,]*DT.*$"
)
_UNITS = r"\bUNITS\s*(?:OF|ARE|:|=)\s*\(?([A-Z][A-Z0-9/^*²]*)"
_END_MARK = re.compile(r"^[ \t]*\*+\s*END\b[^\n]*\s*\Z", re.IGNORECASE | re.MULTILINE)


def recognises(source: Source) -> bool:
    """Whether the file has the line that gives NPTS and DT."""
    return source.shows(_COUNT_LINE)


def read(source: Source) -> list[Component]:
    """Read the file's one component."""
    file = source.whole()
    line = file.cut(0, HEAD).need(_COUNT_LINE, "the line of NPTS and DT")
    header, about = file.cut(0, line.start()), file.cut(line.start(), line.end())
    if other := header.find(r"^\s*(VELOCITY|DISPLACEMENT)\s+(TIME|IN\b|\()"):
        raise not_acceleration(source.path, other[1].lower())
    step = r"DT\s*=\s*([^\s;S]*?),*(?:[\s;S]|$)" if line[1] else r"\d[ \t,]+(\S+?)[ \t]+NPTS"
    dt = about.positive(step, "DT")
    end = _END_MARK.search(file.text, max(len(file.text) - 200, line.end()))
    text = file.text[line.end() : end.start() if end else None]
    body = Part(source, text.replace(",", " " if "." in text else "."), about.line)
    values = body.samples(int(line[1] or line[2]))
    unit = header.word(_UNITS) or statements.stated_unit(in_english(f"{header.text}{about.text}"))
    acceleration = source.in_si(values, unit)
    recording, label = _identity(source, header.text)
    return [Component(source.path.stem, dt, acceleration, direction_of(label), recording, label)]


def _identity(source: Source, header: str) -> tuple[str, str]:
    """The recording and the label, from the header or else from the file's name.

    The header's second line reads ``earthquake, date, station, component``.
    """
    stem, label = split_name(source.path)
    lines = [line for line in header.split("\n") if line.strip()]
    title = re.sub(r"\([^)]*\)\s*$", "", lines[1]) if len(lines) > 1 else ""
    place, _, component = title.rpartition(",")
    if direction_of(stated := statements.label_of(in_english(header), label)) != "horizontal":
        label = stated
    if "," not in place or len(component.split()) != 1:
        return stem, label
    component, number = component.strip(), re.match(r"RSN\d+", stem, re.IGNORECASE)
    # A line that ends in something else, such as a magnitude, must not hide a vertical.
    known = is_label(component) or re.fullmatch(r"\d{3}", component)
    if known or direction_of(label) == "horizontal":
        label = component
    return number[0].upper() if number else place.strip(), label
