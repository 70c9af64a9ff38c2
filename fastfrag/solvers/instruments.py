"""Reducing what is recorded at a frame's probes and stress gauges, for either solver."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.compiled.laws import packed_law
from fastfrag.solvers.compiled.stations import required
from fastfrag.structures.materials import Material
from fastfrag.structures.probes import Probe, Reading
from fastfrag_kernels.frames.replay import strain_to_stress
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.probes import peaks as kernel

_KINDS = {
    "size": kernel.SIZE,
    "positive": kernel.POSITIVE,
    "damage": kernel.DAMAGE,
    "stability": kernel.STABILITY,
    "twisting": kernel.TWISTING,
}


class ProbeTable(NamedTuple):
    """Probes as their kernel takes them."""

    kinds: Integers
    columns: Integers
    constants: Floats

    def raise_peaks(self, rows: Floats, peaks: Floats) -> None:
        """Raise each probe's entry of ``peaks`` to its largest value over the rows."""
        kernel.raise_peaks(rows, *self, peaks)


def probe_table(probes: Sequence[Probe], readings: Sequence[Reading], first: int) -> ProbeTable:
    """The table of the probes, for rows that hold the ``readings`` from column ``first`` on."""
    places = {reading: column for column, reading in enumerate(readings, first)}
    columns = np.zeros((len(probes), kernel.READINGS), dtype=np.int64)
    constants = np.zeros((len(probes), kernel.CONSTANTS))
    for row, probe in enumerate(probes):
        columns[row, : len(probe.readings)] = [places[reading] for reading in probe.readings]
        constants[row, : len(probe.constants)] = probe.constants
    return ProbeTable(np.array([_KINDS[probe.kind] for probe in probes]), columns, constants)


def stresses(material: Material, strain: Floats) -> Floats:
    """The compiled law's stresses under histories of strain, which are steps by at most eight."""
    law, history = packed_law(required(material.compiled())), np.zeros((len(strain), WIDTH))
    history[:, : strain.shape[1]] = strain
    parameters = np.repeat(np.array(law.parameters, dtype=np.float64)[:, None], WIDTH, axis=1)
    state = np.zeros((2, law.states, WIDTH))
    strain_to_stress(law.number, parameters, state, history)
    return history[:, : strain.shape[1]]
