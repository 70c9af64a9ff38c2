"""Incremental dynamic analysis. All records hunt and fill side by side, to keep the lanes full."""

from dataclasses import dataclass, field

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.curve import Fragility
from fastfrag.fragility.hunting import Trace, next_levels
from fastfrag.fragility.ida import capacity, fit_capacities
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.stripes import fractiles
from fastfrag.motions.scaling import factors_to
from fastfrag.results import Figures, Ida
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.fitted.variations import described, numbered, variation_results
from fastfrag.study.session.curves import curve
from fastfrag.study.session.findings import Findings, Quantity, quantities
from fastfrag.study.session.session import Analysis, Session
from fastfrag.uncertainty.vectors import generator

_ROUND = 48  # analyses, which keep the lanes of a few cores busy
_MOST_DRAWN = 100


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
        ratios = np.where(
            self.observed.stopped | self.observed.zero(state),
            np.nan,
            self.observed.log_ratios[:, state] - log_factor,
        )
        return np.array(
            [capacity(self.levels[at], ratios[at], exceeded[at]) for at in self.each()]
        ).T

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        values, side = self.capacities(state, failed_exceed)
        estimator = "likelihood" if side.any() else self.study.ida.estimator
        rng = generator(self.study.seed, "bootstrap")
        return fit_capacities(values, side, self.recordings, rng, estimator)

    def dispersion_about(self, median: "_Curves", state: int) -> tuple[float, str] | None:
        policy = self.study.analysis.failed_analyses == "exceeded"
        own, other = self.capacities(state, policy), median.capacities(state, policy)
        both = (own[1] == 0) & (other[1] == 0)
        if both.sum() <= 2:
            return None
        return float(np.log(own[0] / other[0])[both].std(ddof=1)), "capacities"


def run_ida(session: Session) -> Findings:
    """Find the intensity at which each motion brings the structure to each limit state."""
    plan, library = session.plan, session.plan.library
    assert library is not None
    found, states, curves, shares = variation_results(session, lambda *run: _trace(session, *run))
    reached = []
    for index, name in enumerate(states):
        values, side = found.capacities(index, session.failed_exceed)
        crossed, below = np.sort(values[side == 0]), int(np.sum(side < 0))
        reached.append(curve(name, crossed, (below + 0.5 + np.arange(crossed.size)) / side.size))
        if side.any() and (plan.study.ida.max_intensity is None or below):
            session.warn(
                f"{name}: {np.count_nonzero(side)} of {side.size} curves were not seen to cross "
                "it, and enter its fit as bounds; raise ida.runs, or move ida.start"
            )
    drawn = [_figure(session, found, quantity) for quantity in quantities(plan.states)]
    figures = Figures(fragility=curves, deaggregation=shares, reached=reached, ida=drawn)
    return Findings(
        states, f"{described(session, library)}, each scaled by hunt and fill.", figures
    )


def _trace(session: Session, purpose: str, active: list[str]) -> _Curves:
    plan, library, table = session.plan, session.plan.library, session.plan.study.ida
    assert library is not None
    rows = np.tile(np.arange(len(library)), plan.models_per_motion)
    models = plan.models.hypercubes(len(library), plan.models_per_motion, 0, active)
    found = _Curves(
        plan.study, numbered(library.recordings)[rows], Observations.of([], session.states)
    )
    highest = table.max_intensity or np.inf
    start = min(table.start or _usual_start(session), highest)
    at_a_time = min(-(-_ROUND // rows.size), max(table.runs // 4, 1))
    while True:
        exceeded = np.column_stack(
            [found.observed.exceeded(k, session.failed_exceed) for k in range(len(plan.states))]
        )
        wanted = [
            (number, level)
            for number, at in enumerate(found.each())
            if (count := min(at_a_time, table.runs - at.size))
            for level in next_levels(
                Trace(found.levels[at], exceeded[at], found.observed.stopped[at]),
                start,
                highest,
                count,
            )
        ]
        if not wanted:
            return found
        owner, levels = (np.array(column) for column in zip(*wanted, strict=True))
        scales = factors_to(
            library.subset(rows[owner]), plan.measure, plan.intensity[rows[owner]], levels
        )
        cases = (
            Analysis.of(library, rows[number], level, models[number], scale, {"curve": number + 1})
            for (number, level), scale in zip(wanted, scales.tolist(), strict=True)
        )
        found.observed = found.observed.joined(session.analyse(cases, purpose))
        found.owner, found.levels = np.append(found.owner, owner), np.append(found.levels, levels)


def _usual_start(session: Session) -> float:
    """About half of what makes the structure yield, if that is known; else a modest intensity."""
    plan, strength = session.plan, session.strength_g
    level = strength / 2 if strength and plan.measure.unit == "g" else np.median(plan.intensity) / 2
    return float(f"{level:.1g}")


def _figure(session: Session, found: _Curves, quantity: Quantity) -> Ida:
    """The curves, and the fractiles of the intensity at which they reach each value."""
    values = quantity.scale * np.exp(found.observed.log_ratios[:, quantity.state])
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
    return Ida(name=quantity.name, curves=lines, fractiles=named, thresholds=quantity.thresholds)
