"""NIED's K-NET and KiK-net files: 17 header lines, then a digitiser's counts."""

from fastfrag.files.numbers import to_number
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import HEAD, Source
from fastfrag.motions.record import Component

# KiK-net numbers its channels: the first three are down the borehole.
_CHANNELS = dict(zip("123456", ("N-S", "E-W", "U-D") * 2, strict=True))


def recognises(source: Source) -> bool:
    """Whether the file has the wording of NIED's header."""
    return source.shows(r"^\s*Origin Time") and source.shows(r"^\s*Sampling Freq\(Hz\)")


def read(source: Source) -> list[Component]:
    """Read the file's one component."""
    file = source.whole()
    header = file.cut(0, HEAD)
    rate = header.positive(r"Sampling Freq\(Hz\)[ \t]*(.*?) ?Hz", "the sampling frequency")
    duration = header.positive(r"Duration Time\(s\)(.*)$", "the duration")
    full_scale = header.positive(r"Scale Factor(.*?)\(", "the scale factor")
    full_count = header.positive(r"Scale Factor.*?\)/(.*)$", "the scale factor's divisor")
    channel = header.need(r"^ *Dir\.[ \t]*([1-6]|N-S|E-W|U-D)[ \t]*$", "the direction")[1]
    body = file.cut(header.need(r"^ *Memo\..*$", "the line Memo.").end())
    counts = body.samples(min(rate * duration, 1e18))
    # The counts' zero is arbitrary, and NIED states the peak about their mean.
    values = (counts - counts.mean()) * (full_scale / full_count) if counts.size else counts
    source.notes.append("Converted from counts, with their mean taken as zero")
    source.confirm_peak(to_number(header.word(r"Max\. Acc\. \(gal\)(.*)$")), values)
    acceleration = source.in_si(values, header.word(r"Scale Factor.*?\((.*?)\)"))
    label = _CHANNELS.get(channel, channel)
    recording = f"{header.word('Origin Time(.*)$')} {header.word('Station Code(.*)$')}"
    if channel in ("1", "2", "3"):
        recording += " borehole"
    name = source.path.name  # its ending is the component
    return [Component(name, 1 / rate, acceleration, direction_of(label), recording, label)]
