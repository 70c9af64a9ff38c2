"""Training a risk model over a study's design variables."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from fastfrag.design.optimise_table import OptimiseTable, TrainingTable
from fastfrag.design.risk_model import RiskModel
from fastfrag.errors import issuing_warnings
from fastfrag.study.design_tables import design_table
from fastfrag.study.designs.evidence import Trainer
from fastfrag.study.keys.overrides import plain
from fastfrag.study.run.loading import StudySource, read_draft
from fastfrag.study.run.runner import Runner

MODEL_FILE = "risk-model.npz"


@issuing_warnings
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
        By dotted key: ``{"lower": 0.02, "upper": 0.1}``, or a list of choices. Without them,
        the study's ``[optimise]`` gives them, and the defaults of the four keywords below.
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
    folder = draft.results_folder(out)
    with Runner(folder, workers, scheduler, progress, several=True) as runner:
        trainer = Trainer(runner, draft, table)
        model = trainer.learn(trainer.designs)
        for warning in model.warnings:
            runner.progress.warn(warning)
        model.save(folder / MODEL_FILE)
    return model
