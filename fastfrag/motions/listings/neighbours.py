"""Finding a record's step in the files around it: in parallel lists, or in a twin of its own."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import PurePath

from fastfrag import limits
from fastfrag.errors import InputError, some
from fastfrag.files.finding import Entry, Tree
from fastfrag.motions.listings.list_files import (
    Kind,
    ListFile,
    is_named_for_lists,
    list_file,
    series_of,
    subject_of,
)
from fastfrag.motions.listings.listing import Step


class UnclearStepError(InputError):
    """The files around a record are meant to give its step, but do not settle it.

    ``steps`` are those that they may mean.
    """

    def __init__(self, message: str, steps: set[float]) -> None:
        super().__init__(message)
        self.steps = steps


@dataclass(frozen=True, eq=False)
class _Folder:
    """The lists of one folder.

    Attributes
    ----------
    parallel
        For each list of names that has a list of steps, the lists that go with it.
    twins
        The other files of steps, times or counts, by their kind and subject.
    """

    files: list[PurePath]
    lists: list[ListFile]
    parallel: dict[ListFile, dict[Kind, list[ListFile]]]
    twins: dict[tuple[Kind, tuple[str, ...]], list[ListFile]]
    #: The lists of names that name a file of this folder, and so speak of no other.
    local: set[ListFile]
    #: The names of the files that are no lists.
    records: set[str]


class Neighbours:
    """The lists around the records of one reading. Each folder is searched once.

    Attributes
    ----------
    used
        The files that spoke of a record, and so are no records themselves.
    """

    def __init__(self) -> None:
        self.used: set[PurePath] = set()
        self._folders: dict[PurePath, _Folder] = {}
        self._around: dict[PurePath, list[_Folder]] = {}
        self._absent: dict[ListFile, list[str]] = {}

    def step_of(self, entry: Entry) -> Step | None:
        """The step that the lists of the record's own folder give, or else those near it."""
        own, *others = self._folders_around(entry)
        for folders in ([own], others):
            found = [step for folder in folders for step in self._listed(entry, folder, own)]
            found = found or [step for each in folders for step in self._twinned(entry, each, own)]
            if len(steps := {step.dt for step in found}) > 1:
                sources = some(list(dict.fromkeys(step.source for step in found)))
                values = " and ".join(f"{step:g}" for step in sorted(steps))
                raise UnclearStepError(f"it has steps of {values} s in {sources}", steps)
            if found:
                return found[0]
        return None

    def near(self, entry: Entry, kind: Kind) -> list[ListFile]:
        """All the lists of one kind around a record, whether or not they name it."""
        lists = (each for folder in self._folders_around(entry) for each in folder.lists)
        return [each for each in lists if each.kind == kind and each.place != entry.place]

    def absent(self) -> dict[str, list[str]]:
        """For each list of names that was used in its own folder, those that no file there has."""
        return {names.place.name: absent for names, absent in self._absent.items()}

    def _listed(self, entry: Entry, folder: _Folder, own: _Folder) -> list[Step]:
        """The steps that a folder's parallel lists give to a record."""
        steps = []
        for names, lists in folder.parallel.items():
            rows = names.index.rows_of(entry.place)
            with_folder = any(re.search(r"[/\\]", names.names[row]) for row in rows)
            if not rows or (folder is not own and names in folder.local and not with_folder):
                continue
            self.used |= {names.place, *(each.place for kind in lists.values() for each in kind)}
            if folder is own and names not in self._absent:
                there = {row for file in own.files for row in names.index.rows_of(file)}
                self._absent[names] = [x for row, x in enumerate(names.names) if row not in there]
            steps += [step for row in rows for step in _steps_at(row, names, lists, entry)]
        return steps

    def _twinned(self, entry: Entry, folder: _Folder, own: _Folder) -> list[Step]:
        """The steps that a folder's twin files give to a record."""
        subject, steps = subject_of(entry.place), []
        # A twin that lies beside a record of this name is that record's.
        if folder is not own and entry.place.name in folder.records:
            return []
        counts = [x for x in folder.twins.get(("counts", subject), ()) if x.values.size == 1]
        for twin in folder.twins.get(("steps", subject), ()):
            of_another = series_of(entry.place) and series_of(twin.place) - series_of(entry.place)
            if twin.place == entry.place or of_another:
                continue
            self.used |= {twin.place, *(each.place for each in counts)}
            # One message speaks of the twins of all the records together.
            source = f"the twin files in {twin.place.parent.name}/"
            if twin.sole_step is None:
                cause = f"{list_name(twin, entry)} holds neither one step nor times in equal steps"
                raise UnclearStepError(cause, set())
            count = None
            if twin.values.size > 1:
                count = float(twin.values.size), list_name(twin, entry)
            elif counts:
                count = float(counts[0].values[0]), list_name(counts[0], entry)
            steps.append(Step(twin.sole_step, source, count))
        return steps

    def _folders_around(self, entry: Entry) -> list[_Folder]:
        """The record's own folder, the one above, and the folders in either that hold its lists."""
        own, tree = entry.place.parent, entry.tree
        if own not in self._around:
            others = [*tree.folders(own), *tree.folders(own.parent)]
            named = [place for place in others if is_named_for_lists(place, own)]
            # A folder whose lists name its own files is another suite, whatever it is called.
            named = [place for place in named if not self._folder(place, tree).local]
            places = dict.fromkeys([own, own.parent, *named])
            self._around[own] = [self._folder(place, tree) for place in places]
        return self._around[own]

    def _folder(self, place: PurePath, tree: Tree) -> _Folder:
        if place not in self._folders:
            self._folders[place] = _folder_of(tree.files(place))
        return self._folders[place]


def list_name(listed: ListFile, record: Entry) -> str:
    """A list's name for messages, with its folder's unless it lies beside the record."""
    if listed.place.parent == record.place.parent:
        return listed.place.name
    return f"{listed.place.parent.name}/{listed.place.name}"


def _folder_of(entries: list[Entry]) -> _Folder:
    files = [entry.place for entry in entries]
    lists = [found for entry in entries if (found := list_file(entry))]
    of_names = [each for each in lists if each.kind == "names"]
    parallel = {}
    for names in of_names:
        kinds: tuple[Kind, ...] = ("steps", "counts", "durations", "scales")
        companions = {kind: _companions(names, kind, lists, of_names) for kind in kinds}
        if companions["steps"]:
            parallel[names] = companions
    taken = {each for found in parallel.values() for kind in found.values() for each in kind}
    twins = defaultdict(list)
    for each in lists:
        if each not in taken:
            twins[each.kind, each.subject].append(each)
    local = {names for names in parallel if any(map(names.index.rows_of, files))}
    records = {file.name for file in files} - {each.place.name for each in lists}
    return _Folder(files, lists, parallel, twins, local, records)


def _companions(
    names: ListFile, kind: Kind, lists: list[ListFile], of_names: list[ListFile]
) -> list[ListFile]:
    """The lists of a kind that go with a list of names, by what else their own names say.

    Lists of names for each direction, such as H1_names and H2_names, may share one list of steps.
    """
    found = [each for each in lists if each.kind == kind]
    same = [each for each in found if each.subject == names.subject]
    wider = [each for each in found if set(each.subject) < set(names.subject)]
    sole = len(found) == len(of_names) == 1 and found[0].values.size == len(names.names)
    return same or wider or (found if sole else [])


def _steps_at(
    row: int, names: ListFile, lists: dict[Kind, list[ListFile]], record: Entry
) -> list[Step]:
    """The step that each list of steps gives for one row of the names."""
    size = len(names.names)
    for each in [*lists["steps"], *lists["counts"]]:
        if not each.understood:
            cause = f"{list_name(each, record)} must hold one step a line, and nothing else"
            raise UnclearStepError(cause, each.steps)
        if each.values.size != size:
            raise UnclearStepError(
                f"{list_name(names, record)} has {size} names, but {list_name(each, record)} has "
                f"{each.values.size} values, so they cannot be matched",
                {step for steps in lists["steps"] for step in steps.steps},
            )

    def listed(kind: Kind) -> tuple[float, str] | None:
        whole = (each for each in lists[kind] if each.values.size == size)
        return next(((float(each.values[row]), list_name(each, record)) for each in whole), None)

    steps = []
    for each in lists["steps"]:
        dt, source = float(each.values[row]), list_name(each, record)
        if not limits.TIME_STEPS[0] <= dt <= limits.TIME_STEPS[1]:
            raise UnclearStepError(f"entry {row + 1} of {source} is no time step in s", set())
        steps.append(Step(dt, source, listed("counts"), listed("durations")))
    return steps
