"""A whole method in one file: the share of a few motions that reach each limit state."""

from typing import ClassVar

from fastfrag.results import Figures, LimitStateResult
from fastfrag.schema import Positive, Spec
from fastfrag.study.methods.base import Method
from fastfrag.study.plan.library import motions_within_budget
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import Analysis
from fastfrag.uncertainty.estimate import proportion


class CountTable(Spec):
    scale: Positive = 1.0


class Count(Method):
    name = "count"
    tables: ClassVar = {"count": CountTable}

    def __init__(self, plan, inputs, warnings):
        self.library, self.intensity = motions_within_budget(plan, inputs, 1, warnings)
        self.analyses = len(self.library)

    def run(self, session):
        plan, scale = session.plan, session.plan.study.table("count").scale
        analyses = (
            Analysis.of(self.library, row, scale * intensity, plan.models.median, scale)
            for row, intensity in enumerate(self.intensity)
        )
        observed = session.analyse(analyses, plan.sets[0]).observed
        states = {}
        for index, (name, state) in enumerate(plan.states.items()):
            hits = int(observed.exceeded(index, session.failed_exceed).sum())
            share = proportion(hits, self.analyses)
            states[name] = LimitStateResult(definition=str(state), probability=share)
        return Findings(states, f"Motions scaled by {scale:g}.", Figures(), "for one of them")
