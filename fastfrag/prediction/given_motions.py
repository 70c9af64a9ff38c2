"""From the records, files or arrays that a user gives, to the motions that a structure takes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from fastfrag import limits
from fastfrag.arrays import finite_floats
from fastfrag.errors import InputError, at_place, some
from fastfrag.motions.arguments import checked_ground, checked_step
from fastfrag.motions.features import FeatureSet
from fastfrag.motions.grouping import how_to_pair
from fastfrag.motions.library import Library, RecordedLibrary
from fastfrag.motions.record import Component, Motion, Record
from fastfrag.motions.record_set import RecordSet, read_records
from fastfrag.units import acceleration_unit


def components_of(
    records: Any, dt: float | None, units: str | None, second: Any, vertical: Any
) -> RecordSet:
    """The components of whatever `DemandModel.predict` is given, with any warnings of files."""
    if isinstance(records, RecordSet):
        records = records.components
    if isinstance(records, str | PathLike | Record | Component):
        records = [records]
    is_array = hasattr(records, "__array__") or not isinstance(records, Iterable)
    items = [] if is_array else list(records)
    if not (is_array or items):
        raise InputError("no records were given")
    are_paths = all(isinstance(each, str | PathLike) for each in items)
    if is_array or not (are_paths or all(isinstance(x, Record | Component) for x in items)):
        return RecordSet(_of_arrays(items or records, dt, units, second, vertical), [])
    if second is not None or vertical is not None:
        raise InputError("second and vertical go with arrays; records have their own components")
    if are_paths:
        return read_records(items, dt=dt, units=units)
    if dt is not None or units is not None:
        raise InputError("dt and units go with files and arrays; these records have their own")
    return RecordSet([_checked(part) for each in items for part in _parts(each)], [])


def motions_of(
    components: list[Component], features: FeatureSet, angle: float, table_option: str
) -> Iterator[Motion]:
    """A motion for each horizontal, or for each recording if the structure takes both."""
    if finite_floats(angle, "angle").ndim:
        raise InputError(f"angle must be one number of degrees, not {angle}")
    channels = Counter((c.recording, c.direction == "horizontal") for c in components)
    for (recording, horizontal), count in channels.items():
        if count > (2 if horizontal else 1):
            raise InputError(
                f"{recording}: a recording has at most two horizontals and one vertical; give "
                "the components of others their own recording"
            )
    upright = features.vertical_period is not None
    library: Library
    library = recorded = RecordedLibrary(components, vertical=upright)
    if not len(library):
        raise InputError(f"there is no horizontal component: {some([c.name for c in components])}")
    if len(features.axes) == 2:
        if alone := recorded.unpaired():
            raise InputError(
                f"the structure takes both horizontals, and only one was found: {some(alone)}; "
                + how_to_pair(table_option)
            )
        library = recorded.paired(float(angle), 0)
    elif angle:
        raise InputError("an angle turns two horizontals, but this structure is shaken by one")
    flat = [name for row, name in enumerate(library.names) if library.vertical_of(row) is None]
    if upright and flat:
        raise InputError(
            f"the model was trained with verticals, and none was found for {some(flat)}"
        )
    return map(library.motion, range(len(library)))


def _parts(given: Record | Component) -> list[Component]:
    if isinstance(given, Component):
        return [given]
    parts = [*given.horizontals, *([given.vertical] if given.vertical else [])]
    return [replace(part, recording=given.name) for part in parts]


def _checked(component: Component) -> Component:
    """A component that the user may have made."""
    with at_place(component.name):
        ground, dt = checked_ground(component.acceleration), _checked_step(component.dt)
        if ground.ndim != 1:
            raise InputError(f"must be one record, not of shape {ground.shape}")
    return replace(component, dt=dt, acceleration=ground)


def _checked_step(dt: float) -> float:
    step, (least, most) = checked_step(dt), limits.TIME_STEPS
    if not least <= step <= most:
        raise InputError(f"dt must be from {least:g} to {most:g} s; it is {step:g}")
    return step


def _of_arrays(
    first: Any, dt: float | None, units: str | None, second: Any, vertical: Any
) -> list[Component]:
    """Each row is a recording, which is named by its number from 0."""
    ground = checked_ground(first, "records")
    if dt is None or units is None:
        raise InputError('an array needs dt in s, and units such as "g" or "m/s2"')
    step, size, components = _checked_step(dt), acceleration_unit(str(units)), []
    for name, given in (("", ground), ("second", second), ("vertical", vertical)):
        if given is None:
            continue
        rows = checked_ground(given, name)
        if rows.shape[:-1] != ground.shape[:-1]:
            raise InputError(
                f"records and {name} must hold as many records, but their shapes are "
                f"{ground.shape} and {rows.shape}"
            )
        for number, row in enumerate(np.atleast_2d(size * rows)):
            part = Component(f"{number} {name}".strip(), step, row, recording=str(number))
            components.append(replace(part, direction="up") if name == "vertical" else part)
    return components
