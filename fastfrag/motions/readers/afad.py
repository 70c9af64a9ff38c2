"""AFAD's older format: a header, then the N-S, E-W and U-D components side by side."""

from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, Source
from fastfrag.motions.record import Component


def recognises(source: Source) -> bool:
    """Whether the file has AFAD's title."""
    return source.shows(r"^\s*STRONG GROUND MOTION RECORDS OF TURK")


def read(source: Source) -> list[Component]:
    """Read the three components."""
    file = source.whole()
    header = file.cut(0, HEAD)
    heading = r"[ \t]*(N-S|E-W|U-D)"
    headings = header.need(rf"^{heading * 3}[ \t]*$", "the line N-S E-W U-D")
    dt = header.positive(r"SAMPLING INTERVAL \(sec\) *:(.*)$", "the sampling interval")
    count = header.positive(r"NUMBER OF DATA *:(.*)$", "the number of data")
    body = file.cut(headings.end())
    values = body.numbers(13)
    if values.size != 3 * count:
        raise body.error(
            f"the header promises {count:,.0f} points of three components, but the file holds "
            f"{values.size:,} values"
        )
    unit = header.word(r"PGA VALUES \((.{1,12}?)\)") or None
    event, station = header.word(r"EARTHQUAKE DATE *:(.*)$"), header.word(r"STATION ID *:(.*)$")
    components, recording = [], f"{event} {station}"
    for label, column in zip(headings.groups(), values.reshape(-1, 3).T, strict=True):
        source.confirm_peak(to_number(header.word(rf"\({label}\) *({NUMBER})")), column)
        name, acceleration = f"{source.path.stem} {label}", source.in_si(column, unit)
        components.append(Component(name, dt, acceleration, direction_of(label), recording, label))
    return components
