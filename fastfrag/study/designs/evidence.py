"""Gathering evidence on a study's designs, round by round."""

from collections.abc import Iterator
from operator import or_

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import Evidence, OutputEstimate
from fastfrag.design.optimise_table import TrainingTable
from fastfrag.design.risk_model import RiskModel, fit_risk_model
from fastfrag.errors import FastfragError, at_place
from fastfrag.study.designs.cases import run_cases, told_once
from fastfrag.study.designs.joint_evidence import JointEvidence, can_join, likeness
from fastfrag.study.designs.outputs import estimates_of, outputs_of
from fastfrag.study.methods.sampled.problem import Subject
from fastfrag.study.run.loading import Draft
from fastfrag.study.run.output import table_text
from fastfrag.study.run.runner import Prepared, Runner
from fastfrag.uncertainty.vectors import generator

MODEL_FILE = "risk-model.npz"
_TOLD = 8


class Trainer:
    """A design that cannot be built or cannot stand is left out, with a warning.

    Attributes
    ----------
    designs, plan, method
        The designs that are spread over the ranges, and the plan and the method of the first.
    tables
        The tables of the analyses so far.
    """

    def __init__(self, runner: Runner, draft: Draft, table: TrainingTable) -> None:
        self._runner, self._draft, self._table = runner, draft, table
        self._evidence, self._warnings = list[Evidence](), dict[int, list[str]]()
        self._refused, self.tables = list[FastfragError](), list[str]()
        spread = table.space.spread(table.design_count, generator(draft.seed, "designs"))
        found = [(design, each, likeness(each)) for design, each in self._possible(spread)]
        if len(found) <= len(spread) / 2:
            raise self._refused[0]
        self.designs = np.array([design for design, *_ in found])
        _, (self.plan, self.method, *_), self._likeness = found[0]
        with at_place(draft.source):
            self.outputs = outputs_of(self.plan, self.method, table.state_costs)
        alike = all(like == self._likeness for *_, like in found)
        joins = can_join(table, self.method)
        self._joint = JointEvidence(table, self.method) if joins and alike else None
        self._unlike = joins and not alike

    def planned(self, designs: int, refining: bool) -> int:
        """The most analyses that a round will run."""
        return self._joint.budget(refining) if self._joint else designs * self.method.analyses

    def notes(self) -> list[str]:
        """Warnings of the training as a whole."""
        notes, refused = [], self._refused
        if self._unlike:
            notes.append(
                "The designs differ in demands, variables or capacities, so each gets a study"
            )
        if not self._joint and (self._table.budget or self._table.pool):
            notes.append("budget and pool are not used, since each design gets a whole study")
        if refused:
            notes.append(f"{len(refused)} designs are left out; the first since {refused[0]}")
        return notes

    def learn(self, designs: Floats) -> RiskModel:
        """Analyse more designs, and fit a model to all."""
        if self._joint:
            self._evidence += self._jointly(designs, self._joint)
        else:
            known = [each.design.tolist() for each in self._evidence]
            self._evidence += self._one_by_one([x for x in designs if x.tolist() not in known])
        if not self._evidence:
            raise self._refused[0]
        self._runner.progress.stage("Fitting the risk model")
        analyses = self._runner.counts().total
        model = fit_risk_model(self._table.space, self._evidence, self.outputs, analyses)
        told = told_once(self._warnings, len(self._warnings), "Trained design")
        if len(told) > _TOLD:
            told[_TOLD:] = [f"The trained designs have {len(told) - _TOLD} more warnings"]
        model.warnings += self._draft.paths.restored(self.notes() + told)
        return model

    def study_error(self, output: str) -> float:
        """The relative standard error to expect of one study, at the designs last analysed."""
        readings = [x.estimates[output] for x in self._evidence if output in x.estimates]
        draws = self.method.analyses - self.plan.study.analysis.first_batch
        scale = (self._joint.draws / draws) ** 0.5 if self._joint else 0.0
        errors = [
            (scale * (x.change_error or 0) or x.error) / x.value for x in readings if x.value > 0
        ]
        return float(np.median(errors[-3:]))

    def _jointly(self, designs: Floats, joint: JointEvidence) -> list[Evidence]:
        kept, subjects, sessions, before = [], [], [], len(self._warnings)
        for design, prepared in self._possible(designs):
            if likeness(prepared) == self._likeness:
                kept.append(design)
                sessions.append(self._runner.session(prepared))
                inputs = tuple(self._table.space.inputs(design[None])[0])
                subjects.append(Subject.of(sessions[-1], inputs))
        if not kept:
            return []
        self._runner.progress.expect(
            self._runner.counts().total + self.planned(len(kept), before > 0)
        )
        session = sessions[-1]
        found = joint.gather(np.array(kept), subjects, session)
        self._runner.count(session)
        for k, subject in enumerate(subjects):
            self._warnings[before + k] = [*subject.plan.warnings, *map(str, session.notes)]
        cases = ({"case": f"design {before + each.design + 1}"} for each in session.analysed)
        self.tables.append(table_text(map(or_, cases, session.rows())))
        return found

    def _one_by_one(self, designs: list[Floats]) -> list[Evidence]:
        """A whole study of each design, all on the same random numbers."""
        cases = list(map(self._table.space.settings, designs))
        before = max(self._warnings, default=-1) + 1
        found: dict[int, Evidence] = {}
        for numbers, members, result in run_cases(
            self._runner, self._draft, cases, self._runner.counts().total
        ):
            if isinstance(result, FastfragError):
                self._refuse(designs[numbers[0]], result)
                continue
            case = {"case": f"design {before + numbers[0] + 1}"}
            self.tables.append(table_text(case | row for row in result.session.rows()))
            for member in members:
                states, losses = member.states(result), result.findings.losses
                estimates = estimates_of(member.plan, states, losses, self._table.state_costs)
                readings = {name: OutputEstimate.of(x) for name, x in estimates.items()}
                found[member.number] = Evidence(designs[member.number], readings)
                self._warnings[before + member.number] = member.warnings(result)
        return [found[number] for number in sorted(found)]

    def _possible(self, designs: Floats) -> Iterator[tuple[Floats, Prepared]]:
        for design in designs:
            try:
                prepared = self._runner.prepare(
                    self._draft.case(self._table.space.settings(design))
                )
            except FastfragError as error:
                self._refuse(design, error)
            else:
                yield design, prepared

    def _refuse(self, design: Floats, error: FastfragError) -> None:
        named = ", ".join(f"{k} = {x}" for k, x in self._table.space.settings(design).items())
        self._refused.append(type(error)(f"{error} (in the design {named})"))
