"""The COSMOS format, version 1.20: text, integer and real headers, comments, then one series."""

from fastfrag.arrays import Floats
from fastfrag.files.numbers import to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import UNCORRECTED, Part, Source, not_acceleration
from fastfrag.motions.record import Component

_START = r"^.{0,40}\(Format v ?\d+\.\d+ with +\d+ text lines\)"
_FIELD = r"Format *= *\(\d*[A-Z](\d{1,2})"
_DATA = r"^[ \t]*(\d{1,15}) +(.{1,40}?) +pts\b.*$"
# Places in the headers, counted from 1 as the format does.
_AZIMUTH, _STEP_MS, _PEAK = 54, 62, 64
_VERTICAL_LABELS = {400: "UP", 401: "DOWN", 402: "UP"}


def recognises(source: Source) -> bool:
    """Whether the file has the format's version in its first line."""
    return source.shows(_START)


def read(source: Source) -> list[Component]:
    """Read every series of acceleration. A file may hold velocities and displacements too."""
    blocks = source.whole().blocks(_START)
    wanted = [block for block in blocks if block.find(r"\A(?![^(]*spectr)[^(]*accel")]
    if not wanted:
        kind = blocks[0].word(r"\A([^(]*)").lower()
        raise not_acceleration(source.path, kind)
    if wanted[0].find(r"\A\s*uncorrected"):
        source.notes.append(UNCORRECTED)
    stem = source.path.stem
    return [
        _series(block, f"{stem} {number}" if len(wanted) > 1 else stem)
        for number, block in enumerate(wanted, 1)
    ]


def _series(block: Part, name: str) -> Component:
    source, line = block.source, block.need(_DATA, "the line that counts the points")
    header, count_line = block.cut(0, line.start()), block.cut(line.start(), line.end())
    integers, reals = _table(header, "Integer", _AZIMUTH), _table(header, "Real", _PEAK)
    if reals[_STEP_MS - 1] <= 0:
        raise block.error(f"real header value {_STEP_MS}, the time step, is not given")
    body = block.cut(line.end()).until(r"^[ \t]*(/&|End.of.data)")
    values = body.samples(int(line[1]), int(count_line.word(_FIELD) or 0))
    unit = count_line.word(r"units *= *([^(,]*)")
    if unit.lower().startswith("count"):
        raise count_line.error("holds raw counts; take the record's volume 1 or 2 file")
    unknown = to_number(header.word(r"unknown/unspecified: *[-\d]+, *(\S+)"))
    source.confirm_peak(None if reals[_PEAK - 1] == unknown else reals[_PEAK - 1], values)

    # Some agencies give a vertical the azimuth 0, and show it only in the channel's code.
    azimuth, code = int(integers[_AZIMUTH - 1]), header.word(r"<SCNL>\w+\.(\w{3})\.")
    label = _VERTICAL_LABELS.get(azimuth) or code or (str(azimuth) if 0 <= azimuth <= 360 else "")
    label = label or header.word(r"^Sta Cha.{0,8}?: *(up|down)")
    patterns = [r"Code: *(\S+)", r"^Origin: *(.*?)(?:UTC|GMT|$)", r"Location:(.*)$"]
    recording = " ".join(filter(None, [*map(header.word, patterns), code[:2]]))
    dt, acceleration = float(reals[_STEP_MS - 1]) / 1000, source.in_si(values, unit or None)
    return Component(name, dt, acceleration, direction_of(label), recording, label)


def _table(header: Part, kind: str, least: int) -> Floats:
    """The values of the integer or the real header, of which there must be ``least`` or more."""
    line = header.need(rf"^[ \t]*(\d{{1,4}}) +{kind}.header values.*$", f"the {kind} header")
    width = int(header.cut(line.start(), line.end()).word(_FIELD) or 0)
    part = header.cut(line.end()).until(r"^[ \t]*\d+ +(Real.header|Comment)")
    values = part.numbers(width)
    if values.size != int(line[1]) or values.size < least:
        raise part.error(f"the {kind} header has {values.size} values, not {line[1]}")
    return values
