"""Reading many files, and sorting them by what became of each."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import TypeAlias

from fastfrag.errors import InputError
from fastfrag.files.finding import Entry, contents, find_files
from fastfrag.files.text import NotTextError
from fastfrag.motions.grouping import Found, with_p695_recording
from fastfrag.motions.listings.lister import Lister
from fastfrag.motions.readers.base import (
    Given,
    NotARecordError,
    Source,
    SpectrumError,
    UnstatedError,
)
from fastfrag.motions.record import Component

# A file with such a name was meant as a record, so it is damaged if it is not recognised.
_RECORD_NAME = re.compile(r"\.(at2|(ns|ew|ud)[12]?|v2[ac]?|sac|m(ini)?seed)", re.IGNORECASE)
_VOLUME_1 = re.compile(r"\.(v1[ac]?|raw)", re.IGNORECASE)
_VOLUME_2 = re.compile(r"\.v2[ac]?", re.IGNORECASE)
_SUPERSEDED = "Left out, since the corrected files of the same recordings are read"

#: A file, its components or why it has none, and the warnings about it.
_Outcome: TypeAlias = tuple[Entry, list[Component] | InputError, list[str]]


@dataclass
class Reading:
    """The files of a set, sorted by what became of each.

    Attributes
    ----------
    bad, unstated
        The messages for damaged files, and for those that lack their units or their step.
    spectra, others
        The files that hold spectra, and the other files that are no records.
    notes
        By warning, the files that it is about.
    listed_recordings
        The files whose recording the user's table gives.
    """

    found: list[Found] = field(default_factory=list)
    bad: list[str] = field(default_factory=list)
    unstated: list[str] = field(default_factory=list)
    spectra: list[Entry] = field(default_factory=list)
    others: list[Entry] = field(default_factory=list)
    notes: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    listed_recordings: set[PurePath] = field(default_factory=set)


def read_files(
    places: Sequence[str], given: Given, option: Callable[[str], str], lister: Lister
) -> Reading:
    """Read every file of the places. A failure stops no other."""
    outcomes: list[_Outcome] = []
    for file in find_files(places):
        for entry, data in contents(file):
            if isinstance(data, InputError):
                outcomes.append((entry, data, []))
                continue
            source = Source(entry, data, given, option)
            try:
                outcomes.append((entry, lister.read(source), source.notes))
            except InputError as error:
                # A new error, since the traceback of this one holds the file's bytes.
                outcomes.append((entry, copy(error), []))

    # Which files are lists is known only once the records that they speak of have been read.
    reading, superseded = Reading(), _superseded(outcomes)
    for entry, outcome, notes in outcomes:
        if lister.is_list(entry.place):
            continue
        row = lister.row_of(entry.place)
        in_table = row is not None and row.file.lower().endswith(entry.path.name.lower())
        named = entry.named or in_table
        if entry.path in superseded and not named:
            reading.notes[_SUPERSEDED].append(entry.path.name)
            continue
        if isinstance(outcome, InputError):
            _add_failure(reading, entry, outcome, named=named)
            continue
        if row is not None and row.recording is not None:
            reading.listed_recordings.add(entry.path)
        reading.found += [(entry.path, with_p695_recording(each, notes)) for each in outcome]
        for note in dict.fromkeys(notes):
            reading.notes[note].append(entry.path.name)
    return reading


def _superseded(outcomes: list[_Outcome]) -> set[PurePath]:
    """The Volume 1 files that come with their Volume 2, as agencies deliver them.

    To read both would count each motion twice.
    """
    stems, channels = set(), set()
    for entry, outcome, _ in outcomes:
        if _VOLUME_2.fullmatch(entry.path.suffix) and not isinstance(outcome, InputError):
            stems.add(entry.path.with_suffix(""))
            channels |= _channels(outcome)
    paths = set()
    for entry, outcome, _ in outcomes:
        if _VOLUME_1.fullmatch(entry.path.suffix):
            repeated = not isinstance(outcome, InputError) and _channels(outcome) <= channels
            if repeated or entry.path.with_suffix("") in stems:
                paths.add(entry.path)
    return paths


def _channels(components: list[Component]) -> set[tuple[str, str]]:
    """The recording and the label of each component."""
    return {(component.recording, component.label.upper()) for component in components}


def _add_failure(reading: Reading, entry: Entry, error: InputError, *, named: bool) -> None:
    """File an error under its kind. A file that the user ``named`` is never passed over."""
    meant = named or _RECORD_NAME.fullmatch(entry.path.suffix)
    if isinstance(error, UnstatedError) and not named:
        reading.unstated.append(str(error))
    elif isinstance(error, SpectrumError) and not meant:
        reading.spectra.append(entry)
    elif isinstance(error, NotARecordError | NotTextError) and not meant:
        reading.others.append(entry)
    else:
        reading.bad.append(str(error))
