"""Training a risk model over a study's design variables."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import Evidence, Reading
from fastfrag.design.optimise_table import OptimiseTable, TrainingTable
from fastfrag.design.risk_model import RiskModel, fit_risk_model
from fastfrag.errors import FastfragError, InputError
from fastfrag.study.cases import run_cases, told_once
from fastfrag.study.design_tables import design_table, seed_of
from fastfrag.study.inputs import at_place
from fastfrag.study.joint_evidence import JointEvidence, can_join, joint_budget, likeness
from fastfrag.study.loading import Draft, StudySource, plain, read_draft
from fastfrag.study.outputs import estimates_of, outputs_of
from fastfrag.study.runner import Prepared, Runner
from fastfrag.study.session import Session
from fastfrag.study.synthetic import Subject
from fastfrag.uncertainty.vectors import generator

MODEL_FILE = "risk-model.npz"
_TOLD = 8


class Trainer:
    """Gathers evidence round by round. ``rows`` are its analyses, and ``plan`` one design's."""

    def __init__(self, runner: Runner, draft: Draft, table: TrainingTable) -> None:
        self._runner, self._draft, self._table = runner, draft, table
        self.designs = table.space.spread(table.design_count, generator(seed_of(draft), "designs"))
        first = self._prepared(self.designs[len(self.designs) // 2])
        self.plan, self._likeness = first.plan, likeness(first)
        with at_place(draft.source):
            self.outputs = outputs_of(self.plan, table.state_costs)
        self._joint = JointEvidence(table) if can_join(table, self.plan) else None
        self._evidence: list[Evidence] = []
        self._warnings: dict[int, list[str]] = {}
        self.rows: list[dict[str, object]] = []

    def planned(self, designs: int, refining: bool) -> int:
        """The most analyses that a round will run."""
        joint = self._joint and joint_budget(self._table, self.plan, refining)
        return joint or designs * self.plan.analyses

    def learn(self, designs: Floats) -> RiskModel:
        """Analyse more designs, and fit a model to all."""
        found = self._jointly(designs, self._joint) if self._joint else None
        if found is None:
            self._joint, known = None, [each.design.tolist() for each in self._evidence]
            found = self._one_by_one([design for design in designs if design.tolist() not in known])
        self._evidence += found
        self._runner.progress.stage("Fitting the risk model")
        model = fit_risk_model(self._table.space, self._evidence, self.outputs, len(self.rows))
        told = told_once(self._warnings, len(self._evidence), "Trained design")
        model.warnings += told[:_TOLD] + [
            f"The trained designs have {len(told) - _TOLD} more warnings"
        ] * (len(told) > _TOLD)
        return model

    def _jointly(self, designs: Floats, joint: JointEvidence) -> list[Evidence] | None:
        """None if the designs are too unlike."""
        subjects, sessions, before = [], [], len(self._evidence)
        for design, inputs in zip(designs, self._table.space.inputs(designs), strict=True):
            if likeness(prepared := self._prepared(design)) != self._likeness:
                if before:
                    raise InputError(f"{self._named(design)}: is unlike the designs before it")
                return None
            sessions.append(self._runner.session(prepared))
            subjects.append(Subject(prepared.plan, sessions[-1].strength_g, tuple(inputs)))
        self._warnings |= {before + k: list(each.warnings) for k, each in enumerate(sessions)}
        self._runner.progress.expect(len(self.rows) + self.planned(len(designs), before > 0))
        session, own = sessions[0], len(sessions[0].warnings)
        found = joint.gather(designs, subjects, session)
        self._runner.count(session)
        for k in range(len(designs)):
            self._warnings[before + k] += session.warnings[own:]
        self._keep(session, lambda row: before + int(row.pop("design", 1)))
        return found

    def _one_by_one(self, designs: list[Floats]) -> list[Evidence]:
        """A whole study of each design, all on the same random numbers."""
        cases, before = list(map(self._table.space.settings, designs)), len(self._evidence)
        found: dict[int, Evidence] = {}
        for numbers, members, result in run_cases(self._runner, self._draft, cases, len(self.rows)):
            if isinstance(result, FastfragError):
                with self._blaming(designs[numbers[0]]):
                    raise result
            self._keep(result.session, lambda _, first=numbers[0]: before + first + 1)
            for member in members:
                states, losses = member.states(result), result.findings.losses
                estimates = estimates_of(member.plan, states, losses, self._table.state_costs)
                readings = {name: Reading.of(interval) for name, interval in estimates.items()}
                found[member.number] = Evidence(designs[member.number], readings)
                self._warnings[before + member.number] = result.session.warnings
        return [found[number] for number in sorted(found)]

    def _keep(self, session: Session, number: Any) -> None:
        for row in session.rows():
            design = number(row)
            self.rows.append({"case": f"design {design}", **row})

    def _prepared(self, design: Floats) -> Prepared:
        with self._blaming(design):
            return self._runner.prepare(self._draft.case(self._table.space.settings(design)))

    def _named(self, design: Floats) -> str:
        settings = self._table.space.settings(np.asarray(design))
        return "the design " + ", ".join(f"{key} = {value}" for key, value in settings.items())

    @contextmanager
    def _blaming(self, design: Floats) -> Iterator[None]:
        try:
            yield
        except FastfragError as error:
            raise type(error)(f"{error} (in {self._named(design)})") from None


def train_risk_model(
    study: StudySource,
    variables: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    *,
    designs: int | None = None,
    budget: int | None = None,
    pool: int | None = None,
    state_costs: Mapping[str, float] | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    progress: bool = False,
) -> RiskModel:
    """Train a model of a study's risk over some of its keys, and save it in ``out``.

    The other arguments are those of `run`, and a training that is stopped resumes likewise.

    Parameters
    ----------
    variables
        By dotted key: ``{"lower": 0.02, "upper": 0.1}``, or a list of choices. By default they,
        and the next four arguments, are those of the study's ``[optimise]``.
    designs
        How many are spread over the ranges; by default eight for each variable, and at least 16.
    budget, pool
        The analyses and the predicted motions that the designs of a surrogate study share; by
        default four and three times the study's.
    state_costs
        The cost of reaching each limit state, which gives the output ``annual_loss``.
    """
    draft = read_draft(study, settings)
    own = design_table(draft) if variables is None else None
    keys = (
        own.model_dump(include=set(TrainingTable.model_fields))
        if isinstance(own, OptimiseTable)
        else {}
    )
    given = {
        "variables": variables,
        "designs": designs,
        "budget": budget,
        "pool": pool,
        "state_costs": state_costs,
    }
    table = TrainingTable.parse(keys | {k: plain(v) for k, v in given.items() if v is not None})
    folder = Path(f"{draft.name}-results" if out is None else out)
    with Runner(folder, workers, scheduler, progress, several=True) as runner:
        trainer = Trainer(runner, draft, table)
        model = trainer.learn(trainer.designs)
        for warning in model.warnings:
            runner.progress.warn(warning)
        model.save(folder / MODEL_FILE)
    return model
