"""A study with a ``[sweep]``."""

import json
from typing import Any

from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import FastfragError
from fastfrag.results import Figures, Results, Sweep, SweepCase
from fastfrag.study.designs.cases import JoinedCase, run_cases, told_once
from fastfrag.study.plan.example_hazard import is_made_up
from fastfrag.study.run.loading import Draft
from fastfrag.study.run.output import joined_tables, results_of, table_text
from fastfrag.study.run.runner import FinishedStudy, Runner
from fastfrag.study.session.session import LISTED_FAILURES

#: What the results of a single study have, and those of a sweep only case by case or not at all.
_OF_ONE_CASE = (
    "limit_states",
    "stripes",
    "ranking",
    "surrogates",
    "adjustments",
    "losses",
    "cross_check",
)


def run_sweep(runner: Runner, draft: Draft, table: SweepTable) -> tuple[Results, dict[str, str]]:
    """The sweep's results and its tables. If every case fails, so does the sweep."""
    settings, cases = table.settings(draft.seed), dict[int, SweepCase]()
    rows, first, errors, failed = dict[int, str](), None, [], []
    made_up = []
    for numbers, members, result in run_cases(runner, draft, settings):
        if isinstance(result, FastfragError):
            errors.append(result)
            cause = str(result).removeprefix(f"{draft.source}: ")
            cases |= {n: SweepCase(settings=_stored(settings[n]), error=cause) for n in numbers}
            continue
        result.session.pushover = None  # no sweep shows it
        first = first or results_of(runner, result).model_copy(
            update={"leading_state": members[0].plan.leading_state}
        )
        made_up.append(is_made_up(result.session.plan.study.hazard))
        case = {"case": numbers[0] + 1}
        rows[numbers[0]] = table_text(case | row for row in result.session.rows())
        failed += [each.model_copy(update=case) for each in result.session.counts().failures]
        cases |= {each.number: _case(each, result, settings[each.number]) for each in members}
    if first is None:
        raise errors[0]
    sweep = Sweep(keys=table.keys, cases=[cases[number] for number in sorted(cases)])
    failures = {n: [f"failed: {case.error}"] for n, case in cases.items() if case.error}
    warnings = told_once(
        {n: case.warnings for n, case in cases.items()}, len(cases) - len(failures)
    )
    update = {key: type(getattr(first, key))() for key in _OF_ONE_CASE} | {
        "sweep": sweep,
        "sensitivity": None,
        # Where only some cases have such a curve, the warning names them.
        "hazard_made_up": all(made_up),
        "figures": Figures(),
        "analyses": runner.counts().model_copy(update={"failures": failed[:LISTED_FAILURES]}),
        "warnings": [*told_once(failures, 0), *warnings],
        "study": first.study | {"sweep": _stored(table.model_dump(exclude_defaults=True))},
    }
    analyses = joined_tables([rows[number] for number in sorted(rows)])
    return first.model_copy(update=update), {
        "analyses.csv": analyses,
        "sweep.csv": table_text(sweep.rows()),
    }


def _stored(value: Any) -> Any:
    """The value as JSON holds it. A function that is swept over is known by its name."""
    return json.loads(json.dumps(value, default=lambda x: getattr(x, "__qualname__", str(x))))


def _case(member: JoinedCase, finished: FinishedStudy, settings: dict[str, Any]) -> SweepCase:
    plan, losses = member.plan, finished.findings.losses
    states = {
        name: state.model_copy(
            update={
                "variations": [each.model_copy(update={"curve": None}) for each in state.variations]
            }
        )
        for name, state in member.states(finished).items()
    }
    return SweepCase(
        settings=_stored(settings),
        first_period_s=plan.survey.periods[0],
        steel_mass_kg=plan.study.structure.median.steel_mass(),
        intensity=str(plan.measure),
        intensity_unit=plan.measure.unit,
        limit_states=states,
        annual_loss=losses[0].annual if losses else None,
        warnings=member.warnings(finished),
    )
