"""The study's intensity measure, and the hazard curve that goes with it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fastfrag.errors import InputError, at_place
from fastfrag.motions.intensity import Measure
from fastfrag.motions.targets.site import HazardSpectrum, spectrum_at
from fastfrag.motions.targets.target import terms_of
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.hazard.files.choosing import choose
from fastfrag.study.keys.study import Study
from fastfrag.study.keys.tables import HazardTable
from fastfrag.study.plan.example_hazard import MADE_UP, is_made_up
from fastfrag.study.plan.inputs import Inputs, hazard_key


def measure_and_hazard(
    inputs: Inputs, periods: Sequence[float], warnings: list[str]
) -> tuple[Measure, HazardCurve | None]:
    """The study's measure is its own choice, else the hazard's, else Sa(T1)."""
    study, table = inputs.loaded.study, inputs.loaded.study.hazard

    def named(name: str | None, key: str) -> Measure | None:
        with at_place(key):
            return None if name is None else Measure.named(name).at(periods)

    chosen = named(study.analysis.intensity, "analysis.intensity")
    if table is None:
        return chosen or Measure.named("Sa(T1)").at(periods), None
    declared = named(table.imt, "hazard.imt")
    if chosen and declared and not chosen.matches(declared):
        raise InputError(
            f"analysis.intensity: is {chosen}, but the hazard curve is in {declared}; the two must "
            "be the same"
        )
    # The study's choice of component says nothing about the curve's.
    wanted = declared or (chosen and replace(chosen, component=None))
    with at_place("hazard"):
        if inputs.hazard_curves:
            curve = choose(
                table.file or "its table", inputs.hazard_curves, table, wanted, hazard_key
            )
        elif table.coefficients is None and table.spectra:
            curve = _of_spectra(table.spectra, wanted or Measure.named("Sa(T1)").at(periods))
        else:
            curve = replace(HazardCurve.second_order(*table.coefficients or ()), measure=wanted)
            if table.ordinates:
                warnings.append("The hazard is that of its coefficients; its points are not used")
        if table.fit == "second-order" and curve.coefficients is None:
            curve = curve.fitted()
    if curve.measure is None:
        raise InputError(
            "hazard.imt: is needed, since the curve does not say which measure it is in; write "
            'for example imt = "Sa(1.0)"'
        )
    measure = chosen or curve.measure
    if is_made_up(table):
        warnings.append(MADE_UP)
    warnings += curve.warnings
    is_of_spectra = not inputs.hazard_curves and table.coefficients is None
    if not (curve.stated or is_of_spectra):
        warnings += _assumptions(study, table, curve.measure)
    if curve.measure.component not in (None, measure.component or "single"):
        warnings.append(
            f"The hazard curve is in {curve.measure}, but the fragility is in {measure}"
            f"{'' if measure.paired else ' of one component'}, which biases the annual rates; "
            "leave analysis.intensity out to use the curve's definition"
        )
    return measure, curve


def _assumptions(study: Study, table: HazardTable, measure: Measure) -> list[str]:
    """What is taken on trust about a curve whose source does not name its measure."""
    notes = []
    if table.file is not None:
        notes.append("The hazard file does not name its measure; it is taken to be the study's")
    elif table.imt is None:
        notes.append(
            "The hazard curve is taken to be in analysis.intensity, whatever that is set to; state "
            "its own measure in hazard.imt"
        )
    written = Measure.named(table.imt or study.analysis.intensity or str(measure))
    if any(period.mode for period in written.periods):
        notes.append(
            f"The hazard curve is taken to be in {written} of whichever structure is analysed, "
            "but a curve holds at one period only; give hazard.imt with its period in seconds"
        )
    if table.file is None and table.coefficients is not None and measure.unit != "g":
        notes.append(f"The hazard's coefficients are taken to be for {measure} in {measure.unit}")
    return notes


def _of_spectra(spectra: Sequence[HazardSpectrum], measure: Measure) -> HazardCurve:
    """The curve of some code spectra. It ends just beyond them, and so continues as they do."""
    if measure.kind not in ("PGA", "Sa"):
        raise InputError(f"spectra: give the hazard of PGA and Sa only, and not of {measure}")
    period = np.array([terms_of(measure)[0][0] if measure.kind == "Sa" else 0.0])
    given = [each.return_period for each in spectra]
    years = np.unique([given[0] / 1.01, *given, given[-1] * 1.01])
    levels = [spectrum_at(spectra, each).elastic(period)[0] for each in years]
    return replace(HazardCurve.from_points(levels, 1 / years, "spectra"), measure=measure)
