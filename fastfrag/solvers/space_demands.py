"""The demands of a building in space, by direction."""

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.solvers.analysis import Excitation, Histories, Outcome, Status
from fastfrag.solvers.demands import RecordedRows, at_levels, peaks_of, probe_demands
from fastfrag.structures.probes import Instruments
from fastfrag.structures.space.sensors import Sensors
from fastfrag.units import G

#: What the names of the demands along the first and the second horizontal axis end in.
SUFFIXES = "_x", "_y"

#: A demand's name and unit, the number of its lowest storey or level, and its values by axis.
_Kind = tuple[str, str, int, Floats]


def horizontals(sensors: Sensors, ground: Excitation) -> list[Floats]:
    """The ground's acceleration along each of the axes that are shaken."""
    given = [ground.horizontal] if ground.second is None else [ground.horizontal, ground.second]
    if len(given) != len(sensors.axes):
        wanted = "one horizontal" if len(sensors.axes) == 1 else "both horizontals of a recording"
        raise InputError(f"the model takes {wanted}, but its motion has {len(given)}")
    return given


class SpaceRecording(RecordedRows):
    """What a solver records at each converged step of one analysis.

    A row is the time, the displacement of each of the sensors' channels, their accelerations
    relative to the ground, and the probes' readings. Of those, only peaks are kept.
    """

    def __init__(self, sensors: Sensors, instruments: Instruments) -> None:
        super().__init__(instruments, 1 + 2 * len(sensors.channels))
        self._sensors, self._instruments = sensors, instruments

    def outcome(self, ground: Excitation, status: Status, keep: bool) -> Outcome:
        """Reduce the rows. There is no residual drift unless the analysis ran to its end."""
        sensors, rows = self._sensors, np.concatenate(self._parts)
        time, moved, relative = np.split(rows, [1, 1 + len(sensors.channels)], axis=1)
        levels, runs = len(sensors.floors), []
        for number, base in enumerate(horizontals(sensors, ground)):
            own = slice(number * levels, (number + 1) * levels)
            absolute = relative[:, own] + np.interp(time, ground.step * np.arange(base.size), base)
            absolute[0, 1:] = 0.0  # only the base moves at time zero
            runs.append(Histories(time[:, 0], moved[:, own], absolute, np.zeros((len(rows), 0, 2))))
        found = [at_levels(run, list(sensors.storey_heights), ground.still / 2) for run in runs]

        kinds: list[_Kind] = [("peak_drift", "", 1, np.array([each.drifts for each in found]))]
        if status == "ok":
            residuals = np.abs([each.late_drifts / each.late_time for each in found])
            kinds.append(("residual_drift", "", 1, residuals))
        kinds.append(
            ("floor_acceleration", "_g", 0, np.array([x.accelerations for x in found]) / G)
        )
        if sensors.corners:
            kinds.append(("corner_drift", "", 1, self._at_corners(moved)))
        run = runs[0]
        if len(runs) == 2:
            rotation, second = moved[:, 2 * levels : 3 * levels], runs[1]
            kinds.append(("floor_rotation", "", 1, peaks_of(rotation[:, 1:])[None]))
            more = second.displacement, second.acceleration, rotation
            run = Histories(run.time, run.displacement, run.acceleration, run.strain, *more)
        largest, each = _named(kinds)
        probe_demands(self._instruments, self._peaks, largest, each)
        message = f"no convergence after {found[0].end:.4f} s" if status == "not_converged" else ""
        return Outcome(status, largest | each, message, run if keep else None)

    def _at_corners(self, moved: Floats) -> Floats:
        """The largest drift at any corner, as axes by storeys."""
        sensors, count = self._sensors, len(self._sensors.corners)
        ends = moved[:, -2 * count * len(sensors.axes) :]
        sways = peaks_of(ends[:, 1::2] - ends[:, 0::2]).reshape(-1, count)
        worst = np.zeros((len(sensors.axes), len(sensors.storey_heights)))
        for corner, sway in zip(sensors.corners, sways.T, strict=True):
            worst[:, corner.storey - 1] = np.maximum(worst[:, corner.storey - 1], sway)
        return np.asarray(worst / sensors.storey_heights)


def space_demand_names(sensors: Sensors, instruments: Instruments) -> list[str]:
    """The demands that an analysis returns when it runs to its end."""
    still, recording = np.zeros(2), SpaceRecording(sensors, instruments)
    rows = np.zeros((2, 1 + 2 * len(sensors.channels) + len(instruments.readings)))
    rows[1, 0] = 1.0
    recording.add(rows)
    ground = Excitation(1.0, still, None, 1.0, still if len(sensors.axes) == 2 else None)
    return list(recording.outcome(ground, "ok", False).demands)


def _named(kinds: list[_Kind]) -> tuple[dict[str, float], dict[str, float]]:
    """The largest of each kind, and its value at each storey or level.

    Where there are two axes, the bare name is the larger of the two.
    """
    largest, each = dict[str, float](), dict[str, float]()
    for name, unit, first, by_axis in kinds:
        named = {name: by_axis.max(axis=0)}
        if len(by_axis) == 2:
            named |= {name + suffix: row for suffix, row in zip(SUFFIXES, by_axis, strict=True)}
        for stem, values in named.items():
            largest[stem + unit] = float(values.max())
            each |= {f"{stem}_{k}{unit}": value for k, value in enumerate(values.tolist(), first)}
    return largest, each
