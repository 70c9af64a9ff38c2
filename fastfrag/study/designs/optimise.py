"""A study with an ``[optimise]`` table."""

import math
from typing import Any

from fastfrag.arrays import Floats
from fastfrag.design.evidence import ANNUAL_LOSS
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.optimiser import REFINED_DESIGNS, optimise
from fastfrag.design.risk_model import RiskModel
from fastfrag.design.search import Search
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.results import Results
from fastfrag.study.designs.evidence import MODEL_FILE, Trainer
from fastfrag.study.designs.outputs import estimates_of
from fastfrag.study.run.loading import Draft
from fastfrag.study.run.output import joined_tables, results_of, table_text
from fastfrag.study.run.runner import FinishedStudy, Runner
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import generator

_NOTED_SAVING = 0.02
_LARGEST = 10_000_000  # budget or pool


def checked_trainer(runner: Runner, draft: Draft, table: OptimiseTable) -> Trainer:
    """Refuse, before any analysis, what the study cannot give."""
    trainer = Trainer(runner, draft, table)
    risks = [name for name in trainer.outputs if not name.endswith(".median")]
    with at_place(f"{draft.source}: optimise"):
        if name := next((name for name in table.limits if name not in risks), None):
            hint = suggestion(name, risks) if risks else "its method needs a [hazard] to give one"
            raise InputError(f"limits: {name!r} is not a risk of this study; {hint}")
        if table.objective == "life-cycle-cost" and ANNUAL_LOSS not in risks:
            raise InputError("objective: needs state_costs, or a [loss] with a hazard curve")
        weighed = table.objective == "steel-weight" or table.steel_price
        if weighed and trainer.plan.study.structure.median.steel_mass() is None:
            raise InputError(
                "only braced and moment frames have a weight of steel; set objective = "
                '"initial-cost" and give prices'
            )
    return trainer


def most_analyses(trainer: Trainer, table: OptimiseTable) -> int:
    """The most analyses of the training, the refinement and every verification together."""
    rounds = trainer.planned(len(trainer.designs), False) + trainer.planned(REFINED_DESIGNS, True)
    return rounds + table.attempts * _effort(trainer, table) * trainer.method.analyses


def _effort(trainer: Trainer, table: OptimiseTable) -> int:
    """The size of a verification over the study's. Only the sampling methods have a key for it."""
    return table.effort if trainer.plan.samples else 1


class _Trials:
    """The optimiser's `Trials`. It keeps the ``verified`` studies, and why any was ``refused``."""

    def __init__(self, runner: Runner, draft: Draft, table: OptimiseTable) -> None:
        self._runner, self._draft, self._table = runner, draft, table
        self.trainer = checked_trainer(runner, draft, table)
        self.effort = _effort(self.trainer, table)
        self.verified, self.refused = list[FinishedStudy](), list[str]()

    def learn(self, designs: Floats) -> RiskModel:
        model = self.trainer.learn(designs)
        model.save(self._runner.folder / MODEL_FILE)
        self._runner.progress.stage("Searching")
        return model

    def study_error(self, output: str) -> float:
        return self.trainer.study_error(output)

    def weigh(self, settings: dict[str, Any]) -> float:
        try:
            return self._draft.case(settings).study.structure.median.steel_mass() or 0.0
        except InputError:
            return math.inf

    def verify(self, settings: dict[str, Any], effort: int) -> dict[str, Estimate] | None:
        usual, runner = self.trainer.plan, self._runner
        fresh = generator(usual.study.seed, "verification", len(self.verified))
        settings = settings | {"seed": int(fresh.integers(2**31))}
        if effort > 1:
            sizes = {"budget": self.trainer.method.analyses, "pool": usual.study.analysis.pool}
            settings |= {f"analysis.{k}": min(effort * n, _LARGEST) for k, n in sizes.items()}
        try:
            prepared = runner.prepare(self._draft.case(settings))
        except InputError as error:
            self.refused.append(f"A design cannot be verified, since {error}")
            return None
        plan = prepared.plan
        runner.progress.expect(runner.counts().total + prepared.analyses)
        self.verified.append(runner.run(prepared))
        found = self.verified[-1].findings
        return estimates_of(plan, found.limit_states, found.losses, self._table.state_costs)


def run_optimisation(
    runner: Runner, draft: Draft, table: OptimiseTable
) -> tuple[Results, dict[str, str]]:
    """The optimisation's results, otherwise those of the last verification, and its tables."""
    trials = _Trials(runner, draft, table)
    trainer, verified = trials.trainer, trials.verified
    model = trials.learn(trainer.designs)
    search = Search(table, trials.weigh, trainer.plan.study.seed)
    best, model = optimise(table, search, model, trials)
    results, last = results_of(runner, verified[-1]), best.verifications[-1]
    warnings = []
    if not best.feasible:
        warnings.append(
            "No design passed its verification, so none is given as feasible; the other results "
            "are those of the last that was tried"
        )
    if len(last.verified) < len(last.predicted):
        warnings.append(
            "The last verification does not determine every risk; give the study a larger budget, "
            "or higher stripes"
        )
    if best.saving > _NOTED_SAVING:
        warnings.append(
            f"A design that is {best.saving:.1%} cheaper may be within the limits, but lies too "
            "near them to be verified; a larger analysis.budget can tell"
        )
    if trainer.plan.study.motions.records:
        warnings.append(
            "The verification has the same records as the search, so only its other draws are fresh"
        )
    warnings += [*trials.refused, *results.warnings, *model.warnings]
    # A verification has a seed of its own, and may be larger.
    usual = trainer.plan.study.model_dump(
        mode="json", include={"seed", "analysis"}, exclude_none=True
    )
    update = {
        "optimisation": best,
        "warnings": list(dict.fromkeys(warnings)),
        "study": results.study
        | usual
        | {"optimise": table.model_dump(mode="json", exclude_none=True)},
    }
    tables = trainer.tables + [
        table_text({"case": f"verification {number}", **row} for row in finished.session.rows())
        for number, finished in enumerate(verified, 1)
    ]
    files = {"analyses.csv": joined_tables(tables), "pareto.csv": table_text(best.front_rows())}
    return results.model_copy(update=update), verified[-1].findings.files | files
