"""What a study will do, settled once the model's periods are known and before any analysis."""

from dataclasses import dataclass, field, replace

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, suggestion
from fastfrag.fragility.cloud import LEAST_ANALYSES
from fastfrag.fragility.limit_states import LimitState
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library
from fastfrag.motions.scaling import check_scalable
from fastfrag.risk.hazard import HazardCurve
from fastfrag.solvers.survey import Survey
from fastfrag.study import stripe_sets
from fastfrag.study.candidates import candidates
from fastfrag.study.choice_of_measure import measure_and_hazard
from fastfrag.study.choice_of_motions import library_of, thinned
from fastfrag.study.inputs import Inputs, at_place
from fastfrag.study.models import Models
from fastfrag.study.schema import Study
from fastfrag.study.stripe_sets import StripeSet

#: The methods that sample synthetic earthquakes.
SAMPLING = ("surrogate", "monte-carlo", "importance", "subset")
_MOTIONS_A_STRIPE = 40


@dataclass(frozen=True)
class Plan:
    """A study that is ready to run.

    Attributes
    ----------
    variations
        The variables that are drawn in each run of the method, by that run's name. The first is
        the study's own, and the others are for comparison.
    library, intensity
        The motions of a cloud or an IDA.
    analyses
        The most that the study will run.
    """

    study: Study
    title: str
    method: str
    solver: str
    models: Models
    survey: Survey
    states: dict[str, LimitState]
    measure: Measure
    hazard: HazardCurve | None
    variations: dict[str, list[str]]
    warnings: list[str]
    analyses: int = 0
    library: Library | None = None
    intensity: Floats = field(default_factory=lambda: np.empty(0))
    stripes: list[StripeSet] = field(default_factory=list)

    @property
    def repeats(self) -> int:
        """The analyses to repeat in OpenSees, beyond the budget."""
        return min(self.study.analysis.cross_check, self.analyses) * (self.solver == "compiled")

    @property
    def leading_state(self) -> str:
        """The one whose failures are studied: as chosen, or named collapse, or the last."""
        named = [name for name in self.states if name.lower() == "collapse"]
        return self.study.sensitivity.state or [*named, *reversed(self.states)][0]

    @property
    def models_per_motion(self) -> int:
        """One, unless something is uncertain."""
        return self.study.uncertainty.models_per_motion if self.models.names else 1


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
        warnings += _unused(study, method)
        if method in SAMPLING:
            _check_sampling(study)
            return replace(plan, analyses=study.analysis.sample_budget)
        with at_place("cloud.rank" if method == "cloud" else "analysis.intensity"):
            if method == "cloud":
                candidates(study.cloud.rank, measure, survey.periods)
            else:
                check_scalable(measure)
        return _with_stripes(plan, inputs) if method == "stripes" else _with_library(plan, inputs)


def _unused(study: Study, method: str) -> list[str]:
    """Keys that would change the answer under another method."""
    trains = method in SAMPLING and study.trains
    unused = {
        "[target]": method != "stripes" and study.target and study.target.spectrum != "none",
        "importance.proposal": method != "importance" and study.importance.proposal,
        "motions.event_rate": method not in SAMPLING and study.motions.event_rate,
        "analysis.target_cov": (not trains or method == "importance") and study.analysis.target_cov,
        "sensitivity.sobol": not trains and study.sensitivity.sobol,
    }
    return [f"The {method} method here does not use {key}" for key, idle in unused.items() if idle]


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


def _check_limit_states(inputs: Inputs, survey: Survey) -> None:
    stop, leading = inputs.loaded.study.analysis.stop_drift, inputs.loaded.study.sensitivity.state
    if leading is not None and leading not in inputs.states:
        hint = suggestion(leading, inputs.states)
        raise InputError(f"sensitivity.state: {leading!r} is not a limit state; {hint}")
    for name, state in inputs.states.items():
        for demand, limit in state.thresholds:
            if demand not in survey.demands:
                hint = suggestion(demand, survey.demands)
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
    for name in table.median_correction.keys() - study.limit_states.keys():
        hint = suggestion(name, study.limit_states)
        raise InputError(f"uncertainty.median_correction: {name!r} is not a limit state; {hint}")
    adjusted = table.dispersions or table.median_correction
    if method in SAMPLING:
        if table.compare or adjusted:
            warnings.append("Comparisons of uncertainty are made for cloud, stripes and ida only")
    elif not models.names:
        warnings += ["Nothing is uncertain, so there is nothing to compare"] * bool(table.compare)
    elif table.compare or adjusted:
        variations["median model"] = []
        if "one-at-a-time" in table.compare:
            variations |= {f"{name} alone": [name] for name in models.names}
    return variations


def _affordable(plan: Plan, each: int, wanted: int) -> int:
    """How many of the ``wanted`` motions the budget allows, at ``each`` analyses a model."""
    budget, cost = plan.study.analysis.budget, each * plan.models_per_motion * len(plan.variations)
    count = min(wanted, (budget or wanted * cost) // cost)
    if count < LEAST_ANALYSES:
        cause = f"the budget of {budget} allows {count}, at {cost} analyses each"
        raise InputError(
            f"the {plan.method} method needs at least {LEAST_ANALYSES} horizontal motions, but "
            + (cause if count < wanted else f"there are {count}")
        )
    if count < wanted:
        plan.warnings.append(f"The budget allows {count} of the {wanted} motions")
    return count


def _motions(
    plan: Plan, inputs: Inputs, each: int, most: int | None = None
) -> tuple[Library, Floats]:
    """A larger budget keeps a smaller one's synthetic motions, and so reuses their analyses."""
    table = plan.study.motions
    count = most or table.count
    if inputs.records is None and table.strongest is None:
        count = _affordable(plan, each, count)
    with at_place("motions.records" if inputs.records else "motions"):
        found = library_of(inputs, plan.measure, plan.survey, count, plan.warnings)
    return thinned(*found, _affordable(plan, each, min(len(found[0]), most or len(found[0]))))


def _with_library(plan: Plan, inputs: Inputs) -> Plan:
    each = plan.study.ida.runs if plan.method == "ida" else 1
    library, intensity = _motions(plan, inputs, each)
    total = len(library) * each * plan.models_per_motion * len(plan.variations)
    return replace(plan, analyses=total, library=library, intensity=intensity)


def _with_stripes(plan: Plan, inputs: Inputs) -> Plan:
    study, measure, table = plan.study, plan.measure, plan.study.target
    with at_place("stripes"):
        levels = stripe_sets.stripe_levels(study.stripes, plan.hazard)
    if table is None or table.spectrum == "none":
        source = _motions(plan, inputs, len(levels), study.stripes.count)
        sets = stripe_sets.scaled_sets(levels, *source, measure)
    else:
        count = _affordable(plan, len(levels), study.stripes.count or _MOTIONS_A_STRIPE)
        with at_place("target"):
            each = stripe_sets.targets_of(table, levels, measure, plan.survey.periods[0])
            targets = dict(zip(levels, each, strict=True))
            plan.warnings.extend(dict.fromkeys(note for target in each for note in target.warnings))
            if table.motions == "artificial":
                plan.warnings.extend(
                    ["The motions are artificial, so the records are not used"]
                    * bool(inputs.records)
                )
                dt = study.motions.time_step
                sets = stripe_sets.artificial_sets(table, targets, measure, count, dt, study.seed)
            else:
                if study.motions.scale != 1:
                    plan.warnings.append(
                        "target.max_scale and the reported scales come on top of motions.scale"
                    )
                source = library_of(inputs, measure, plan.survey, table.library, plan.warnings)
                sets = stripe_sets.selected_sets(
                    table, targets, source, measure, count, study.seed, plan.warnings
                )
        plan.warnings.extend(stripe_sets.poor_matches(sets, measure.unit))
    total = sum(len(each.library) for each in sets) * plan.models_per_motion * len(plan.variations)
    return replace(plan, analyses=total, stripes=sets)
