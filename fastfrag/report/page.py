"""Filling the report's template."""

import json
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from fastfrag.report import wording
from fastfrag.report.comparisons import comparisons
from fastfrag.report.design_figures import front_figure, sweep_figures
from fastfrag.report.drawing import colour, data_address, house_style
from fastfrag.report.input_figures import (
    accelerogram_figure,
    frame_figure,
    hazard_figure,
    pushover_figure,
    spectra_figure,
)
from fastfrag.report.loss_figures import group_figure, storey_figure, vulnerability_figure
from fastfrag.report.method_figures import ida_figure, match_figure
from fastfrag.report.own_model import model_facts
from fastfrag.report.risk_figures import (
    cloud_figure,
    deaggregation_figure,
    exceedance_figure,
    fragility_figure,
    prediction_figure,
)
from fastfrag.report.sampling_figures import (
    convergence_figure,
    entropy_figures,
    pulse_figures,
    sample_figures,
    sobol_figure,
)
from fastfrag.report.space_figure import space_figure
from fastfrag.results import Curve, Results, Sweep, setting_cell

_LISTED_CASES = 500


def report_html(results: Results) -> str:
    """The whole report as HTML. It has no script and loads nothing; users' text is escaped."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(
        figure=lambda value: "\u2013" if value is None else wording.figure(value),
        percent=wording.percent,
        cell=setting_cell,
        of_kind=wording.of_kind,
        amount=wording.amount,
        distribution=wording.distribution,
    )
    labels = wording.quantity_labels(results)
    with house_style():
        if results.sweep:
            template, context = "sweep.html", _sweep_context(results, results.sweep, labels)
        else:
            template, context = "report.html", _study_context(results)
    return environment.get_template(template).render(
        r=results,
        labels=labels,
        scenario_note=wording.scenario_note(results),
        axes_note=wording.axes_note(results),
        model_facts=model_facts,
        with_interval=wording.with_interval,
        study=json.dumps(results.study, indent=2, ensure_ascii=False),
        style=files(__package__).joinpath("templates/report.css").read_text("utf-8"),
        **context,
    )


def _study_context(results: Results) -> dict[str, Any]:
    words = wording.against_target, wording.cost_label, wording.objective_label, wording.risk_kind
    return {function.__name__: function for function in words} | {
        "images": _images(results),
        "comparisons": comparisons(results),
        "component_note": wording.component_note(results),
        "intensity": wording.intensity_label(results),
    }


def _sweep_context(results: Results, sweep: Sweep, labels: dict[str, str]) -> dict[str, Any]:
    drawn = sweep_figures(sweep, labels, results.leading_state)
    known = dict.fromkeys(estimate[:2] for case in sweep.cases for estimate in case.estimates())
    return {
        "drawn": [(data_address(figure), caption) for figure, caption in drawn],
        "columns": {kind: [name for name, own in known if own == kind] for kind in labels},
        "listed": _LISTED_CASES,
    }


def _images(results: Results) -> dict[str, list[str]]:
    structure, data, measure = results.structure, results.figures, wording.intensity_label(results)
    colours = {name: colour(index) for index, name in enumerate(results.limit_states)}
    basis = results.probability_basis or ""
    seen = data.reached or _stripe_shares(results)
    figures: dict[str, list[Figure]] = {
        "accelerograms": [accelerogram_figure(results.motions)],
        "spectra": [spectra_figure(results.motions, structure.periods_s[0])],
        "exceedance": [exceedance_figure(e, basis, colours) for e in data.exceedance],
        "predictions": [prediction_figure(s, colours) for s in data.predictions if s.x],
        "clouds": [cloud_figure(s, measure, colours) for s in data.clouds if s.x],
        "stripes": [cloud_figure(s, measure, colours) for s in data.stripes if s.x],
        "ida": [ida_figure(ida, measure, colours) for ida in data.ida],
    }
    # The templates ask for these whether or not the study has anything to draw in them.
    figures |= {name: [] for name in ("frame", "pushover", "hazard", "event_hazard", "matches")}
    figures |= {name: [] for name in ("convergence", "fragility", "deaggregation")}
    if structure.space_drawing:
        figures["frame"].append(space_figure(structure, structure.space_drawing))
    elif structure.beams or structure.bars or structure.springs:
        figures["frame"].append(frame_figure(structure))
    if structure.pushover:
        pushed = pushover_figure(structure.pushover, structure.weight_n, structure.second_pushover)
        figures["pushover"].append(pushed)
    if data.hazard:
        hazard = hazard_figure(data.hazard, data.hazard_fit, measure, data.hazard_beyond)
        figures["hazard"].append(hazard)
    if data.event_hazard:
        figures["event_hazard"].append(hazard_figure(data.event_hazard, None, measure))
    if data.convergence:
        figures["convergence"].append(convergence_figure(data.convergence))
    if found := results.sensitivity:
        figures["entropy"] = entropy_figures(found)
        figures["samples"] = sample_figures(found)
        figures["pulses"] = pulse_figures(found)
        figures["sobol"] = [sobol_figure(found)] if found.sobol else []
    if results.losses:
        case, worth = results.losses[0], results.study["loss"]["replacement_cost"]
        figures["vulnerability"] = [vulnerability_figure(case, worth, measure)]
        figures["loss_groups"] = [group_figure(case, measure)]
        figures["loss_storeys"] = [storey_figure(case, worth, results.intensity_unit)]
    if results.optimisation:
        figures["front"] = [front_figure(results.optimisation)]
    if data.fragility:
        figures["fragility"] = [fragility_figure(data.fragility, seen, measure, colours)]
    if data.deaggregation:
        figures["deaggregation"] = [deaggregation_figure(data.deaggregation, measure, colours)]
    if results.stripes and results.stripes[0].match:
        figures["matches"] = [match_figure(results.stripes, results.intensity_unit)]
    return {name: [data_address(figure) for figure in drawn] for name, drawn in figures.items()}


def _stripe_shares(results: Results) -> list[Curve]:
    levels = [stripe.level for stripe in results.stripes]
    return [
        Curve(name=name, x=levels, y=[s.exceeded[name] / s.analyses for s in results.stripes])
        for name in results.limit_states
    ]
