"""The spectra of a record set as one table, with accelerations in g."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, some
from fastfrag.motions.grouping import how_to_pair, records_of
from fastfrag.motions.inelastic import inelastic_spectrum
from fastfrag.motions.oscillators import Method
from fastfrag.motions.record import Component, aligned
from fastfrag.motions.rotation import combination_named, combined_spectrum
from fastfrag.motions.spectra import Spectrum, response_spectrum
from fastfrag.threads import map_threads
from fastfrag.units import G

_PERIODS = [float(f"{period:.3g}") for period in np.geomspace(0.01, 10, 100)]
_PSEUDO = ["record", "period_s", "psa_g", "psv_m_s", "sd_m"]
_YIELDING = ["record", "period_s", "sd_m", "strength_g", "ductility", "reduction", "damping"]


@dataclass(frozen=True)
class Line:
    """One spectrum, as periods by columns. ``case`` tells it from the record's others."""

    record: str
    case: str
    values: Floats


@dataclass(frozen=True)
class RecordSpectra:
    """A table of spectra. ``drawn`` is the column that a plot shows, under the axis ``label``."""

    header: list[str]
    lines: list[Line]
    drawn: str
    label: str
    warnings: list[str] = field(default_factory=list)

    def rows(self) -> Iterator[list[object]]:
        """The table's rows: one for each record, case and period."""
        return ([line.record, *row] for line in self.lines for row in line.values.tolist())


def elastic(
    components: list[Component], periods: list[float] | None, dampings: list[float], method: Method
) -> RecordSpectra:
    """The table of each component's pseudo and true spectra."""

    spectrum_of = partial(response_spectrum, method=method, true_spectra=True)

    def lines(c: Component) -> list[Line]:
        s = spectrum_of(c.acceleration, c.dt, periods or [0, *_PERIODS], dampings)
        return _damped_lines(c.name, s, s.sa / G if s.sa is not None else None, s.sv)

    found = [line for part in map_threads(lines, components, None) for line in part]
    header = [*_PSEUDO, "sa_g", "sv_m_s", "damping"]
    return RecordSpectra(header, found, "psa_g", "Pseudo-acceleration, g")


def combined(
    components: list[Component], periods: list[float] | None, dampings: list[float], name: str
) -> RecordSpectra:
    """The table of the spectra of each recording's two horizontals together."""
    combination, records = combination_named(name), records_of(components)
    found, wanted = [], periods or [0, *_PERIODS]
    unpaired = [r.horizontals[0].name for r in records if len(r.horizontals) == 1]
    for record in (record for record in records if len(record.horizontals) == 2):
        dt, (first, second) = aligned(*record.horizontals)
        spectrum = combined_spectrum(first, second, dt, wanted, dampings, component=combination)
        found += _damped_lines(record.name, spectrum)
    if not found:
        raise InputError(
            f"{combination} needs both horizontals of a recording, and no such pair was found; "
            + how_to_pair("--record-table")
        )
    warnings = [f"Left out for want of a second horizontal: {some(unpaired)}"] if unpaired else []
    label = f"{combination} pseudo-acceleration, g"
    return RecordSpectra([*_PSEUDO, "damping"], found, "psa_g", label, warnings)


def _damped_lines(name: str, s: Spectrum, *more: Any) -> list[Line]:
    columns = np.broadcast_arrays(s.periods, s.psa / G, s.psv, s.sd, *more, s.damping[:, None])
    return [
        Line(name, f"{100 * ratio:g}% damping", values)
        for ratio, values in zip(s.damping, np.stack(columns, axis=-1), strict=True)
    ]


def inelastic(
    components: list[Component],
    periods: list[float] | None,
    dampings: list[float],
    constant: str,
    levels: list[float],
    hardening: float,
) -> RecordSpectra:
    """The table of each component's spectra at constant strength (g), reduction or ductility."""
    unit, size = (" g", G) if constant == "strength" else ("", 1.0)
    wanted: Any = {constant: np.multiply(levels, size), "hardening": hardening}
    found = []
    for c in components:
        for ratio in dampings:
            s = inelastic_spectrum(c.acceleration, c.dt, periods or _PERIODS, ratio, **wanted)
            columns = s.periods, s.sd, s.strength / G, s.ductility, s.reduction, ratio
            stacked = np.stack(np.broadcast_arrays(*columns), axis=-1)
            for level, values in zip(levels, stacked, strict=True):
                case = f"{constant} {level:g}{unit}, {100 * ratio:g}% damping"
                found.append(Line(c.name, case, values))
    if constant == "ductility":
        return RecordSpectra(_YIELDING, found, "strength_g", "Yield strength, g")
    return RecordSpectra(_YIELDING, found, "sd_m", "Peak displacement, m")
