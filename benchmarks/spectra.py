"""Batches of response spectra on one thread, against the fastest installed peer."""

from collections.abc import Callable
from functools import partial

import numba
import numpy as np
from scipy import signal

import fastfrag
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats

DT, SAMPLES, DAMPING = 0.005, 8000, 0.05
PERIODS = np.geomspace(0.05, 10.0, 128)

_Peer = Callable[[Floats], Floats]


def records(count: int, samples: int = SAMPLES) -> Floats:
    """Synthetic earthquakes, each repeated or cut to one length."""
    suite = fastfrag.simulate(count, magnitude=7.0, distance_km=10.0, time_step=DT)
    return np.array([np.resize(motion.acceleration, samples) for motion in suite])


def _ours(batch: Floats, periods: Floats = PERIODS) -> Floats:
    return fastfrag.response_spectrum(batch, DT, periods, DAMPING, workers=1).sd


def _lfilter() -> _Peer:
    """The exact recursion through SciPy. The design of the filters is left out of its time."""
    systems = [([1.0], [1.0, 2 * DAMPING * omega, omega**2]) for omega in 2 * np.pi / PERIODS]
    filters = [signal.cont2discrete(system, DT, method="foh")[:2] for system in systems]
    return lambda batch: np.transpose(
        [np.abs(signal.lfilter(b[0], a, batch)).max(axis=1) for b, a in filters]
    )


def _sgsim() -> _Peer:
    from sgsim.motion.signal import response_spectra

    return lambda batch: response_spectra(DT, batch, PERIODS, DAMPING)[0]


def _gmspy() -> _Peer:
    from gmspy import elas_resp_spec

    return lambda batch: np.array([elas_resp_spec(DT, x, PERIODS, DAMPING)[:, 4] for x in batch])


def _eqsig() -> _Peer:
    from eqsig.sdof import pseudo_response_spectra

    return lambda batch: np.array(
        [pseudo_response_spectra(x, DT, PERIODS, DAMPING)[0] for x in batch]
    )


def run(quick: bool) -> list[Result]:
    """Compare oscillator steps a second, and show that memory does not grow with the work."""
    numba.set_num_threads(1)
    batch = records(256)
    # Each gets a batch that takes it about a tenth of a second.
    sizes = {"ours": 256, "lfilter": 16, "sgsim": 16, "gmspy": 8, "eqsig": 1}
    calls: dict[str, Callable[[], object]] = {"ours": partial(_ours, batch)}
    skipped = []
    for make in (_lfilter, _sgsim, _gmspy, _eqsig):
        name = make.__name__.lstrip("_")
        try:
            peer = make()
        except ImportError:
            skipped.append(name)
            continue
        part = batch[: sizes[name]]
        error = np.median(np.abs(peer(part) / _ours(part) - 1))
        require_agreement(f"the spectra of {name} and ours", float(error), 2e-3)
        calls[name] = partial(peer, part)
    seconds = median_seconds(calls, 5 if quick else 21)
    rates = {name: sizes[name] * SAMPLES * PERIODS.size / time for name, time in seconds.items()}
    fastest = max(rates.keys() - {"ours"}, key=rates.__getitem__)
    long, many = records(1, 10 * SAMPLES), np.geomspace(0.05, 10.0, 1280)
    details: dict[str, object] = {
        "threads": 1,
        "billion_steps_per_s": {name: round(rate / 1e9, 3) for name, rate in rates.items()},
        "peak_mb_by_periods_and_samples": {
            "128 x 8,000": peak_megabytes(partial(_ours, batch[0])),
            "1,280 x 8,000": peak_megabytes(partial(_ours, batch[0], many)),
            "1,280 x 80,000": peak_megabytes(partial(_ours, long, many)),
        },
        "skipped": skipped,
    }
    return [Result("spectra", fastest, rates["ours"] / rates[fastest], details)]
