"""Libraries of horizontal motions, recorded or synthetic, that a study measures and picks from."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Self

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import at_place
from fastfrag.motions.grouping import records_of
from fastfrag.motions.intensity import Measure
from fastfrag.motions.meter import Meter
from fastfrag.motions.record import Component, Motion, Record, aligned
from fastfrag.motions.synthesis.model import NearFaultModel, scenarios
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.synthesis.vertical import synthesise_vertical
from fastfrag.motions.trimming import strong_samples
from fastfrag.motions.turning import Angle, angles_of_recordings, angles_of_vectors, turned
from fastfrag.threads import chunks, map_threads
from fastfrag.uncertainty.vectors import Vectors

_MOTIONS_PER_TASK = 32


class Library(ABC):
    """A library of motions, each of which has a row.

    Attributes
    ----------
    recordings
        The name of each motion's source.
    columns
        Each motion's other values, such as ``magnitude`` and ``distance_km``; NaN where unknown.
    horizontals
        The number of horizontals in each motion. Two are turned by the column ``angle_deg``, but
        measured as they were recorded or made, so that no intensity depends on the angle.
    """

    horizontals = 1

    def __init__(self, names: list[str], recordings: list[str], columns: dict[str, Floats]) -> None:
        self.names, self.recordings, self.columns = names, recordings, columns
        self._rows = np.arange(len(names))

    def __len__(self) -> int:
        return len(self.names)

    def subset(self, rows: Integers) -> Self:
        """The library of some of its rows."""
        part = copy(self)
        part.names = [self.names[row] for row in rows]
        part.recordings = [self.recordings[row] for row in rows]
        part.columns = {name: values[rows] for name, values in self.columns.items()}
        part._rows = self._rows[rows]
        return part

    def motion(self, row: int) -> Motion:
        """The motion as a frame is given it."""
        return self._motion(int(self._rows[row]))

    def measure(
        self, measures: Sequence[Measure], scales: Floats | None = None, workers: int | None = None
    ) -> Floats:
        """The intensities, as motions by measures; NaN where a second horizontal is lacking."""
        if self.horizontals == 2:
            measures = [measure.of_both() for measure in measures]
        values, meters = np.empty((len(self), len(measures))), dict[float, Meter]()
        paired = any(measure.paired for measure in measures)

        def fill(part: slice) -> None:
            found = self._horizontals(self._rows[part], paired)
            for row, (dt, ground) in zip(range(part.start, part.stop), found, strict=True):
                scaled = ground if scales is None else scales[row] * ground
                with at_place(self.names[row]):
                    meter = meters.get(dt) or meters.setdefault(dt, Meter(measures, dt))
                    values[row] = meter(*scaled[:, None])

        map_threads(fill, chunks(len(self), _MOTIONS_PER_TASK), workers)
        return values

    @abstractmethod
    def vertical_of(self, row: int) -> Component | None:
        """The vertical that goes with a motion, whether or not a frame is given it."""

    @abstractmethod
    def _motion(self, row: int) -> Motion:
        """The motion of a row of the whole library, before any `subset`."""

    @abstractmethod
    def _horizontals(self, rows: Integers, paired: bool) -> Iterator[tuple[float, Floats]]:
        """Each motion's step and whole history; if ``paired``, also its other horizontal's."""


class RecordedLibrary(Library):
    """A library of horizontal components, with their verticals if ``vertical`` is set."""

    def __init__(self, components: list[Component], *, vertical: bool) -> None:
        self._records = {record.name: record for record in records_of(components)}
        self._components = [c for c in components if c.direction == "horizontal"]
        self._with_vertical = vertical
        names = [c.name for c in self._components]
        super().__init__(names, [c.recording for c in self._components], {})

    def paired(self, angle: Angle, seed: int) -> "PairedLibrary":
        """The library of those of its recordings that have both horizontals."""
        records = [self._records[name] for name in dict.fromkeys(self.recordings)]
        whole = [record for record in records if len(record.horizontals) == 2]
        library = PairedLibrary(whole, angle, seed, vertical=self._with_vertical)
        rows = {name: row for row, name in enumerate(self.names)}
        first, second = ([rows[each.horizontals[n].name] for each in whole] for n in (0, 1))
        for name, values in self.columns.items():
            library.columns[name] = np.where(np.isnan(values[first]), values[second], values[first])
        return library

    def unpaired(self) -> list[str]:
        """The names of the horizontals whose recording lacks its other one."""
        members = zip(self.names, self.recordings, strict=True)
        return [name for name, of in members if len(self._records[of].horizontals) < 2]

    def vertical_of(self, row: int) -> Component | None:
        """The vertical of a motion's recording."""
        return self._records[self.recordings[row]].vertical

    def _motion(self, row: int) -> Motion:
        own = self._components[row]
        vertical = self._records[own.recording].vertical if self._with_vertical else None
        if vertical is None:
            return Motion(own.name, own.dt, own.acceleration)
        dt, (horizontal, up) = aligned(own, vertical)
        return Motion(own.name, dt, horizontal, -up if vertical.direction == "down" else up)

    def _horizontals(self, rows: Integers, paired: bool) -> Iterator[tuple[float, Floats]]:
        for own in (self._components[row] for row in rows):
            others = [c for c in self._records[own.recording].horizontals if c is not own]
            yield aligned(own, others[0]) if paired and others else aligned(own)


class PairedLibrary(Library):
    """A library of whole recordings, whose two horizontals go in the order of their names."""

    horizontals = 2

    def __init__(self, records: list[Record], angle: Angle, seed: int, *, vertical: bool) -> None:
        self._records, self._with_vertical = records, vertical
        self._pairs = [sorted(record.horizontals, key=lambda c: c.name) for record in records]
        names = [record.name for record in records]
        self._angles = angles_of_recordings(angle, seed, names)
        super().__init__(names, names, {"angle_deg": self._angles})

    def vertical_of(self, row: int) -> Component | None:
        """The vertical of a recording."""
        return self._records[int(self._rows[row])].vertical

    def _motion(self, row: int) -> Motion:
        record, pair = self._records[row], self._pairs[row]
        if record.vertical is None or not self._with_vertical:
            (dt, ground), up = aligned(*pair), None
        else:
            dt, ground = aligned(*pair, record.vertical)
            up = -ground[2] if record.vertical.direction == "down" else ground[2]
        first, second = turned(ground[0], ground[1], self._angles[row])
        return Motion(record.name, dt, first, up, second)

    def _horizontals(self, rows: Integers, paired: bool) -> Iterator[tuple[float, Floats]]:
        return (aligned(*self._pairs[row]) for row in rows)


class SyntheticLibrary(Library):
    """A library of the motions of some vectors. Each is made again when it is needed.

    A motion is the fault-normal horizontal or, with an ``angle``, that and the fault-parallel one.
    """

    def __init__(
        self,
        model: NearFaultModel,
        vectors: Vectors,
        scale: float,
        *,
        vertical: bool = False,
        angle: Angle | None = None,
    ) -> None:
        self._with_vertical = vertical
        self._model, self._vectors, self._scale = model, vectors, scale
        drawn = scenarios(model, vectors.parameters)
        columns = {
            "magnitude": drawn.magnitude,
            "distance_km": drawn.distance_km,
            "pulse_amplitude_m_s": scale * drawn.pulse_amplitude,
            "pulse_period_s": drawn.columns()["pulse_period_s"],
        }
        if angle is not None:
            self.horizontals = 2
            self._angles = columns["angle_deg"] = angles_of_vectors(angle, vectors)
        self._names = [f"{vectors.stream}-{index}" for index in vectors.indices]
        super().__init__(self._names, self._names, columns)

    def _motion(self, row: int) -> Motion:
        ((dt, ground),) = self._horizontals(np.array([row]), self.horizontals == 2)
        if self.horizontals == 2:
            strong = strong_samples(np.hypot(ground[0], ground[1]))
            first, second = turned(ground[0, strong], ground[1, strong], self._angles[row])
        else:
            strong = strong_samples(ground[0])
            first, second = ground[0, strong], None
        vertical = self._vertical(row)[strong] if self._with_vertical else None
        return Motion(self._names[row], dt, first, vertical, second)

    def vertical_of(self, row: int) -> Component:
        """The vertical of a motion's earthquake."""
        acceleration = self._vertical(int(self._rows[row]))
        return Component(self.names[row], self._model.time_step, acceleration, "up")

    def _vertical(self, row: int) -> Floats:
        return self._scale * synthesise_vertical(self._model, self._vectors[row : row + 1])

    def _horizontals(self, rows: Integers, paired: bool) -> Iterator[tuple[float, Floats]]:
        components = (0, 1) if paired else (0,)
        motions = [synthesise(self._model, self._vectors[rows], each) for each in components]
        for horizontals in zip(*motions, strict=True):
            yield self._model.time_step, self._scale * np.array(horizontals)
