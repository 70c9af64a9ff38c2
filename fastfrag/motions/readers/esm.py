"""DYNA 1.2, as the ESM, ITACA and AFAD databases deliver it: ``KEY: value`` lines, then values."""

from fastfrag.files.numbers import to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, Source, not_acceleration
from fastfrag.motions.record import Component


def recognises(source: Source) -> bool:
    """Whether the file has two keys that no other format has."""
    return source.shows(r"^\s*SAMPLING_INTERVAL_S *:") and source.shows(r"^\s*NDATA *:")


def read(source: Source) -> list[Component]:
    """Read the file's one component."""
    file = source.whole()
    # Values start after the last line that has a key.
    last_key = file.text.rfind(":", 0, 4 * HEAD)
    start = file.text.find("\n", last_key) + 1 or len(file.text)
    header = file.cut(0, start)

    def value(key: str) -> str:
        return header.word(rf"^[ \t]*{key} *:(.*)$")

    kind = value("DATA_TYPE").lower()
    if kind and kind != "acceleration":
        raise not_acceleration(source.path, kind[:60])
    dt = header.positive(r"SAMPLING_INTERVAL_S *:(.*)$", "SAMPLING_INTERVAL_S")
    values = file.cut(start).samples(header.positive(r"NDATA *:(.*)$", "NDATA"))
    acceleration = source.in_si(values, value("UNITS") or None)
    source.confirm_peak(to_number(value(r"PGA_CM/S\^2")), 100 * acceleration)
    stream = value("STREAM")
    event = value("EVENT_ID") or f"{value('EVENT_DATE_YYYYMMDD')} {value('EVENT_TIME_HHMMSS')}"
    station = [value("NETWORK"), value("STATION_CODE"), value("LOCATION"), stream[:-1]]
    recording = f"{event} {'.'.join(station)}"
    return [Component(source.path.stem, dt, acceleration, direction_of(stream), recording, stream)]
