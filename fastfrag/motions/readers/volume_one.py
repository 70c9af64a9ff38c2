"""Uncorrected records in Caltech's Volume 1 layout, which CSMIP, USC, RENADIC and BHRC follow.

Each channel has lines of text, seven lines of integers, seven of reals, and then its samples,
which in older files alternate with their times.
"""

import re

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.motions.labels import direction_of, is_label
from fastfrag.motions.readers import statements
from fastfrag.motions.readers.base import (
    HEAD,
    UNCORRECTED,
    Part,
    Source,
    even_step,
    not_acceleration,
)
from fastfrag.motions.readers.glossary import in_english
from fastfrag.motions.record import Component
from fastfrag.units import G

_START = r"^[ \t]*(?:(?:FILE +\d+ OF )?UNCORRECTED ACCELEROGRAM DATA|\* *VOL1DS FILE)"
_TABLES = r"^(?:[ \t]*[-\d][-\d \t]*\n+){7}(?:[ \t]*[-+.\d][-+.\dE \t]*\n+){7}"
_ABOUT_THE_DATA = r"\A[ \t]*\d+ +(?:ACCELEROGRAM POINTS|POINTS OF ACCEL).*$"
_END = r"^[ \t]*/&"


def recognises(source: Source) -> bool:
    """Whether the file has the first line of a Volume 1 channel, and the tables under it."""
    return source.shows(_START) and source.shows(r"^\s*NO\. OF POINTS *=") and source.shows(_TABLES)


def read(source: Source) -> list[Component]:
    """Read every channel."""
    # USC's Volume 2 files quote the header of Volume 1.
    if source.shows(r"\A\s*CORRECTED ACCELEROGRAM"):
        raise InputError(
            f"{source.path}: is in the Volume 2 layout of Caltech and USC, which is not read"
        )
    if source.shows(r"\A\s*(RESPONSE|FOURIER) .*SPECTR"):
        raise not_acceleration(source.path, "spectrum")
    source.notes.append(UNCORRECTED)
    blocks = source.whole().blocks(_START)
    channels = [_channel(block, number) for number, block in enumerate(blocks, 1)]
    known = [channel for channel in channels if is_label(channel.label) or channel.label.isdigit()]
    # Beside a whole record, a channel without a direction carries a trigger or a clock.
    if 3 <= len(known) < len(channels):
        source.notes.append("Passed over a channel that has no direction")
        return known
    if len(known) < len(channels):
        source.notes.append("A channel of unknown direction was taken as horizontal")
    return channels


def _channel(block: Part, number: int) -> Component:
    source = block.source
    tables = block.cut(0, HEAD).need(_TABLES, "a line of the tables of integers and reals")
    header, body = block.cut(0, tables.start()), block.cut(tables.end())
    count = round(header.positive(r"NO\. OF POINTS *= *(\S+)", "the number of points"))
    limits.refuse_above(limits.SAMPLES, count, f"{source.path}: promises {{}} points")
    # USC's files hold one channel and have no end mark.
    if not body.find(_END) and not header.find(r"\A\s*FILE"):
        raise block.error("the channel that starts here has no end mark, so the file is cut short")
    about = body.cut(0, 200).find(_ABOUT_THE_DATA)
    stated = in_english(f"{header.text}\n{about[0] if about else ''}")
    if about:
        width = re.search(r"\(\d+F(\d+)", about[0], re.IGNORECASE)
        values = body.cut(about.end()).until(_END).samples(count, int(width[1]) if width else 9)
        dt = _step(header, stated, count)
    else:
        values = body.until(_END).numbers(7)
        if values.size == 2 * count > 2:
            dt, values = _step_of_times(body, values[::2]), values[1::2]
        else:
            dt, values = _step(header, stated, count), body.until(_END).samples(count, 7)

    unit = statements.stated_unit(stated)
    if unit and unit.lower() == "g/10":
        unit, values = "g", values / 10
    acceleration = source.in_si(values, unit)
    if peak := to_number(header.word(rf"MAX *= *({NUMBER}) *G\b")):
        source.confirm_peak(100 * peak, 100 * acceleration / G)  # it has three decimals
    label = _label(header)
    recording = header.word(r"^[ \t]*(\w{5}-\w{5}-[\d.]+)")
    recording = recording or header.word(r"^[ \t]*(\w+ +\d+\.\d+)\.\d+ ") or source.path.stem
    recording = f"{recording} {header.word(r'LOCATION:(.*)$')}".strip()
    name = f"{source.path.stem} {header.word(r'CHAN *([0-9]+)') or number} {label}"
    return Component(name, dt, acceleration, direction_of(label), recording, label)


def _step(header: Part, stated: str, count: int) -> float:
    """The step that the header states, or else that of its count and its duration."""
    if steps := statements.stated_steps(stated):
        return steps[0]
    duration = header.positive(r"(?:DURATION|RECORD LENGTH) *= *([^\sS]+)", "the duration")
    # The duration ends at the last sample or a step later; a digitiser's rate is a whole number.
    rate = min((count / duration, (count - 1) / duration), key=lambda rate: abs(rate - round(rate)))
    if not 1 <= rate < 1e7 or abs(rate - round(rate)) > 0.01:
        raise header.error("gives no step, and its count and duration make no whole sampling rate")
    return 1 / round(rate)


def _step_of_times(body: Part, times: Floats) -> float:
    dt = even_step(times)
    if dt is None:
        raise body.error(
            "is an uncorrected Volume 1 record with unevenly spaced samples, which is not read; "
            "take the record's Volume 2 file"
        )
    return dt


def _label(header: Part) -> str:
    label = header.need(r"^[ \t]*(?:CHAN *\d+ *:|COMP) *([\w-]+)", "the channel's direction")[1]
    # BHRC numbers its channels L1, V2 and T3.
    if re.fullmatch(r"[LVT]\d", label, re.IGNORECASE):
        return label[0]
    return label
