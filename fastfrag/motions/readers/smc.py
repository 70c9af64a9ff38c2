"""The USGS's SMC format: 11 lines of text, 48 integers, 50 reals, comments, then cm/s2."""

import re

from fastfrag.motions.labels import direction_of, split_name
from fastfrag.motions.readers.base import HEAD, UNCORRECTED, Source, not_acceleration
from fastfrag.motions.record import Component

_KIND = (
    r"\A\s*\d (UNKNOWN|(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA"
    r"|FOURIER AMPLITUDE.*?)[ \t]*$"
)
_INTEGERS = r"^(?:(?:[ \t]*-?\d+\b){8}[ \t]*\n+){6}"
_REALS = r"\A(?:.+\n+){10}"
# Places in the headers, counted from 1 as the format does.
_FROM_UP, _AZIMUTH, _COUNT, _RATE = 13, 14, 17, 2
_UNKNOWN_REAL = 1e38


def recognises(source: Source) -> bool:
    """Whether the file has SMC's code and kind of data in its first line."""
    return source.shows(_KIND)


def read(source: Source) -> list[Component]:
    """Read the file's one component."""
    file = source.whole()
    header = file.cut(0, HEAD)
    kind = header.word(_KIND).lower()
    if not kind.endswith(("unknown", "accelerogram")):
        raise not_acceleration(source.path, kind)
    if kind.startswith("uncorrected"):
        source.notes.append(UNCORRECTED)
    block = header.need(_INTEGERS, "the block of 48 integers")
    integers, rest = file.cut(block.start(), block.end()).numbers(), file.cut(block.end())
    end = rest.need(_REALS, "the block of 50 reals").end()
    reals = rest.cut(0, end).numbers(15)
    if integers.size != 48 or reals.size != 50:
        raise rest.error(f"has {integers.size} integers and {reals.size} reals, not 48 and 50")
    if not 0 < reals[_RATE - 1] < _UNKNOWN_REAL:
        raise rest.error(
            "is an SMC record with unevenly spaced samples, which is not read; take the record's "
            "corrected file"
        )
    body = rest.cut(end)
    comments = body.cut(0, body.need(r"\A\s*(?:\|.*\n\s*?)*", "the data").end())
    if kind == "unknown":
        if other := comments.find(r"(VELOCITY|DISPLACEMENT) TIME"):
            raise not_acceleration(source.path, other[1].lower())
        source.notes.append("Of unknown kind by their header, and read as acceleration in cm/s2")
    values = body.cut(len(comments.text)).samples(integers[_COUNT - 1], 10)

    text = header.cut(0, block.start())
    from_up, azimuth = integers[_FROM_UP - 1], integers[_AZIMUTH - 1]
    label = {0: "UP", 180: "DOWN"}.get(from_up) or text.word(r"component *= *(\w+)")
    label = label or (f"{azimuth:.0f}" if 0 <= azimuth <= 360 else "")
    event = text.word(r"^[ \t]*(\d{4} +\d+ +\d+ +\d+ .*)$")
    station = text.word(r"station *=(.*?)(?:component|$)")
    stem, ending = split_name(source.path.with_name(re.sub(r"\.\w+\.", ".", source.path.name)))
    recording, label = f"{event} {station}" if event and station else stem, label or ending
    dt, acceleration = 1 / float(reals[_RATE - 1]), source.in_si(values, "cm/s2")
    return [Component(source.path.stem, dt, acceleration, direction_of(label), recording, label)]
