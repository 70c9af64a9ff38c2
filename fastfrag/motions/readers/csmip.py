"""CSMIP's Volume 2 files: for each channel a header, acceleration, velocity and displacement."""

from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, Part, Source, not_acceleration
from fastfrag.motions.record import Component

_START = r"^[ \t]*CORRECTED ACCELEROGRAM .*CHAN *\d+ *:"
_SERIES = r"^[ \t]*(\d{1,15}) +POINTS OF %s DATA EQUALLY SPACED AT *(\S+) +SEC.*$"


def recognises(source: Source) -> bool:
    """Whether the file has the first line of a Volume 2 channel."""
    return source.shows(_START)


def read(source: Source) -> list[Component]:
    """Read every channel's acceleration."""
    # A Volume 3 file quotes the header of the record whose spectra it holds.
    if source.shows(r"\A\s*(RESPONSE|FOURIER) .*SPECTRA"):
        raise not_acceleration(source.path, "spectrum")
    return [_channel(block) for block in source.whole().blocks(_START)]


def _channel(block: Part) -> Component:
    source, header = block.source, block.cut(0, HEAD)
    line = header.need(_SERIES % "ACCEL", "the line that counts the points of acceleration")
    count_line = block.cut(line.start(), line.end())
    dt = count_line.positive(r"SPACED AT *(\S+)", "the time step")
    body = block.cut(line.end())
    values = body.until(_SERIES % "VELOC" + "|^/&").samples(int(line[1]), 10)
    # A file cut after its first channel would otherwise pass for a record of one component.
    if not body.find(r"^[ \t]*/&"):
        raise block.error("the channel that starts here has no end mark, so the file is cut short")
    source.confirm_peak(to_number(header.word(rf"PEAK +ACCELERATION *= *({NUMBER})")), values)
    unit = count_line.word(r"(?:UNITS:| IN) *([A-Z][A-Z0-9/]*)") or None
    number, label = header.word(r"CHAN *(\d+)"), header.word(r"CHAN *\d+ *: *(\w+)")
    recording = header.word(r"ACCELEROGRAM +(\S+)") + " " + header.word(r"LOCATION:(.*)$")
    name, acceleration = f"{source.path.stem} {number} {label}", source.in_si(values, unit)
    return Component(name, dt, acceleration, direction_of(label), recording.strip(), label)
