"""Incremental dynamic analysis. All records hunt and fill side by side, to keep the lanes full."""

from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import at_place
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.hunting import Trace, next_levels
from fastfrag.fragility.ida import Estimator, capacity, fit_capacities
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.stripes import fractiles
from fastfrag.motions.scaling import check_scalable, factors_to
from fastfrag.results import Figures
from fastfrag.results import Ida as IdaFigure
from fastfrag.schema import Spec, Whole
from fastfrag.study.keys.study import Study
from fastfrag.study.keys.tables import Level
from fastfrag.study.methods.base import Method
from fastfrag.study.methods.fitted.variations import described, numbered, variation_results
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.library import motions_within_budget
from fastfrag.study.plan.plan import AnalysisSet, Plan
from fastfrag.study.session.curves import curve
from fastfrag.study.session.findings import Findings, Quantity, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator

_ROUND = 48  # analyses, which keep the lanes of a few cores busy
_MOST_DRAWN = 100


class IdaTable(Spec):
    """``[ida]``."""

    runs: Annotated[Whole, Field(ge=4, le=200)] = 12
    start: Level | None = None
    max_intensity: Level | None = None
    estimator: Estimator = "auto"


@dataclass(eq=False)
class _Curves:
    """``owner`` numbers the curve, a motion on a model, that each analysis belongs to."""

    study: Study
    recordings: Integers
    observed: Observations
    owner: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    levels: Floats = field(default_factory=lambda: np.empty(0))

    def each(self) -> list[Integers]:
        """The analyses of each curve."""
        order = np.argsort(self.owner, kind="stable")
        return np.split(
            order, np.searchsorted(self.owner[order], np.arange(1, self.recordings.size))
        )

    def capacities(self, state: int, failed_exceed: bool, log_factor: float = 0.0) -> Floats:
        """Rows of each curve's capacity, and of its side."""
        exceeded = self.observed.exceeded(state, failed_exceed, log_factor)
        ratios = self.observed.finished_ratios(state) - log_factor
        return np.array(
            [capacity(self.levels[at], ratios[at], exceeded[at]) for at in self.each()]
        ).T

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        values, side = self.capacities(state, failed_exceed)
        estimator: Estimator = "likelihood" if side.any() else self.study.table("ida").estimator
        rng = generator(self.study.seed, "bootstrap")
        return fit_capacities(values, side, self.recordings, rng, estimator)

    def dispersion_about(self, median: "_Curves", state: int) -> tuple[float, str] | None:
        policy = self.study.analysis.failed_analyses == "exceeded"
        own, other = self.capacities(state, policy), median.capacities(state, policy)
        both = (own[1] == 0) & (other[1] == 0)
        if both.sum() <= 2:
            return None
        return float(np.log(own[0] / other[0])[both].std(ddof=1)), "capacities"


class Ida(Method):
    """Finds the intensity at which each motion brings the structure to each limit state."""

    name, aimed = "ida", True
    tables: ClassVar = {"ida": IdaTable}
    reads = frozenset({"analysis.demand_model"})

    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        self._table: IdaTable = plan.study.table("ida")
        with at_place("analysis.intensity"):
            check_scalable(plan.measure)
        cost = self._table.runs * plan.models_per_motion * len(plan.sets)
        self.library, self._intensity = motions_within_budget(plan, inputs, cost, warnings)
        self.analyses = len(self.library) * cost

    def run(self, session: Session) -> Findings:
        found, states, curves, shares = variation_results(session, partial(self._trace, session))
        reached = []
        for index, name in enumerate(states):
            values, side = found.capacities(index, session.failed_exceed)
            crossed, below = np.sort(values[side == 0]), int(np.sum(side < 0))
            positions = (below + 0.5 + np.arange(crossed.size)) / side.size
            reached.append(curve(name, crossed, positions))
            if side.any() and (self._table.max_intensity is None or below):
                session.warn(
                    f"{np.count_nonzero(side)} of {side.size} curves were not seen to cross it, "
                    "and enter its fit as bounds; raise ida.runs, or move ida.start",
                    name,
                )
        drawn = [_figure(session, found, quantity) for quantity in quantities(session.plan.states)]
        figures = Figures(fragility=curves, deaggregation=shares, reached=reached, ida=drawn)
        motions = f"{described(session, self.library)}, each scaled by hunt and fill."
        return Findings(states, motions, figures)

    def _trace(self, session: Session, purpose: AnalysisSet) -> _Curves:
        plan, library, table = session.plan, self.library, self._table
        rows = np.tile(np.arange(len(library)), plan.models_per_motion)
        models = plan.models.hypercubes(len(library), plan.models_per_motion, 0, purpose.drawn)
        recordings = numbered(library.recordings)[rows]
        found = _Curves(plan.study, recordings, Observations.of([], session.states))
        highest = table.max_intensity or np.inf
        start = min(table.start or self._usual_start(session), highest)
        at_a_time = min(-(-_ROUND // rows.size), max(table.runs // 4, 1))
        while True:
            states = range(len(plan.states))
            seen, wanted = found.observed, []
            exceeded = np.column_stack([seen.exceeded(k, session.failed_exceed) for k in states])
            for number, at in enumerate(found.each()):
                if count := min(at_a_time, table.runs - at.size):
                    trace = Trace(found.levels[at], exceeded[at], seen.stopped[at])
                    wanted += [(number, x) for x in next_levels(trace, start, highest, count)]
            if not wanted:
                return found
            owner, levels = (np.array(column) for column in zip(*wanted, strict=True))
            own = rows[owner]
            scales = factors_to(library.subset(own), plan.measure, self._intensity[own], levels)
            analyses = (
                Analysis.of(library, rows[n], level, models[n], scale, {"curve": n + 1})
                for (n, level), scale in zip(wanted, scales.tolist(), strict=True)
            )
            found.observed = seen.joined(session.analyse(analyses, purpose).observed)
            found.owner, found.levels = (
                np.append(found.owner, owner),
                np.append(found.levels, levels),
            )

    def _usual_start(self, session: Session) -> float:
        """About half of what makes the structure yield, if that is known; else a modest level."""
        strength = session.strength_g
        level = (
            strength
            if strength and session.plan.measure.unit == "g"
            else np.median(self._intensity)
        )
        return float(f"{level / 2:.1g}")


def _figure(session: Session, found: _Curves, quantity: Quantity) -> IdaFigure:
    """The curves, and the fractiles of the intensity at which they reach each value."""
    values = quantity.values(found.observed)
    lines = []
    for at in found.each()[:_MOST_DRAWN]:
        at = at[np.argsort(found.levels[at])]
        at = at[np.isfinite(values[at])]
        lines.append(curve("", np.append(0.0, values[at]), np.append(0.0, found.levels[at])))
    marks = list(quantity.thresholds.values())
    grid = np.unique([*np.linspace(min(marks), max(marks), 40), *marks])
    grid = grid if len(marks) > 1 else np.linspace(0.25, 1.0, 16) * marks[0]
    reached = [
        found.capacities(quantity.state, session.failed_exceed, np.log(x / quantity.scale))
        for x in grid
    ]
    spread = fractiles(
        np.array([np.where(side == 0, x, np.copysign(np.inf, side)) for x, side in reached]).T
    )
    named = [
        curve(f"{share}%", grid[np.isfinite(line)], line[np.isfinite(line)])
        for share, line in zip((16, 50, 84), spread, strict=True)
    ]
    return IdaFigure(
        name=quantity.name, curves=lines, fractiles=named, thresholds=quantity.thresholds
    )
