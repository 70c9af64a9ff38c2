"""The demands of an analysis, under the names that limit states and tables use."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.solvers.analysis import Excitation, Histories, Outcome, Status
from fastfrag.structures.probes import Instruments
from fastfrag.units import G


class Instrumented(Protocol):
    """What the demands need to know of a model. A `Frame` has it."""

    @property
    def storey_heights(self) -> list[float]: ...
    @property
    def instruments(self) -> Instruments: ...
    @property
    def yield_drifts(self) -> tuple[float, ...]: ...


class LevelDemands(NamedTuple):
    """What an analysis has done to the levels by the time ``end``, in SI units.

    ``drifts`` and ``accelerations`` are peaks. ``late_drifts`` are the drifts' integrals over the
    second half of the free vibration, of which ``late_time`` has passed.
    """

    drifts: Floats
    late_drifts: Floats
    late_time: float
    accelerations: Floats
    end: float


class RecordedRows:
    """The first ``width`` columns of a solver's rows, and the probes' peaks over the rest."""

    def __init__(self, instruments: Instruments, width: int) -> None:
        self._width, self._parts = width, list[Floats]()
        self._peaks, self._table = np.zeros(len(instruments.probes)), None
        if instruments.probes:  # the kernels are loaded only where they are needed
            from fastfrag.solvers.instruments import probe_table

            self._table = probe_table(instruments.probes, instruments.readings, width)

    def add(self, rows: Floats) -> None:
        """Take more rows, which may then be overwritten."""
        self._parts.append(rows[:, : self._width].copy())
        if self._table is not None:
            self._table.raise_peaks(rows, self._peaks)


class Recording(RecordedRows):
    """What a solver records at each converged step of one analysis.

    A row is the time, each level's displacement, each level's acceleration relative to the ground,
    each gauge's strain and curvature, and the probes' readings. Of those, only peaks are kept.
    """

    def __init__(self, model: Instrumented) -> None:
        self._model, self._levels = model, len(model.storey_heights) + 1
        width = 1 + 2 * (self._levels + len(model.instruments.sections))
        super().__init__(model.instruments, width)

    def outcome(
        self, ground: Excitation, status: Status, keep: bool, levels: LevelDemands | None = None
    ) -> Outcome:
        """Reduce the rows, and ``keep`` the histories if asked.

        A solver that has gathered the demands at the ``levels`` needs rows only for instruments and
        histories. There is no residual drift unless the analysis ran to its end.
        """
        model, run, at_gauges = self._model, None, np.zeros(0)
        if levels is None or keep or model.instruments.sections:
            run = self._histories(ground)
            at_gauges = _at_gauges(model.instruments, run.strain)
            levels = levels or at_levels(run, model.storey_heights, ground.still / 2)
        residuals = np.abs(levels.late_drifts / levels.late_time) if status == "ok" else None
        demands = _named(
            model, levels.drifts, residuals, levels.accelerations, at_gauges, self._peaks
        )
        message = f"no convergence after {levels.end:.4f} s" if status == "not_converged" else ""
        return Outcome(status, demands, message, run if keep else None)

    def _histories(self, ground: Excitation) -> Histories:
        # Arrays of this size are slow to allocate, so they are reused where that can be done.
        rows, levels = np.empty((sum(map(len, self._parts)), self._width), order="F"), self._levels
        np.concatenate(self._parts, out=rows)
        time, displacement, absolute, sections = np.split(
            rows, [1, 1 + levels, 1 + 2 * levels], axis=1
        )
        # Only the base moves at time zero.
        absolute += np.interp(
            time, ground.step * np.arange(ground.horizontal.size), ground.horizontal
        )
        absolute[0, 1:] = 0.0
        depths = [gauge.half_depth for gauge in self._model.instruments.sections]
        axial, bending = sections[:, 0::2], sections[:, 1::2] * depths
        # Each series lies together in memory, where NumPy finds its extremes fastest.
        strain = np.array([(axial - bending).T, (axial + bending).T]).T
        return Histories(time[:, 0], displacement, absolute, strain)


def demand_names(model: Instrumented) -> list[str]:
    """The demands that an analysis of ``model`` returns when it runs to its end."""
    storeys, instruments = np.zeros(len(model.storey_heights)), model.instruments
    gauges, probes = np.zeros(len(instruments.sections)), np.zeros(len(instruments.probes))
    return list(_named(model, storeys, storeys, np.zeros(storeys.size + 1), gauges, probes))


def at_levels(run: Histories, heights: list[float], late_span: float) -> LevelDemands:
    """The demands in some histories, whose last ``late_span`` seconds give the residual drifts."""
    drift, end = np.diff(run.displacement, axis=1) / heights, float(run.time[-1])
    late = run.time[1:] > end - late_span
    weights = np.diff(run.time)[late]
    integrals = (drift[1:][late] * weights[:, None]).sum(axis=0)
    return LevelDemands(peaks_of(drift), integrals, weights.sum(), peaks_of(run.acceleration), end)


def peaks_of(series: Floats) -> Floats:
    """The largest size in each column."""
    return np.asarray(np.maximum(np.abs(series.max(axis=0)), np.abs(series.min(axis=0))))


def _at_gauges(instruments: Instruments, strain: Floats) -> Floats:
    """Each strain gauge's range over its limit, and then each stress gauge's tension in MPa."""
    count = len(instruments.gauges)
    values = np.ptp(strain[:, :count], axis=0).max(axis=1) / [g.limit for g in instruments.gauges]
    if not instruments.splices:
        return np.asarray(values)
    from fastfrag.solvers.instruments import stresses

    splices = enumerate(instruments.splices, count)
    tensions = [stresses(g.material, strain[:, k]).max(initial=0.0) / 1e6 for k, g in splices]
    return np.append(values, tensions)


def _named(
    model: Instrumented,
    drifts: Floats,
    residuals: Floats | None,
    accelerations: Floats,
    at_gauges: Floats,
    at_probes: Floats,
) -> dict[str, float]:
    """Name the largest of each kind, then its value at each storey, level or gauge."""
    storeys, levels = range(1, drifts.size + 1), range(drifts.size + 1)
    braces, splices = model.instruments.gauges, model.instruments.splices
    kinds: list[tuple[str, str, Sequence[object], Floats | None]] = [
        ("peak_drift", "", storeys, drifts),
        ("residual_drift", "", storeys, residuals),
        ("floor_acceleration", "_g", levels, accelerations / G),
        ("brace_strain_ratio", "", [g.name for g in braces], at_gauges[: len(braces)]),
        ("splice_stress", "_mpa", [g.name for g in splices], at_gauges[len(braces) :]),
        ("ductility", "", storeys, drifts / model.yield_drifts if model.yield_drifts else None),
    ]
    largest, each = dict[str, float](), dict[str, float]()
    for name, unit, places, values in kinds:
        if values is not None and values.size:
            largest[name + unit] = float(values.max())
            for place, value in zip(places, values.tolist(), strict=True):
                each[f"{name}_{place}{unit}"] = value
    probe_demands(model.instruments, at_probes, largest, each)
    return largest | each


def probe_demands(
    instruments: Instruments, peaks: Floats, largest: dict[str, float], each: dict[str, float]
) -> None:
    """Add the probes' demands to the ``largest`` of each kind, or to those at ``each`` place."""
    for probe, value in zip(instruments.probes, peaks.tolist(), strict=True):
        for name in probe.demands:
            group = each if any(map(str.isdigit, name)) else largest
            group[name] = max(group.get(name, 0.0), value)
