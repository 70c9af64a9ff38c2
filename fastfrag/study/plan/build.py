"""Settling what any method needs of a study, and refusing what none can do."""

from fastfrag.errors import InputError, suggestion
from fastfrag.motions.synthesis.site import VS30
from fastfrag.solvers.analysis import check_steps
from fastfrag.solvers.survey import Survey
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.measure import measure_and_hazard
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.plan.space import floors_out_of_line, hint_in_space

NO_VERTICAL_MASS = "structure has no vertical mass, so the vertical motions have no effect"
_STIFF_SITE = 360.0  # m/s, the least Vs30 of the site class C


def make_plan(
    inputs: Inputs, survey: Survey, method: str, samples: bool, warnings: list[str]
) -> Plan:
    """Choose the measure, the hazard curve and the sets of analyses."""
    _check_limit_states(inputs, survey)
    _check_steps(inputs, survey)
    study, models = inputs.loaded.study, inputs.models
    if study.motions.angle != 0 and survey.horizontals == 1:
        raise InputError(
            "motions.angle: turns a recording's two horizontals, but this structure is shaken by "
            "one; leave it out, or shake a model in three dimensions along both its axes"
        )
    measure, hazard = measure_and_hazard(inputs, survey, warnings)
    own = AnalysisSet(method, "own", tuple(models.names))
    sets = own, *_comparisons(inputs, samples, warnings)
    return Plan(
        study=study,
        title=study.title or inputs.loaded.name,
        method=method,
        samples=samples,
        solver="compiled" if inputs.solver == "compiled" else "opensees",
        models=models,
        survey=survey,
        states=inputs.states,
        measure=measure,
        hazard=hazard,
        sets=sets,
        solver_reason=inputs.solver_reason,
        tape_model=inputs.tape_model,
        proof=inputs.proof,
    )


def blind_spots(plan: Plan) -> list[str]:
    """Warnings of what the study asks for, and its model cannot show."""
    study, found = plan.study, floors_out_of_line(plan)
    if ignores_verticals(plan):
        found.append(f"The {NO_VERTICAL_MASS}")
    elif study.motions.vertical and plan.survey.nodes_lack_vertical_mass:
        found.append(
            "The vertical motions shake only the members' own mass, since a node's mass is "
            "horizontal; give the nodes a vertical_mass too"
        )
    demands = [demand for state in plan.states.values() for demand, _ in state.thresholds]
    least = study.structure.median.settling_periods
    if study.analysis.free_vibration < least and (study.loss or "residual" in "".join(demands)):
        found.append(
            "The structure's period grows as it is damaged, so its residual drift may hold a "
            f"swing; set analysis.free_vibration to {least:g}"
        )
    return found


def overstated_verticals(plan: Plan) -> list[str]:
    """A warning for a study of synthetic motions, if its structure feels verticals on soil.

    Their ratio to the horizontals allows for soil that yields, and the horizontals do not.
    """
    motions = plan.study.motions
    on_soil = VS30[motions.site_class] < _STIFF_SITE
    if not (motions.vertical and on_soil) or ignores_verticals(plan):
        return []
    return [
        f"Synthetic verticals on the site class {motions.site_class} are several times too strong "
        "at short periods in strong shaking; use records with their verticals"
    ]


def ignores_verticals(plan: Plan) -> bool:
    """Whether the study applies vertical motions that its structure cannot feel."""
    survey = plan.survey
    is_known = survey.mass or survey.script_mass
    return bool(plan.study.motions.vertical and is_known and survey.vertical_period is None)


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
                hint = hint_in_space(demand, survey) or suggestion(demand, survey.demands)
                if "_index" in demand and "damage_index" not in survey.demands:
                    hint = "a moment-frame gives its indexes with indexes = true"
                raise InputError(f"limit_states.{name}: unknown demand {demand!r}; {hint}")
            if "drift" in demand and limit > stop:
                raise InputError(
                    f"limit_states.{name}: a drift of {limit:g} is beyond analysis.stop_drift "
                    f"({stop:g}); drifts are ratios, so 2% is 0.02. If the structure stands that "
                    "far, raise analysis.stop_drift"
                )


def _comparisons(inputs: Inputs, samples: bool, warnings: list[str]) -> list[AnalysisSet]:
    """The sets of analyses that ``[uncertainty]`` asks for beside the study's own."""
    table, names = inputs.loaded.study.uncertainty, inputs.models.names
    adjusted = table.dispersions or table.median_correction
    for name, group in table.groups.items():
        if unknown := [variable for variable in group if variable not in names]:
            hint = suggestion(unknown[0], names) if names else "nothing is uncertain"
            raise InputError(f"uncertainty.groups.{name}: {unknown[0]!r} is not a variable; {hint}")
    grouped = [variable for group in table.groups.values() for variable in group]
    alone = {name: (name,) for name in names if name not in grouped}
    if len(set(grouped)) < len(grouped) or alone.keys() & table.groups.keys():
        raise InputError(
            "uncertainty.groups: a variable stands in two groups, or has a group's name"
        )
    sets = []
    if samples:
        if table.compare or adjusted:
            warnings.append("Comparisons of uncertainty are made for cloud, stripes and ida only")
    elif not names:
        if table.compare:
            warnings.append("Nothing is uncertain, so there is nothing to compare")
    elif set(table.compare) - {"capacities"} or adjusted:
        sets.append(AnalysisSet("median model", "median", ()))
        if "one-at-a-time" in table.compare:
            groups = (alone | table.groups).items()
            sets += [AnalysisSet(f"{name} alone", "alone", drawn) for name, drawn in groups]
    return sets
