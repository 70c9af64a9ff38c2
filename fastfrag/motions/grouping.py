"""Grouping the components of many files into records: two horizontals and their vertical."""

import re
from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import replace
from pathlib import PurePath
from typing import TypeAlias

from fastfrag.errors import InputError, some
from fastfrag.motions.labels import may_be_a_pair, split_name
from fastfrag.motions.record import Component, Record

Found: TypeAlias = tuple[PurePath, Component]

# FEMA P695 numbers a recording's two horizontals by a last digit of 1 and 2.
_P695_NAME = re.compile(r"SortedEQFile_?\(?(\d{4,})(\d)\)?", re.IGNORECASE)


def how_to_pair(table_option: str) -> str:
    """Advice for horizontals that were not paired, given the user's name for the table."""
    return (
        "to pair two files, end their names in _H1 and _H2, or give them one recording in a table "
        f"with the columns file and recording, as {table_option}"
    )


def with_p695_recording(component: Component, notes: list[str]) -> Component:
    """A component with the recording and the label that a name of FEMA P695's tells, if any."""
    found = _P695_NAME.fullmatch(component.name)
    if found is None or component.recording != component.name or component.label:
        return component
    if found[2] not in "12":
        notes.append("Taken as lone horizontals, though their numbers end in neither 1 nor 2")
        return component
    return replace(component, recording=found[1], label=f"H{found[2]}")


def group(
    found: list[Found], listed: Container[PurePath] = ()
) -> tuple[list[Component], list[str]]:
    """Give each component a name, and each record a name, that no other has.

    Components that claim one recording but cannot be one record are parted by folder, and else
    stand alone. Returns the components in order, and the names of those that lost a vertical or a
    partner that way. The files that are ``listed`` have their recording from the user, which holds
    whatever their labels and folders are.
    """
    found = _with_own_names(_with_stated_recordings(found, listed))
    by_recording: dict[str, list[Found]] = defaultdict(list)
    for path, component in found:
        by_recording[component.recording].append((path, component))
    groups: list[list[Component]] = []
    ungrouped: list[str] = []
    for candidates in by_recording.values():
        if any(path in listed for path, _ in candidates):
            groups.append(_as_listed([component for _, component in candidates]))
            continue
        one_record = _is_one_record([component for _, component in candidates])
        folders: dict[object, list[Component]] = defaultdict(list)
        for path, component in candidates:
            folders[None if one_record else path.parent].append(component)
        for members in folders.values():
            if _is_one_record(members):
                groups.append(members)
                continue
            groups += [[replace(member, recording=member.name)] for member in members]
            # Files that are merely numbered, such as gm_001 and gm_002, never claimed more.
            if not all(member.label.isdigit() or not member.label for member in members):
                ungrouped += [member.name for member in members]
    names = _numbered([members[0].recording for members in groups])
    recording = {c.name: name for name, members in zip(names, groups, strict=True) for c in members}
    return [replace(c, recording=recording[c.name]) for _, c in found], ungrouped


def records_of(components: list[Component]) -> list[Record]:
    """The records that are made up of components which `group` has named."""
    members: dict[str, list[Component]] = defaultdict(list)
    for component in components:
        members[component.recording].append(component)
    return [
        Record(
            name,
            tuple(c for c in channels if c.direction == "horizontal"),
            next((c for c in channels if c.direction != "horizontal"), None),
        )
        for name, channels in members.items()
    ]


def _is_one_record(members: list[Component]) -> bool:
    """Whether the components are at most a pair of horizontals and one vertical."""
    labels = [member.label for member in members if member.direction == "horizontal"]
    paired = len(labels) < 2 or (len(labels) == 2 and may_be_a_pair(*labels))
    return paired and len(members) - len(labels) <= 1


def _as_listed(members: list[Component]) -> list[Component]:
    """The components that the user's table gives one recording, if one record can hold them."""
    horizontals = sum(member.direction == "horizontal" for member in members)
    if horizontals > 2 or len(members) - horizontals > 1:
        raise InputError(
            f"the recording {members[0].recording!r} is given to "
            f"{some([member.name for member in members])}, but can have only two horizontals and "
            "a vertical; give each its direction in the table, or another recording"
        )
    return members


def _with_stated_recordings(found: list[Found], listed: Container[PurePath]) -> list[Found]:
    """The components, with the recording that a file of the same stem states.

    RIO360.txt, which has only its name, thus joins the recording that RIO270.AT2 states.
    """
    stems = [(path.parent, split_name(path)[0]) for path, _ in found]
    stated: dict[object, set[str]] = defaultdict(set)
    for stem, (path, component) in zip(stems, found, strict=True):
        if component.recording != stem[1] and path not in listed:
            stated[stem].add(component.recording)
    return [
        (path, replace(c, recording=min(stated[stem])))
        if len(stated[stem]) == 1 and c.label and c.recording == stem[1] and path not in listed
        else (path, c)
        for stem, (path, c) in zip(stems, found, strict=True)
    ]


def _with_own_names(found: list[Found]) -> list[Found]:
    """The components with distinct names: one that clashes gets its file's ending or folder."""
    paths_of: dict[str, list[PurePath]] = defaultdict(list)
    for path, component in found:
        paths_of[component.name].append(path)
    one_folder = {name: len({p.parent for p in paths}) == 1 for name, paths in paths_of.items()}
    names = []
    for path, component in found:
        name = component.name
        if len(paths_of[name]) > 1:
            name = name + path.suffix if one_folder[name] else f"{path.parent.name}/{name}"
        names.append(name)
    pairs = zip(found, _numbered(names), strict=True)
    return [(path, replace(component, name=name)) for (path, component), name in pairs]


def _numbered(names: list[str]) -> list[str]:
    """The names, with a number in brackets after each repeat."""
    taken, seen, result = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return result
