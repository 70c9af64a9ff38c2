"""Filling the report's template."""

import json
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fastfrag.report import (
    design_figures,
    input_figures,
    loss_figures,
    method_figures,
    risk_figures,
    sampling_figures,
    wording,
)
from fastfrag.report.comparisons import comparisons
from fastfrag.report.drawing import colour, data_address, house_style
from fastfrag.results import Curve, Results, Sweep, setting_cell

_LISTED_CASES = 500


def report_html(results: Results) -> str:
    """The whole report. It has no script and loads nothing; users' text is escaped."""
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
        own = _of_sweep(results, results.sweep, labels) if results.sweep else _of_study(results)
    return environment.get_template("sweep.html" if results.sweep else "report.html").render(
        r=results,
        labels=labels,
        scenario_note=wording.scenario_note(results),
        with_interval=wording.with_interval,
        study=json.dumps(results.study, indent=2, ensure_ascii=False),
        style=files(__package__).joinpath("templates/report.css").read_text("utf-8"),
        **own,
    )


def _of_study(results: Results) -> dict[str, Any]:
    words = wording.against_target, wording.cost_label, wording.objective_label, wording.risk_kind
    return {function.__name__: function for function in words} | {
        "images": _images(results),
        "comparisons": comparisons(results),
        "component_note": wording.component_note(results),
        "intensity": wording.intensity_label(results),
    }


def _of_sweep(results: Results, sweep: Sweep, labels: dict[str, str]) -> dict[str, Any]:
    drawn = design_figures.sweep_figures(sweep, labels, results.leading_state)
    known = dict.fromkeys(
        (kind, name) for case in sweep.cases for name, kind, _ in case.estimates()
    )
    return {
        "drawn": [(data_address(figure), caption) for figure, caption in drawn],
        "columns": {kind: [name for own, name in known if own == kind] for kind in labels},
        "listed": _LISTED_CASES,
    }


def _images(results: Results) -> dict[str, list[str]]:
    structure, data, measure = results.structure, results.figures, wording.intensity_label(results)
    colours = {name: colour(index) for index, name in enumerate(results.limit_states)}
    basis = results.probability_basis or ""
    seen = data.reached or _stripe_shares(results)
    figures = {
        "frame": [input_figures.frame_figure(structure)]
        if structure.beams + structure.bars + structure.springs
        else [],
        "pushover": [input_figures.pushover_figure(structure.pushover, structure.weight_n)]
        if structure.pushover
        else [],
        "accelerograms": [input_figures.accelerogram_figure(results.motions)],
        "spectra": [input_figures.spectra_figure(results.motions, structure.periods_s[0])],
        "hazard": [
            input_figures.hazard_figure(data.hazard, data.hazard_fit, measure, data.hazard_beyond)
        ]
        if data.hazard
        else [],
        "exceedance": [risk_figures.exceedance_figure(e, basis, colours) for e in data.exceedance],
        "predictions": [
            risk_figures.prediction_figure(s, colours) for s in data.predictions if s.x
        ],
        "clouds": [risk_figures.cloud_figure(s, measure, colours) for s in data.clouds if s.x],
        "stripes": [risk_figures.cloud_figure(s, measure, colours) for s in data.stripes if s.x],
        "ida": [method_figures.ida_figure(ida, measure, colours) for ida in data.ida],
        "fragility": [],
        "deaggregation": [],
        "matches": [],
        "convergence": [sampling_figures.convergence_figure(c) for c in [data.convergence] if c],
        "event_hazard": [
            input_figures.hazard_figure(c, None, measure) for c in [data.event_hazard] if c
        ],
    }
    if found := results.sensitivity:
        figures["entropy"] = sampling_figures.entropy_figures(found)
        figures["samples"] = sampling_figures.sample_figures(found)
        figures["sobol"] = [sampling_figures.sobol_figure(found)] if found.sobol else []
    for case in results.losses[:1]:
        worth = results.study["loss"]["replacement_cost"]
        figures["vulnerability"] = [loss_figures.vulnerability_figure(case, worth, measure)]
        figures["loss_groups"] = [loss_figures.group_figure(case, measure)]
        figures["loss_storeys"] = [loss_figures.storey_figure(case, worth, results.intensity_unit)]
    if results.optimisation:
        figures["front"] = [design_figures.front_figure(results.optimisation)]
    if data.fragility:
        figures["fragility"] = [
            risk_figures.fragility_figure(data.fragility, seen, measure, colours)
        ]
    if data.deaggregation:
        figures["deaggregation"] = [
            method_figures.deaggregation_figure(data.deaggregation, measure, colours)
        ]
    if results.stripes and results.stripes[0].match:
        figures["matches"] = [method_figures.match_figure(results.stripes, results.intensity_unit)]
    return {name: [data_address(figure) for figure in drawn] for name, drawn in figures.items()}


def _stripe_shares(results: Results) -> list[Curve]:
    levels = [stripe.level for stripe in results.stripes]
    return [
        Curve(name=name, x=levels, y=[s.exceeded[name] / s.analyses for s in results.stripes])
        for name in results.limit_states
    ]
