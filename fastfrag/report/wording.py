"""Numbers and results in words, for the report and the terminal."""

import math
import textwrap
from typing import Any

from fastfrag.results import LimitStateResult, Optimisation, Results
from fastfrag.uncertainty.estimate import Estimate, meaningful_ends

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
#: Stands for the upper end of an interval that the analyses leave open.
NO_BOUND = "no bound"
#: The quantities whose intervals can be open.
FITTED_KINDS = ("median", "beta", "annual_rate")
_COMPONENTS = {
    "single": "that of the one horizontal component that shakes the frame",
    "geomean": "the geometric mean of the two horizontal components",
    "RotD50": "RotD50, the median over all horizontal directions",
    "RotD100": "RotD100, the largest over all horizontal directions",
}


def figure(value: float, *, plain: bool = False) -> str:
    """The value with three significant digits; ``plain`` keeps to ASCII."""
    if value == 0 or 1e-3 <= abs(value) < 1e12:
        rounded = float(f"{value:.3g}")
        decimals = max(2 - math.floor(math.log10(abs(rounded))), 0) if rounded else 0
        return f"{rounded:,.{decimals}f}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = str(int(exponent))
    return f"{mantissa}e{power}" if plain else f"{mantissa}\u00d710{power.translate(_SUPERSCRIPTS)}"


def amount(value: float, whole: float) -> str:
    """A part of a sum of money, or 0 if it is under a ten-millionth of the ``whole``."""
    return figure(value if value >= 1e-7 * whole else 0.0)


def percent(value: float, *, plain: bool = False) -> str:
    """A probability in percent."""
    return figure(100 * value, plain=plain) + "%"


def of_kind(value: float, kind: str, *, plain: bool = False) -> str:
    """A value of the quantity ``kind`` as text, in percent if it is a probability."""
    return (percent if kind.startswith("probability") else figure)(value, plain=plain)


def with_interval(interval: Estimate, kind: str, *, plain: bool = False) -> tuple[str, str]:
    """The value and the interval of the quantity ``kind``, as two pieces of text."""
    ends: tuple[float, float | None] = interval.low, interval.high
    if kind in FITTED_KINDS:
        ends = meaningful_ends(interval.value, interval.low, interval.high)
    low, high = (NO_BOUND if x is None else of_kind(x, kind, plain=plain) for x in ends)
    return of_kind(interval.value, kind, plain=plain), f"{low} to {high}"


def against_target(state: LimitStateResult, *, plain: bool = False) -> str:
    """A phrase that compares the annual rate's interval with its target; empty without both."""
    if state.annual_rate is None or state.target_rate is None:
        return ""
    target, rate = figure(state.target_rate, plain=plain), state.annual_rate
    if rate.high <= state.target_rate:
        return f"meets the target of {target}"
    if rate.low > state.target_rate:
        return f"misses the target of {target}"
    return f"is too near to call against the target of {target}"


def distribution(table: dict[str, Any]) -> str:
    """A distribution in words."""
    parts = [
        f"{len(value)} values" if isinstance(value, list | tuple) else f"{key} {value:g}"
        for key, value in table.items()
        if key != "distribution"
    ]
    return f"{table['distribution']}: {', '.join(parts)}"


def intensity_label(results: Results) -> str:
    """The study's intensity measure with its unit."""
    return f"{results.intensity}, {results.intensity_unit}"


def component_note(results: Results) -> str:
    """A note on which horizontal component the fragility and the hazard curve are in."""
    own, of_hazard = results.intensity_component, results.hazard_component
    note = f"The intensity is {_COMPONENTS[own]}."
    if results.figures.hazard is None:
        return note
    if of_hazard is None:
        note += " The hazard curve's definition is not stated, and is taken to be the same."
        if own == "single":
            note += " Published curves are usually in RotD50 or the geometric mean."
        return note
    theirs = "the same" if of_hazard == own else _COMPONENTS[of_hazard]
    return f"{note} The hazard curve's is {theirs}."


def axes_note(results: Results) -> str:
    """The note on which of the model's axes the demands by direction lie along, if it has them."""
    structure = results.structure
    if not structure.direction_periods_s or structure.space_drawing is None:
        return ""
    up = structure.space_drawing.vertical
    first, second = (axis for axis in "xyz" if axis != up)
    return (
        f"The model's {up} axis points up. Demands with _x in their names lie along its {first} "
        f"axis, and those with _y along its {second} axis. A drift or an acceleration with neither "
        "is the larger of the two."
    )


def scenario_note(results: Results) -> str:
    """The note on what an annual rate assumes, if its fragility is from a scenario's motions."""
    study, labels = results.study, quantity_labels(results)
    if "annual_rate" not in labels or "records" in study["motions"]:
        return ""
    # Only stripes follow a target, and a sweep does not keep its cases' stripes.
    may_have_stripes = results.stripes or (results.sweep and not results.probability_basis)
    if may_have_stripes and study.get("target", {}).get("spectrum", "none") != "none":
        return ""
    return (
        "The fragility comes from motions of one scenario, so the annual rates assume that the "
        "site's earthquakes resemble the scenario's in magnitude, distance, soil and pulses. The "
        "hazard curve sets only how often each intensity occurs."
    )


def quantity_labels(results: Results) -> dict[str, str]:
    """A heading for each quantity that any limit state has, the most telling first."""
    labels = {
        "probability": f"Probability {results.probability_basis}",
        "scenario_rate": "Annual rate from those earthquakes",
        "annual_rate": "Annual rate",
        "probability_in_years": f"Probability in {results.years or 0:g} years",
        "median": f"Median {intensity_label(results)}",
        "beta": "Dispersion",
        "annual_loss": "Expected annual loss",
    }
    if results.sweep is None:
        known = {kind for state in results.limit_states.values() for kind, _ in state.intervals()}
        for state in results.limit_states.values():
            if state.interpolated is not None:
                known |= {kind for kind, value in state.interpolated if value}
    else:
        cases = results.sweep.cases
        known = {kind for case in cases for _, kind, _ in case.estimates()}
        if len({case.intensity for case in cases if case.intensity}) > 1:
            labels["median"] = "Median, in each case's own intensity"
        keys = [key.lower() for key in results.sweep.keys]
        if any(key.startswith(("motions", "analysis.method")) for key in keys):
            labels["probability"] = "Probability per earthquake"
        if "hazard.years" in keys:
            labels["probability_in_years"] = "Probability in each case's years"
    if results.hazard_made_up:
        for kind in ("annual_rate", "probability_in_years", "annual_loss"):
            labels[kind] += ", made-up hazard"
    return {kind: text for kind, text in labels.items() if kind in known}


def cost_label(found: Optimisation) -> str:
    """The heading for a design's cost."""
    return "Steel, kg" if found.objective == "steel-weight" else "Initial cost"


def objective_label(found: Optimisation) -> str:
    """The heading for the objective that was minimised."""
    return "Life-cycle cost" if found.objective == "life-cycle-cost" else cost_label(found)


def risk_kind(output: str) -> str:
    """The quantity of an output such as ``collapse.probability``."""
    return output.rpartition(".")[2]


def wrapped(label: str) -> str:
    """The label, broken into lines that fit a figure's side."""
    return textwrap.fill(label, 42)
