"""What the readers of all formats share."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place
from fastfrag.files.finding import Entry
from fastfrag.files.numbers import number_block, to_number
from fastfrag.files.text import decode
from fastfrag.schema import Seconds, Spec, Words
from fastfrag.units import G, acceleration_unit

#: Characters in which a format must show itself.
HEAD = 8000
_LEAST_PLAUSIBLE = 0.002 * G  # 2 g that were taken for cm/s2
#: The note on files that their agency has not processed.
UNCORRECTED = "Uncorrected records, which may need a baseline correction and a filter"


class NotARecordError(InputError):
    """The file holds no acceleration history. Among the files of a folder it is passed over."""


class SpectrumError(NotARecordError):
    """The file holds a spectrum."""


class UnstatedError(InputError):
    """The file does not state its units or its step, and the user has not given them."""


def _known_unit(name: str) -> str:
    acceleration_unit(name)
    return name


class Given(Spec):
    """The user's statements about files that do not make them themselves."""

    units: Annotated[str, AfterValidator(_known_unit)] | None = None
    dt: Annotated[Seconds, Field(gt=0)] | None = None
    columns: Words | None = None
    skip_bad: bool = False


@dataclass(frozen=True)
class Source:
    """A file that is being read. ``notes`` collects warnings, worded to precede a list of files."""

    entry: Entry
    data: bytes
    given: Given
    option: Callable[[str], str]
    notes: list[str] = field(default_factory=list)

    @property
    def path(self) -> PurePath:
        """The file's path."""
        return self.entry.path

    @cached_property
    def text(self) -> str:
        """The decoded file."""
        return decode(self.data, str(self.path))

    def shows(self, pattern: str) -> bool:
        """Whether the start of the text has ``pattern``."""
        return _compiled(pattern).search(self.text, 0, HEAD) is not None

    def whole(self) -> "Part":
        """The text, for a reader to take apart."""
        return Part(self, self.text, 1)

    def in_si(self, values: Floats, stated: str | None, place: str = "") -> Floats:
        """The values in m/s2, from the unit that the file states or else from the user's."""
        place, given = place or str(self.path), self.given.units
        if stated is None and given is None:
            raise UnstatedError(f"{place}: does not state its units; give {self.option('units')}")
        with at_place(place):
            size = acceleration_unit(stated or str(given))
        peak = float(np.abs(values).max(initial=0))
        if not peak < 1e30:
            raise InputError(f"{place}: holds the value {peak:g}, which is no acceleration")
        if given is not None and size != acceleration_unit(given):
            self.notes.append(f"Read in the units that they state, not {self.option('units')}")
        if stated is None and 0 < size * peak < _LEAST_PLAUSIBLE:
            self.notes.append(
                f"Implausibly small peaks, under 0.002 g; check {self.option('units')}"
            )
        return size * values

    def confirm_peak(self, stated: float | None, values: Floats) -> None:
        """Warn if the peak that a header states, in the values' unit, is not theirs."""
        peak = np.abs(values).max(initial=0)
        if stated and abs(abs(stated) - peak) > 0.02 * peak + 0.051:  # some give one decimal
            self.notes.append("The peak in the header is not that of the values")


@dataclass(frozen=True)
class Part:
    """A stretch of a file that knows its first line, so that errors can name their place."""

    source: Source
    text: str
    line: int

    def error(self, cause: str, at: int = 0) -> InputError:
        """The error for a fault at the character ``at``."""
        line = self.line + self.text.count("\n", 0, at)
        return InputError(f"{self.source.path}, line {line}: {cause}")

    def cut(self, start: int, stop: int | None = None) -> "Part":
        """The part between two characters."""
        return Part(self.source, self.text[start:stop], self.line + self.text.count("\n", 0, start))

    def until(self, pattern: str) -> "Part":
        """The part before the first match, or all of it."""
        end = self.find(pattern)
        return self.cut(0, end.start()) if end else self

    def blocks(self, pattern: str) -> list["Part"]:
        """The parts that each start at a match. The text before the first is dropped."""
        starts = [match.start() for match in _compiled(pattern).finditer(self.text)]
        blocks, line, last = [], self.line, 0
        for start, stop in zip(starts, [*starts[1:], len(self.text)], strict=True):
            line, last = line + self.text.count("\n", last, start), start
            blocks.append(Part(self.source, self.text[start:stop], line))
        return blocks

    def find(self, pattern: str) -> re.Match[str] | None:
        """The first match in any letter case, with ``^`` and ``$`` at each line; else None."""
        return _compiled(pattern).search(self.text)

    def need(self, pattern: str, what: str) -> re.Match[str]:
        """The first match of something without which the file cannot be read."""
        match = self.find(pattern)
        if match is None:
            raise self.error(f"{what} is missing from the header that starts here")
        return match

    def word(self, pattern: str) -> str:
        """The pattern's first group with single spaces, or nothing."""
        match = self.find(pattern)
        return " ".join(match[1].split()) if match else ""

    def positive(self, pattern: str, what: str) -> float:
        """The number in the pattern's first group."""
        match = self.need(pattern, what)
        value = to_number(match[1].strip().replace(",", "."))
        if value is None or value <= 0:
            cause = f"{what} must be a positive number, not {match[1][:40]!r}"
            raise self.error(cause, match.start(1))
        return value

    def numbers(self, width: int | None = None) -> Floats:
        """All the numbers, across the lines."""
        return number_block(self.text, str(self.source.path), self.line, width)

    def samples(self, count: float, width: int | None = None) -> Floats:
        """All the numbers, which must be as many as the header promises."""
        path, count = self.source.path, round(count)
        limits.refuse_above(limits.SAMPLES, count, f"{path}: promises {{}} points")
        values = self.numbers(width)
        # Older files fill their last line with zeros.
        if 0 < values.size - count < 10 and not values[count:].any():
            return values[:count]
        if values.size != count:
            raise self.error(
                f"the header promises {count:,} points, but the file holds {values.size:,}"
            )
        return values


def not_acceleration(place: object, kind: str, evidence: str = "holds") -> NotARecordError:
    """The error for a file of another ``kind``, such as velocity or a response spectrum."""
    if "spectr" in kind:
        return SpectrumError(f"{place}: {evidence} a spectrum, not acceleration in time")
    return NotARecordError(f"{place}: {evidence} {kind}, not acceleration")


def even_step(times: Floats) -> float | None:
    """The step of times that rise evenly; else None."""
    if times.size < 2 or not np.abs(times).max() < 1e30:
        return None
    dt = float(f"{(times[-1] - times[0]) / (times.size - 1):.9g}")
    # Times are rounded in print, so they may stray from the grid by a part of a step.
    if dt <= 0 or np.abs(times - times[0] - dt * np.arange(times.size)).max() > 0.25 * dt:
        return None
    return dt


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.MULTILINE | re.ASCII)
