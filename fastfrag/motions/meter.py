"""Computing intensity measures: prepared once for a time step, then run on many records."""

import math
from collections.abc import Sequence

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.motions import oscillators, rotation
from fastfrag.motions.arguments import checked_periods
from fastfrag.motions.inelastic import Constant, Oscillator
from fastfrag.motions.intensity import Measure
from fastfrag.units import G
from fastfrag_kernels.motions import waveform

_HOUSNER_PERIODS = np.linspace(0.1, 2.5, 241)
_SPECTRAL = ("Sa", "AvgSa", "INp", "Housner")
_ROTATED = ("RotD50", "RotD100")
#: The columns of `integral_measures`, and the factors to each measure's unit.
_INTEGRALS = {
    "PGA": (0, 1 / G),
    "PGV": (1, 1.0),
    "PGD": (2, 1.0),
    "Arias": (3, math.pi / (2 * G)),
    "CAV": (4, 1.0),
}
_FIV_WINDOW = 0.7  # times the period


class Meter:
    """A set of measures, prepared for records of step ``dt`` in m/s2. Periods must be in seconds.

    Where a measure combines two components, one that is built from a spectrum is built from the
    combined spectrum, as ground-motion models do. Any other is taken along each direction.
    """

    def __init__(self, measures: Sequence[Measure], dt: float) -> None:
        self._measures, self._dt = measures, dt
        self._oscillators = {m: _oscillators_of(m) for m in measures if m.kind in _SPECTRAL}
        # Each oscillator is run once on the components, and once along all directions.
        wanted: dict[bool, list[tuple[float, float]]] = {False: [], True: []}
        for measure, needed in self._oscillators.items():
            wanted[measure.component in _ROTATED] += needed
        self._spectra = {rotated: _Spectra(each, dt) for rotated, each in wanted.items()}

    def __call__(self, ground: Floats, second: Floats | None = None) -> Floats:
        """The intensities as records by measures; NaN for those that lack their ``second``."""
        values = np.full((len(ground), len(self._measures)), np.nan)
        batch = _Batch(self._dt, self._spectra, ground, second)
        for column, measure in enumerate(self._measures):
            if measure.paired and second is None:
                continue
            if measure.kind in _SPECTRAL:
                needed = self._oscillators[measure]
                values[:, column] = _from_spectrum(measure, batch.psa(measure.component, needed))
            else:
                values[:, column] = batch.of_waveform(measure)
        return values


class _Spectra:
    """Banks of distinct oscillators, each a period and a damping."""

    def __init__(self, wanted: list[tuple[float, float]], dt: float) -> None:
        self.columns = {each: column for column, each in enumerate(dict.fromkeys(wanted))}
        periods, dampings = np.reshape(list(self.columns), (-1, 2)).T
        if wanted:
            checked_periods(periods, dt)
        self.stiffness = (2 * np.pi / periods) ** 2
        self.banks = oscillators.prepare_banks(periods, dampings, dt)

    def of_component(self, ground: Floats) -> Floats:
        """The pseudo-accelerations of one component, as records by oscillators."""
        return np.asarray(oscillators.displacements(self.banks, ground) * self.stiffness)

    def of_pair(self, first: Floats, second: Floats) -> Floats:
        """The RotD50 and the RotD100 displacements of one record, as two rows of oscillators."""
        by_angle = rotation.displacements_by_angle(self.banks, len(self.columns), first, second)
        return np.array([rotation.combined(by_angle, how) for how in _ROTATED])


class _Batch:
    """Some records, with what has been computed of them so far."""

    def __init__(
        self, dt: float, spectra: dict[bool, _Spectra], ground: Floats, second: Floats | None
    ) -> None:
        self._dt, self._spectra, self._ground = dt, spectra, ground
        self._second = ground if second is None else second
        self._known: dict[str, Floats] = {}

    def psa(self, component: str | None, wanted: list[tuple[float, float]]) -> Floats:
        """The pseudo-accelerations of the ``wanted`` oscillators, as records by oscillators."""
        rotated, known = component in _ROTATED, self._known
        spectra = self._spectra[rotated]
        if rotated and component not in known:
            both = [spectra.of_pair(*pair) for pair in zip(self._ground, self._second, strict=True)]
            known["RotD50"], known["RotD100"] = np.swapaxes(both, 0, 1) * spectra.stiffness
        if not rotated and "single" not in known:
            known["single"] = spectra.of_component(self._ground)
        if component == "geomean" and component not in known:
            known[component] = np.sqrt(known["single"] * spectra.of_component(self._second))
        return known[component or "single"][:, [spectra.columns[each] for each in wanted]]

    def of_waveform(self, measure: Measure) -> Floats:
        """Each record's value of a measure that is not built from an elastic spectrum."""
        dt, ground, second = self._dt, self._ground, self._second
        if measure.component == "geomean":
            return np.sqrt(_of_waveform(measure, ground, dt) * _of_waveform(measure, second, dt))
        if measure.paired:
            by_angle = [_by_angle(measure, *pair, dt) for pair in zip(ground, second, strict=True)]
            return rotation.combined(np.array(by_angle), str(measure.component))
        if measure.kind not in _INTEGRALS:
            return _of_waveform(measure, ground, dt)
        if "integrals" not in self._known:
            self._known["integrals"] = integrals(ground, dt)
        column, factor = _INTEGRALS[measure.kind]
        return factor * self._known["integrals"][:, column]


def _oscillators_of(measure: Measure) -> list[tuple[float, float]]:
    """The period and the damping of each oscillator that a spectral measure needs."""
    periods = _HOUSNER_PERIODS.tolist() if measure.kind == "Housner" else measure.seconds()
    return [(period, measure.option("damping") or 0.0) for period in periods]


def _from_spectrum(measure: Measure, psa: Floats) -> Floats:
    """Each record's value of a spectral measure, from its oscillators' pseudo-accelerations."""
    if measure.kind == "Housner":
        psv = psa * _HOUSNER_PERIODS / (2 * np.pi)
        return np.asarray(np.trapezoid(psv, _HOUSNER_PERIODS))
    if measure.kind == "Sa":
        return psa[:, 0] / G
    # The geometric mean is equation (2) of Song et al. (2020).
    with np.errstate(divide="ignore"):  # a record of zeros
        average = np.exp(np.log(psa).mean(axis=1))
    # Their equation (1), after Bojorquez and Iervolino (2011): I_Np = Sa (AvgSa / Sa)^alpha.
    alpha = measure.alpha
    return np.asarray(psa[:, 0] ** (1 - alpha) * average**alpha / G)


def integrals(ground: Floats, dt: float) -> Floats:
    """Each record's peak acceleration, velocity and displacement, and integrals of a^2 and |a|."""
    values = np.empty((len(ground), len(_INTEGRALS)))
    waveform.integral_measures(ground, dt, values)
    return values


def _of_waveform(measure: Measure, ground: Floats, dt: float) -> Floats:
    """A measure of one component that is not built from an elastic spectrum."""
    values, options = np.empty(len(ground)), dict(measure.options)
    if measure.kind in _INTEGRALS:
        column, factor = _INTEGRALS[measure.kind]
        return factor * integrals(ground, dt)[:, column]
    if measure.kind == "D":
        shares = options["from"] / 100, options["to"] / 100
        waveform.significant_durations(ground, dt, *shares, values)
    elif measure.kind == "FIV3":
        window, scratch = _FIV_WINDOW * measure.seconds()[0] / dt, np.empty(ground.shape[1])
        window = min(window, float(ground.shape[1]))
        biquad = _low_pass(measure, dt)
        waveform.filtered_incremental_velocities(ground, dt, biquad, window, scratch, values)
    elif measure.kind in ("Sdi", "Say"):
        kinds: tuple[Constant, ...] = ("strength", "reduction", "ductility")
        constant = next(kind for kind in kinds if kind in options)
        level = np.array([options[constant] * (G if constant == "strength" else 1.0)])
        oscillator = Oscillator(measure.seconds()[0], 0.05, options.get("hardening", 0.0))
        for index, record in enumerate(ground):
            sd, strength, _, _ = oscillator.respond(record, dt, constant, level)[:, 0]
            values[index] = sd if measure.kind == "Sdi" else strength / G
    else:
        raise NotImplementedError(f"the measure {measure} has no computation")
    return values


def _low_pass(measure: Measure, dt: float) -> Floats:
    """The coefficients of a second-order Butterworth filter, by the bilinear transform."""
    cutoff = measure.option("cutoff") or 0.0
    if cutoff * dt >= 0.5:
        raise InputError(f"{measure}: needs a time step under {0.5 / cutoff:g} s, not {dt:g} s")
    k = math.tan(math.pi * cutoff * dt)
    a = np.array([1 + math.sqrt(2) * k + k * k, 2 * (k * k - 1), 1 - math.sqrt(2) * k + k * k])
    return np.asarray(np.array([k * k, 2 * k * k, k * k, *a]) / a[0])


def _by_angle(measure: Measure, first: Floats, second: Floats, dt: float) -> Floats:
    """A waveform measure of one record along each of `rotation.ANGLES`."""
    if measure.kind in ("PGA", "PGV", "PGD"):
        integrations, factor = _INTEGRALS[measure.kind]
        pair = np.array([first, second])
        for _ in range(integrations):
            pair[:, 1:] = np.cumsum(pair[:, 1:] + pair[:, :-1], axis=1) * (dt / 2)
            pair[:, 0] = 0.0
        return factor * rotation.peaks_by_angle(*pair)
    rotated = (math.cos(angle) * first + math.sin(angle) * second for angle in rotation.ANGLES)
    return np.array([_of_waveform(measure, record[None], dt)[0] for record in rotated])
