"""SimCenter's event files: JSON with time series, and patterns that apply them to the ground."""

import json
import re
from typing import Annotated, Literal

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, ValidationError

from fastfrag.errors import InputError
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import NotARecordError, Source
from fastfrag.motions.record import Component

_LABELS = {1: "X", 2: "Y", 3: "Z"}


class _Pattern(BaseModel):
    type: Literal["UniformAcceleration"]
    series: str = Field(alias="timeSeries")
    dof: Literal[1, 2, 3]


class _Series(BaseModel):
    name: str
    type: Literal["Value"] = "Value"
    dt: Annotated[FiniteFloat, Field(gt=0)] | None = Field(None, alias="dT")
    factor: Annotated[float, Field(gt=-1e30, lt=1e30)] = 1.0
    data: list[Annotated[float, Field(gt=-1e30, lt=1e30)]]


class _Units(BaseModel):
    length: str | None = None
    time: Literal["s", "sec", "second", "seconds"] = "s"


class _Event(BaseModel):
    dt: Annotated[FiniteFloat, Field(gt=0)] | None = Field(None, alias="dT")
    count: int = Field(0, alias="numSteps")
    units: _Units = _Units()
    pattern: list[_Pattern] = Field(min_length=1)
    series: list[_Series] = Field(alias="timeSeries")


class _File(BaseModel):
    events: list[_Event] = Field(alias="Events", min_length=1)


def recognises(source: Source) -> bool:
    """Whether the file is a JSON object. All are claimed, so that none is read as a table."""
    return source.shows(r'\A\s*\{\s*"')


def read(source: Source) -> list[Component]:
    """Read each event's accelerations, with their factors applied."""
    path = source.path
    if not all(key in source.text for key in ('"Events"', '"timeSeries"', "UniformAcceleration")):
        raise NotARecordError(
            f"{path}: is not a record in any known format; of JSON, SimCenter's events are read"
        )
    try:
        events = _File.model_validate(json.loads(source.text)).events
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"]))
        raise InputError(f"{path}: {key} of this SimCenter event: {fault['msg']}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is damaged JSON ({error})") from None
    components = []
    for number, event in enumerate(events, 1):
        recording = f"{path.stem} {number}" if len(events) > 1 else path.stem
        components += [_component(source, event, pattern, recording) for pattern in event.pattern]
    return components


def _component(source: Source, event: _Event, pattern: _Pattern, recording: str) -> Component:
    series = next((series for series in event.series if series.name == pattern.series), None)
    place = f"{source.path}, time series {pattern.series[:40]!r}"
    if series is None:
        raise InputError(f"{place}: a pattern names it, but the event does not hold it")
    dt = series.dt or event.dt
    if dt is None:
        raise InputError(f"{place}: its step, dT, is missing")
    longest = max(len(other.data) for other in event.series)
    if longest < event.count:
        raise InputError(f"{place}: promises {event.count:,} points, but holds {longest:,}")
    length = event.units.length
    unit = None if length is None else re.sub("^inch(es)?$", "in", length) + "/s2"
    if unit is None and series.factor != 1:
        source.notes.append(f"Their factors were applied before {source.option('units')}")
    acceleration = source.in_si(series.factor * np.array(series.data), unit, place)
    label = _LABELS[pattern.dof]
    name = f"{recording} {label}" if len(event.pattern) > 1 else recording
    return Component(name, dt, acceleration, direction_of(label), recording, label)
