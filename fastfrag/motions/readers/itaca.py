"""The older ITACA format: ten header lines, then five values a line in m/s2."""

from fastfrag.files.numbers import to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, Source, not_acceleration
from fastfrag.motions.record import Component


def recognises(source: Source) -> bool:
    """Whether the file has the wording of ITACA's header."""
    return source.shows(r"^\s*Station Code / Name") and source.shows(r"^\s*Time Increment")


def read(source: Source) -> list[Component]:
    """Read the file's one component."""
    file = source.whole()
    header = file.cut(0, HEAD)
    title = header.need(r"^[ \t]*(\w+) time series in (\S+).*$", "the line that names the quantity")
    if not title[1].lower().startswith("accel"):  # the format spells it Accelaration
        raise not_acceleration(source.path, title[1].lower())
    dt = header.positive(r"Time Increment \(s\) *:(.*)$", "the time increment")
    count = header.positive(r"Number of Data *:(.*)$", "the number of data")
    acceleration = source.in_si(file.cut(title.end()).samples(count, 14), title[2])
    peak = to_number(header.word(r"PGA \(m/s/s\) *:(.*)$"))
    source.confirm_peak(peak and 100 * peak, 100 * acceleration)
    label = header.word(r"Orientation *:(.*)$")
    event, station = header.word(r"Event Date & Time *:(.*)$"), header.word(r"Name *:(.*)$")
    name = source.path.stem.removesuffix(".cor")
    return [Component(name, dt, acceleration, direction_of(label), f"{event} {station}", label)]
