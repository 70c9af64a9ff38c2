"""A study with an ``[optimise]`` table."""

import math
from typing import Any

from fastfrag.design.evidence import ANNUAL_LOSS
from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.optimiser import REFINED_DESIGNS, optimise
from fastfrag.design.search import Search
from fastfrag.errors import InputError, suggestion
from fastfrag.results import Interval, Results
from fastfrag.study.design_training import MODEL_FILE, Trainer
from fastfrag.study.inputs import at_place
from fastfrag.study.loading import Draft
from fastfrag.study.output import results_of, table_text
from fastfrag.study.outputs import estimates_of
from fastfrag.study.runner import Finished, Runner
from fastfrag.uncertainty.vectors import generator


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
    seed = trainer.plan.study.seed

    def weigh(settings: dict[str, Any]) -> float:
        if table.objective != "steel-weight" and not table.steel_price:
            return 0.0
        try:
            return draft.case(settings).study.structure.median.steel_mass() or 0.0
        except InputError:
            return math.inf

    def verify(settings: dict[str, Any], attempt: int) -> dict[str, Interval]:
        fresh = int(generator(seed, "verification", attempt).integers(2**31))
        prepared = runner.prepare(draft.case(settings | {"seed": fresh}))
        runner.progress.expect(
            runner.counts().total + prepared.plan.analyses + prepared.plan.repeats
        )
        verified.append(runner.run(prepared))
        found = verified[-1].findings
        return estimates_of(prepared.plan, found.limit_states, found.losses, table.state_costs)

    model = trainer.learn(trainer.designs)
    runner.progress.stage("Searching")
    best, model = optimise(table, Search(table, weigh, seed), model, trainer.learn, verify)
    model.save(runner.folder / MODEL_FILE)
    results = results_of(runner, verified[-1])
    doubts = {
        "No design passed its verification, so none is given as feasible; the other results are "
        "those of the last that was tried": not best.feasible,
        "The verification has the same records as the search, so only its other draws are "
        "fresh": trainer.plan.study.motions.records,
    }
    warnings = [
        *(text for text, raised in doubts.items() if raised),
        *results.warnings,
        *model.warnings,
    ]
    update = {
        "optimisation": best,
        "warnings": list(dict.fromkeys(warnings)),
        "study": results.study | {"optimise": table.model_dump(mode="json", exclude_none=True)},
    }
    rows = trainer.rows + [
        {"case": f"verification {number}", **row}
        for number, finished in enumerate(verified, 1)
        for row in finished.session.rows()
    ]
    files = {"analyses.csv": table_text(rows), "pareto.csv": table_text(best.front_rows())}
    return results.model_copy(update=update), verified[-1].findings.files | files
