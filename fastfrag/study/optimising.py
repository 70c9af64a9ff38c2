"""A study with an ``[optimise]`` table."""

import math
from typing import Any

from fastfrag.design.evidence import ANNUAL_LOSS
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.optimiser import REFINED_DESIGNS, optimise
from fastfrag.design.search import Search
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.results import Interval, Results
from fastfrag.study.design_training import MODEL_FILE
from fastfrag.study.loading import Draft
from fastfrag.study.output import joined_tables, results_of, table_text
from fastfrag.study.risk_outputs import estimates_of
from fastfrag.study.runner import Finished, Runner
from fastfrag.study.trainer import Trainer
from fastfrag.uncertainty.vectors import generator

_NOTED_SAVING = 0.02


def checked_trainer(runner: Runner, draft: Draft, table: OptimiseTable) -> Trainer:
    """Refuse, before any analysis, what the study cannot give."""
    trainer = Trainer(runner, draft, table)
    risks = [name for name in trainer.outputs if not name.endswith(".median")]
    with at_place(f"{draft.source}: optimise"):
        for name in (name for name in table.limits if name not in risks):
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
    """Of the training, the refinement and every verification."""
    rounds = trainer.planned(len(trainer.designs), False) + trainer.planned(REFINED_DESIGNS, True)
    return rounds + table.attempts * trainer.plan.analyses


def run_optimisation(
    runner: Runner, draft: Draft, table: OptimiseTable
) -> tuple[Results, dict[str, str]]:
    """Its results, which are otherwise those of the last verification, and its tables."""
    trainer, verified = checked_trainer(runner, draft, table), list[Finished]()
    seed, refused = trainer.plan.study.seed, list[str]()

    def weigh(settings: dict[str, Any]) -> float:
        try:
            return draft.case(settings).study.structure.median.steel_mass() or 0.0
        except InputError:
            return math.inf

    def verify(settings: dict[str, Any], attempt: int) -> dict[str, Interval] | None:
        fresh = int(generator(seed, "verification", attempt).integers(2**31))
        try:
            prepared = runner.prepare(draft.case(settings | {"seed": fresh}))
        except InputError as error:
            refused.append(f"A design cannot be verified, since {error}")
            return None
        runner.progress.expect(
            runner.counts().total + prepared.plan.analyses + prepared.plan.repeats
        )
        verified.append(runner.run(prepared))
        found = verified[-1].findings
        return estimates_of(prepared.plan, found.limit_states, found.losses, table.state_costs)

    model = trainer.learn(trainer.designs)
    runner.progress.stage("Searching")
    model.save(runner.folder / MODEL_FILE)
    search = Search(table, weigh, seed)
    best, model = optimise(table, search, model, trainer.learn, verify, trainer.study_error)
    model.save(runner.folder / MODEL_FILE)
    results, last = results_of(runner, verified[-1]), best.verifications[-1]
    doubts = {
        "No design passed its verification, so none is given as feasible; the other results are "
        "those of the last that was tried": not best.feasible,
        "The last verification does not determine every risk; give the study a larger budget, or "
        "higher stripes": len(last.verified) < len(last.predicted),
        f"A design that is {best.saving:.1%} cheaper may be within the limits, but lies too near "
        "them to be verified; a larger analysis.budget can tell": best.saving > _NOTED_SAVING,
        "The verification has the same records as the search, so only its other draws are "
        "fresh": trainer.plan.study.motions.records,
    }
    warnings = [
        *(text for text, raised in doubts.items() if raised),
        *refused,
        *results.warnings,
        *model.warnings,
    ]
    update = {
        "optimisation": best,
        "warnings": list(dict.fromkeys(warnings)),
        "study": results.study | {"optimise": table.model_dump(mode="json", exclude_none=True)},
    }
    tables = trainer.tables + [
        table_text({"case": f"verification {number}", **row} for row in finished.session.rows())
        for number, finished in enumerate(verified, 1)
    ]
    files = {"analyses.csv": joined_tables(tables), "pareto.csv": table_text(best.front_rows())}
    return results.model_copy(update=update), verified[-1].findings.files | files
