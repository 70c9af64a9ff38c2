"""Reading a record file with what is listed of it, and saying what was applied and what was not."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from fastfrag.errors import InputError, some
from fastfrag.files.finding import Entry
from fastfrag.files.numbers import to_number
from fastfrag.files.workbooks import tables_of
from fastfrag.motions.listings.list_files import ListFile
from fastfrag.motions.listings.listing import Listing, NameIndex, Step
from fastfrag.motions.listings.neighbours import Neighbours, UnclearStepError, list_name
from fastfrag.motions.listings.table import RecordTable
from fastfrag.motions.readers.base import Source, UnstatedError
from fastfrag.motions.readers.registry import read_source
from fastfrag.motions.record import Component

_USUAL_STEPS = (5e-4, 0.05)
_LARGEST_TABLE = 1_000_000  # characters


class Lister:
    """A reader of files that applies the user's table and the lists on disk, for one set.

    A file's step is the first of: its own, the table's, that of the lists around it, and ``dt``.
    """

    def __init__(self, table: RecordTable | None, option: Callable[[str], str]) -> None:
        self._table, self._neighbours = table, Neighbours()
        self._table_key, self._dt_key = option("record_table"), option("dt")
        self._remedy = f"mend that, or give the file's step in {self._table_key}"
        self._files_of: dict[Listing, list[PurePath]] = defaultdict(list)
        self._at_given_step: list[Entry] = []

    def is_list(self, place: PurePath) -> bool:
        """Whether a file has served as a list or is the table. It is known once all are read."""
        is_table = self._table is not None and place == self._table.place
        return is_table or place in self._neighbours.used

    def row_of(self, place: PurePath) -> Listing | None:
        """The table's row for a file."""
        return None if self._table is None else self._table.row_of(place)

    def read(self, source: Source) -> list[Component]:
        """A file's components. The warnings about them go into ``source.notes``."""
        row, name = self.row_of(source.entry.place), self._table_key
        if row is not None and row.units is not None:
            source = _with_given(source, "units", row.units, f"the unit in {name}")
        if row is not None and row.dt is not None:
            components = self._read_by_table(source, row.dt)
        else:
            components = self._read_by_neighbours(source)
        if row is None or row.scale is None:
            self._note_unapplied_factors(source)
        if row is not None:
            self._files_of[row].append(source.path)
            return self._changed_by(row, components, source)
        if self._table is not None:
            source.notes.append(f"Not in {name}, and so read without it")
        return components

    def check_table(self) -> None:
        """Refuse a table that names no record, or a row that fits several."""
        if self._table is not None and not self._files_of:
            names = some([row.file for row in self._table.rows])
            raise InputError(f"{self._table.path}: names none of the records; it has {names}")
        for row, files in self._files_of.items():
            if len(files) > 1:
                raise InputError(
                    f"{row.place}: {row.file} fits both {files[0]} and {files[1]}; write each "
                    "with its folder and its extension"
                )

    def remarks(self, others: Iterable[Entry], given: float | None) -> dict[str, list[str]]:
        """Warnings with the names that each is about. ``others`` are files that are no records."""
        remarks = {
            f"Named in {names}, but not in its folder": absent
            for names, absent in self._neighbours.absent().items()
        }
        name, dt = self._table_key, self._dt_key
        if self._table is not None:
            unused = [row.file for row in self._table.rows if row not in self._files_of]
            remarks[f"Named in {name}, but not among the records"] = unused
            remarks[f"Columns of {name} that are not used"] = self._table.unknown
        unread = f"Not used, though they seem to list other steps than {dt}; give those in {name}"
        remarks[unread] = self._unread_steps(others, given)
        return remarks

    def _read_by_table(self, source: Source, dt: float) -> list[Component]:
        name = self._table_key
        # The table is the remedy for faulty lists.
        with suppress(UnclearStepError):
            listed = self._neighbours.step_of(source.entry)
            if listed is not None and not _same(listed.dt, dt):
                note = f"The step in {name} takes the place of that in {listed.source}"
                source.notes.append(note)
        components = read_source(_with_given(source, "dt", dt, f"the step in {name}"))
        if _same(components[0].dt, dt) and not _same(source.given.dt or dt, dt):
            source.notes.append(f"Read at the step in {name}, not {self._dt_key}")
        return components

    def _read_by_neighbours(self, source: Source) -> list[Component]:
        try:
            step = self._neighbours.step_of(source.entry)
        except UnclearStepError as error:
            return self._read_despite_lists(source, error)
        if step is None:
            return self._read_unlisted(source)
        components = read_source(_with_given(source, "dt", step.dt, f"the step in {step.source}"))
        if _same(components[0].dt, step.dt):
            self._check_length(source, step, components[0])
            note = f"Read at the step in {step.source}"
            if not _same(source.given.dt or step.dt, step.dt):
                note += f", not {self._dt_key}"
            source.notes.append(note)
        return components

    def _read_despite_lists(self, source: Source, error: UnclearStepError) -> list[Component]:
        """The components of a file with faulty lists, which stop it only if it needs them."""
        # With any step, this raises the error of a file that has another fault as well.
        read_source(replace(_with_given(source, "dt", 0.01, self._dt_key), notes=[]))
        if error.steps != {source.given.dt} and not _states_its_step(source):
            raise InputError(f"{source.path}: {error}; {self._remedy}")
        source.notes.append(f"Read without the lists of steps, since {error}")
        return read_source(source)

    def _read_unlisted(self, source: Source) -> list[Component]:
        given, lists = source.given.dt, self._neighbours.near(source.entry, "steps")
        lists = [each for each in lists if each.steps - {given}]
        try:
            components = read_source(source)
        except UnstatedError as error:
            if given is not None or not lists:
                raise
            raise UnstatedError(f"{error}. {self._unmatched(lists, source)}") from None
        if given is not None and _same(given, components[0].dt):
            self._at_given_step.append(source.entry)
            if lists and not _states_its_step(source):
                cause = self._unmatched(lists, source)
                source.notes.append(f"Read at {self._dt_key}, which may be wrong. {cause}")
        return components

    def _unmatched(self, lists: list[ListFile], source: Source) -> str:
        """The sentence that names the lists of steps which could not be matched to a file."""
        return (
            f"The steps in {some([list_name(each, source.entry) for each in lists], 2)} are not "
            f"matched to these files by name; give each file's step in {self._table_key}"
        )

    def _check_length(self, source: Source, step: Step, component: Component) -> None:
        """Compare a record with its listed length, to find a cut file or lists out of order."""
        size = component.acceleration.size
        # Some programs put a zero before the samples.
        if step.count is not None and not abs(step.count[0] - size) <= 1:
            count, where = step.count
            if source.given.dt is None or not _same(source.given.dt, step.dt):
                raise InputError(
                    f"{source.path}: holds {size:,} points, but {where} has {count:,.0f} for it, "
                    f"so its listed step is in doubt; {self._remedy}"
                )
            source.notes.append(f"The number of points is not that in {where}")
        if step.duration is not None:
            length, where = step.duration
            in_seconds = abs(length - size * step.dt) <= 0.01 * length + 2 * step.dt
            if not (in_seconds or abs(length - size) <= 1):
                source.notes.append(
                    f"The length is not that in {where}; check that the lists are in one order"
                )

    def _note_unapplied_factors(self, source: Source) -> None:
        lists = [x for x in self._neighbours.near(source.entry, "scales") if (x.values != 1).any()]
        if lists:
            names = some([list_name(each, source.entry) for each in lists], 2)
            source.notes.append(
                f"Not scaled by the factors in {names}, since the files may be scaled already; to "
                f"apply them, give them as the scale in {self._table_key}"
            )

    def _changed_by(self, row: Listing, found: list[Component], source: Source) -> list[Component]:
        changed, name = row.applied_to(found), self._table_key
        if row.scale not in (None, 1):
            source.notes.append(f"Scaled by their factors in {name}")
        if found[0].direction not in ("horizontal", changed[0].direction):
            source.notes.append(f"Given the direction in {name}, though they show another")
        return changed

    def _unread_steps(self, others: Iterable[Entry], given: float | None) -> list[str]:
        """The files of any layout that put another step beside a record that was read at ``dt``."""
        if given is None or not self._at_given_step:
            return []
        lines = {entry.path.name: _lines_of(entry) for entry in others}
        for record in {entry.place.parent: entry for entry in self._at_given_step}.values():
            lines |= {x.place.name: x.names for x in self._neighbours.near(record, "names")}
        indexes = {name: _beside_other_steps(each, given) for name, each in lines.items()}
        places = [record.place for record in self._at_given_step]
        return [name for name, index in indexes.items() if any(map(index.rows_of, places))]


def _lines_of(entry: Entry) -> list[str]:
    try:
        tables = tables_of(entry.read(), str(entry.path)).values()
    except InputError:  # it is not text
        return []
    return "\n".join(table.text for table in tables)[:_LARGEST_TABLE].split("\n")


def _beside_other_steps(lines: list[str], given: float) -> NameIndex:
    """The words of the lines that hold a usual time step, but not the given one."""
    names = []
    for line in lines:
        words = re.split(r"[\s,;|\"'=:]+", re.sub(r"(?<![\w.])0,(?=\d)", "0.", line))
        numbers = [x for x in map(to_number, words) if x is not None]
        steps = [x for x in numbers if _USUAL_STEPS[0] <= x <= _USUAL_STEPS[1]]
        if steps and given not in steps:
            names += words
    return NameIndex(names)


def _states_its_step(source: Source) -> bool:
    """Whether a file that can be read at a given step can be read without one."""
    try:
        read_source(replace(_with_given(source, "dt", None, source.option("dt")), notes=[]))
    except UnstatedError:
        return False
    return True


def _with_given(source: Source, key: str, value: object, origin: str) -> Source:
    """The source with another ``dt`` or ``units``, which its messages call by their ``origin``."""

    def option(name: str) -> str:
        return origin if name == key else source.option(name)

    return replace(source, given=source.given.model_copy(update={key: value}), option=option)


def _same(step: float, other: float) -> bool:
    return abs(step / other - 1) <= 1e-6
