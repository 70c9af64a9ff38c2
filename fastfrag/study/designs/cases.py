"""Running many cases of one study, with as little work as they allow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fastfrag.design.keys import table_of
from fastfrag.errors import FastfragError, InputError, SolverError, some
from fastfrag.fragility.limit_states import LimitState
from fastfrag.results import LimitStateResult
from fastfrag.study.plan.plan import Plan
from fastfrag.study.run.loading import Draft
from fastfrag.study.run.runner import TOGETHER, FinishedStudy, Prepared, Runner
from fastfrag.study.session.session import Note

_THRESHOLDS = ("limit_states", "capacities")


class JoinedCase(NamedTuple):
    """A case within a run. ``names`` are its limit states' names in that run."""

    number: int
    plan: Plan
    names: dict[str, str]

    def states(self, finished: FinishedStudy) -> dict[str, LimitStateResult]:
        """The case's results, by its own names."""
        return {own: finished.findings.limit_states[name] for own, name in self.names.items()}

    def warnings(self, finished: FinishedStudy) -> list[str]:
        """The warnings of its plan, and those of the run that are not about another's state."""
        own: dict[str | None, str | None] = {None: None}
        own |= {name: mine for mine, name in self.names.items()}
        notes = [Note(text, own[state]) for text, state in finished.session.notes if state in own]
        return [*self.plan.warnings, *map(str, notes)]


class Run(NamedTuple):
    """One plan that answers some cases."""

    members: list[JoinedCase]
    prepared: Prepared


class Ended(NamedTuple):
    """The cases with these ``numbers``, counted from 0. ``members`` are empty after an error."""

    numbers: list[int]
    members: list[JoinedCase]
    result: FinishedStudy | FastfragError


def planned_runs(
    runner: Runner, draft: Draft, cases: Sequence[Mapping[str, Any]]
) -> Iterator[Run | Ended]:
    """Cases that differ only in fixed thresholds become one run, where that saves analyses."""
    families: dict[str, list[int]] = {}
    for number, settings in enumerate(cases):
        others = {k: v for k, v in settings.items() if table_of(k) not in _THRESHOLDS}
        families.setdefault(repr(others), []).append(number)
    for family in families.values():
        runs: dict[object, list[tuple[int, Prepared]]] = {}
        for number in family:
            try:
                prepared = runner.prepare(draft.case(cases[number]))
            except (InputError, SolverError) as error:
                yield Ended([number], [], error)
                continue
            plan = prepared.plan
            drawn = [pair for pair in plan.study.capacities.items() if pair[0] in plan.models.names]
            # A method that aims at the limit states takes all the cases' states in one run.
            key = repr(drawn) if prepared.method.aimed else number
            runs.setdefault(key, []).append((number, prepared))
        yield from map(_joined, runs.values())


def run_cases(
    runner: Runner, draft: Draft, cases: Sequence[Mapping[str, Any]], before: int = 0
) -> Iterator[Ended]:
    """A case that fails does not stop the rest. ``before`` analyses have been run already."""
    waiting: list[Run] = []
    planned, seen = 0, 0
    for run in planned_runs(runner, draft, cases):
        if isinstance(run, Ended):
            seen += 1
            yield run
            continue
        planned += run.prepared.analyses
        seen += len(run.members)
        runner.progress.expect(before + planned * len(cases) // seen)
        if run.prepared.engine.name != "compiled":
            yield from _ended(runner, [run])
            continue
        waiting.append(run)
        if len(waiting) == TOGETHER:
            yield from _ended(runner, waiting)
            waiting = []
    yield from _ended(runner, waiting)


def told_once(warnings: Mapping[int, Sequence[str]], count: int, noun: str = "Case") -> list[str]:
    """Each of the cases' warnings once, with its cases unless all ``count`` have it."""
    cases: dict[str, list[str]] = {}
    for number in sorted(warnings):
        for text in dict.fromkeys(warnings[number]):
            cases.setdefault(text, []).append(str(number + 1))
    return [
        text if len(own) == count else f"{noun}{'s' if len(own) > 1 else ''} {some(own)}: {text}"
        for text, own in cases.items()
    ]


def _ended(runner: Runner, runs: list[Run]) -> Iterator[Ended]:
    results = runner.run_together([run.prepared for run in runs]) if runs else []
    for (members, _), result in zip(runs, results, strict=True):
        numbers = [member.number for member in members]
        yield Ended(numbers, [] if isinstance(result, FastfragError) else members, result)


def _joined(cases: list[tuple[int, Prepared]]) -> Run:
    """The first plan, with the limit states of all."""
    first, members = cases[0][1], []
    known: dict[tuple[str, LimitState], str] = {}
    for number, (plan, *_) in cases:
        for name, state in plan.states.items():
            taken = name in known.values()
            known.setdefault((name, state), f"{name} of case {number + 1}" if taken else name)
        members.append(JoinedCase(number, plan, {n: known[n, s] for n, s in plan.states.items()}))
    states = {name: state for (_, state), name in known.items()}
    study = first.plan.study

    def renamed(table: Mapping[str, float]) -> dict[str, float]:
        return {name: table[own] for (own, _), name in known.items() if own in table}

    correction = {"median_correction": renamed(study.uncertainty.median_correction)}
    tables: dict[str, Any] = {"uncertainty": study.uncertainty.model_copy(update=correction)}
    if study.hazard is not None:
        tables["hazard"] = study.hazard.model_copy(
            update={"target_rates": renamed(study.hazard.target_rates)}
        )
    plan = replace(first.plan, states=states, study=study.model_copy(update=tables))
    return Run(members, first._replace(plan=plan))
