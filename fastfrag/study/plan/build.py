"""Settling what a study will do, and refusing what it cannot."""

from dataclasses import replace

from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.motions.scaling import check_scalable
from fastfrag.solvers.analysis import check_steps
from fastfrag.solvers.survey import Survey
from fastfrag.study.candidates import candidates
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.stripes.loss_demands import planned_components
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.measure import measure_and_hazard
from fastfrag.study.plan.models import Models
from fastfrag.study.plan.plan import SAMPLING, Plan
from fastfrag.study.planned_motions import with_library, with_stripes


def make_plan(inputs: Inputs, survey: Survey) -> Plan:
    """Choose the measure, the hazard curve and the motions."""
    loaded, warnings = inputs.loaded, [*inputs.warnings, *survey.warnings]
    study, method = loaded.study, loaded.study.analysis.method
    if inputs.records is not None and method in SAMPLING:
        warnings.append(
            f"Records have no probability model for the {method} method to sample, so they are "
            "analysed as a cloud"
        )
        method = "cloud"
    with at_place(loaded.source):
        _check_limit_states(inputs, survey)
        _check_steps(inputs, survey)
        measure, hazard = measure_and_hazard(inputs, survey.periods, warnings)
        variations = _variations(study, inputs.models, method, warnings)
        title, solver = study.title or loaded.name, inputs.solver.replace("own", "opensees")
        plan = Plan(
            study,
            title,
            method,
            solver,
            inputs.models,
            survey,
            inputs.states,
            measure,
            hazard,
            variations,
            warnings,
        )
        warnings += [*_unused(study, method), *_blind_spots(plan)]
        if study.loss is not None and method == "stripes":
            with at_place("loss"):
                plan = replace(plan, components=planned_components(plan, study.loss))
        if method in SAMPLING:
            _check_sampling(study)
            return replace(plan, analyses=study.analysis.sample_budget)
        with at_place("cloud.rank" if method == "cloud" else "analysis.intensity"):
            if method == "cloud":
                candidates(study.cloud.rank, measure, survey.periods)
            else:
                check_scalable(measure)
        plan = with_stripes(plan, inputs) if method == "stripes" else with_library(plan, inputs)
    return replace(plan, warnings=list(dict.fromkeys(warnings)))


def _unused(study: Study, method: str) -> list[str]:
    """Keys that would change the answer under another method."""
    trains = method in SAMPLING and study.trains
    alone = "one-at-a-time" in study.uncertainty.compare
    unused = {
        "[target]": method != "stripes" and study.target and study.target.spectrum != "none",
        "[loss]": method != "stripes" and study.loss,
        "uncertainty.groups without one-at-a-time": not alone and study.uncertainty.groups,
        "cloud.compare": method != "cloud" and study.cloud.compare,
        "uncertainty.alone_under": not (method == "stripes" and alone)
        and study.uncertainty.alone_under != "all-motions",
        'uncertainty.compare = "capacities"': method == "ida"
        and "capacities" in study.uncertainty.compare,
        "importance.proposal": method != "importance" and study.importance.proposal,
        "motions.event_rate": method not in SAMPLING and study.motions.event_rate,
        "analysis.target_cov": (not trains or method == "importance") and study.analysis.target_cov,
        "sensitivity.sobol": not trains and study.sensitivity.sobol,
    }
    return [f"The {method} method here does not use {key}" for key, idle in unused.items() if idle]


def _blind_spots(plan: Plan) -> list[str]:
    """What the study asks for, and its model cannot show."""
    study, found = plan.study, []
    if study.motions.vertical and plan.survey.mass and plan.survey.vertical_period is None:
        cause = "structure has no vertical mass, so the vertical motions have no effect"
        if plan.method == "cloud" and "without-vertical" in study.cloud.compare:
            raise InputError(f"cloud.compare: the {cause}")
        found.append(f"The {cause}")
    demands = [demand for state in plan.states.values() for demand, _ in state.thresholds]
    least = study.structure.median.settling_periods
    if study.analysis.free_vibration < least and (study.loss or "residual" in "".join(demands)):
        found.append(
            "The structure's period grows as it is damaged, so its residual drift may hold a "
            f"swing; set analysis.free_vibration to {least:g}"
        )
    return found


def _check_sampling(study: Study) -> None:
    table = study.analysis
    if table.method == "importance":
        study.importance.sampler(study.motions, 0)
    if table.method == "subset":
        with at_place("subset"):
            study.subset.settings(table.sample_budget)
    if study.trains and table.surrogate == "neural":
        from fastfrag_surrogates.neural_ensemble import refusal

        if cause := refusal(table.training_size):
            raise InputError(f"analysis.surrogate: {cause}")


def _check_steps(inputs: Inputs, survey: Survey) -> None:
    """A synthetic motion's length is not known yet, so each is checked again when it is made."""
    study, records = inputs.loaded.study, inputs.records
    sizes = {(study.motions.time_step, 0)}
    if records is not None:
        motions = map(records.motion, range(len(records.names)))
        sizes = {(motion.dt, motion.horizontal.size) for motion in motions}
    for dt, samples in sizes:
        check_steps(study.analysis.settings, survey.periods[0], dt, samples)


def _check_limit_states(inputs: Inputs, survey: Survey) -> None:
    stop = inputs.loaded.study.analysis.stop_drift
    for name, state in inputs.states.items():
        for demand, limit in state.thresholds:
            if demand not in survey.demands:
                hint = suggestion(demand, survey.demands)
                if "_index" in demand and "damage_index" not in survey.demands:
                    hint = "a moment-frame gives its indexes with indexes = true"
                raise InputError(f"limit_states.{name}: unknown demand {demand!r}; {hint}")
            if "drift" in demand and limit > stop:
                raise InputError(
                    f"limit_states.{name}: a drift of {limit:g} is beyond analysis.stop_drift "
                    f"({stop:g}); drifts are ratios, so 2% is 0.02"
                )


def _variations(
    study: Study, models: Models, method: str, warnings: list[str]
) -> dict[str, list[str]]:
    table, variations = study.uncertainty, {"all variables": models.names}
    adjusted = table.dispersions or table.median_correction
    for name, group in table.groups.items():
        for variable in (variable for variable in group if variable not in models.names):
            hint = suggestion(variable, models.names) if models.names else "nothing is uncertain"
            raise InputError(f"uncertainty.groups.{name}: {variable!r} is not a variable; {hint}")
    grouped = [variable for group in table.groups.values() for variable in group]
    alone = {name: [name] for name in models.names if name not in grouped}
    if len(set(grouped)) < len(grouped) or alone.keys() & table.groups.keys():
        raise InputError(
            "uncertainty.groups: a variable stands in two groups, or has a group's name"
        )
    if method in SAMPLING:
        if table.compare or adjusted:
            warnings.append("Comparisons of uncertainty are made for cloud, stripes and ida only")
    elif not models.names:
        warnings += ["Nothing is uncertain, so there is nothing to compare"] * bool(table.compare)
    elif set(table.compare) - {"capacities"} or adjusted:
        variations["median model"] = []
        if "one-at-a-time" in table.compare:
            variations |= {
                f"{name} alone": list(each) for name, each in (alone | table.groups).items()
            }
    return variations
