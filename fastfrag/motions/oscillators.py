"""Banks of linear oscillators, prepared once and run on many records."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from fastfrag.arrays import Floats, Integers, aligned_zeros, padded
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.motions import peak_displacement as tuned
from fastfrag_kernels.motions.linear_response import response_histories, response_peaks
from fastfrag_kernels.motions.steps import step_matrices

Method: TypeAlias = Literal["nigam-jennings", "newmark"]


@dataclass(frozen=True)
class Bank:
    """Oscillators that share a number of sub-steps.

    ``columns`` are their places in the caller's list. ``filters`` is set where the tuned kernel
    applies, which is where there are no sub-steps.
    """

    columns: Integers
    substeps: int
    matrices: Floats
    filters: Floats | None


def prepare_banks(
    periods: Floats, dampings: Floats, dt: float, method: Method = "nigam-jennings"
) -> list[Bank]:
    """The oscillators of positive period, grouped by PEER's rule of ceil(10 dt / T) sub-steps."""
    flexible = np.flatnonzero(periods > 0)
    counts = np.ceil(10 * dt / periods[flexible] * (1 - 1e-12)).astype(np.int64)
    banks = []
    for substeps in np.unique(counts).tolist():
        columns = flexible[counts == substeps]
        multiple = tuned.GROUP if substeps == 1 else WIDTH
        omega = padded(2 * np.pi / periods[columns], multiple)
        zeta = padded(dampings[columns], multiple)
        matrices = np.empty((10, omega.size))
        step_matrices(omega, zeta, dt / substeps, method == "newmark", matrices)
        matrices[8], matrices[9] = omega**2, 2 * zeta * omega
        filters = None
        # The filter's coefficients hold (omega dt)^2 to a relative 1e-16 / (omega dt)^2 only.
        if substeps == 1 and omega.min() * dt > 2e-5:
            filters = aligned_zeros(omega.size // WIDTH, tuned.FILTER_ROWS, WIDTH)
            tuned.filter_coefficients(matrices, filters)
        banks.append(Bank(columns, substeps, matrices, filters))
    return banks


def _spans(ground: Floats, spans: Integers | None) -> Integers:
    return np.full((len(ground), 2), (0, ground.shape[1]), np.int64) if spans is None else spans


def all_peaks(bank: Bank, ground: Floats, spans: Integers | None = None) -> Floats:
    """The peak displacement, velocity and absolute acceleration, as (records, 3, oscillators).

    With ``spans``, each record is only its samples between those slice bounds.
    """
    peaks = np.empty((len(ground), 3, bank.matrices.shape[1]))
    response_peaks(ground, _spans(ground, spans), bank.matrices, bank.substeps, peaks)
    return peaks[:, :, : bank.columns.size]


def displacement_peaks(bank: Bank, ground: Floats, spans: Integers | None = None) -> Floats:
    """The peak displacements alone, as records by oscillators."""
    if bank.filters is None:
        return all_peaks(bank, ground, spans)[:, 0]
    peaks = np.empty((len(ground), bank.matrices.shape[1]))
    notes = aligned_zeros(ground.shape[1] // tuned.BLOCK + 1, tuned.NOTE_ROWS, WIDTH)
    tuned.peak_displacements(ground, _spans(ground, spans), bank.filters, notes, peaks)
    return peaks[:, : bank.columns.size]


def displacements(banks: list[Bank], ground: Floats, spans: Integers | None = None) -> Floats:
    """The `displacement_peaks` of all the banks, in the order in which they were asked for."""
    peaks = np.empty((len(ground), sum(bank.columns.size for bank in banks)))
    for bank in banks:
        peaks[:, bank.columns] = displacement_peaks(bank, ground, spans)
    return peaks


def histories(bank: Bank, ground: Floats) -> Floats:
    """The histories of the responses of `all_peaks`, as (records, 3, oscillators, samples)."""
    out = np.empty((len(ground), 3, bank.columns.size, ground.shape[1]))
    response_histories(ground, bank.matrices, bank.substeps, out)
    return out
