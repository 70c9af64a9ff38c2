"""Finding out whether a study is a sweep or an optimisation."""

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.sweep_table import SweepTable
from fastfrag.errors import InputError
from fastfrag.schema import Spec
from fastfrag.study.keys.study import Seed
from fastfrag.study.run.loading import Draft


class _Tables(Spec):
    sweep: SweepTable | None = None
    optimise: OptimiseTable | None = None


class _Seed(Spec):
    seed: Seed = 0


def seed_of(draft: Draft) -> int:
    """The seed alone, since the rest may be a valid study only with a case's settings."""
    seed = draft.table("seed")
    return _Seed.parse({} if seed is None else {"seed": seed}, draft.source).seed


def design_table(draft: Draft) -> SweepTable | OptimiseTable | None:
    """An empty table counts as none, so that ``--set sweep={}`` runs the study without it."""
    given = {
        key: table for key in _Tables.model_fields if (table := draft.table(key)) not in (None, {})
    }
    if len(given) > 1:
        raise InputError(f"{draft.source}: has both [sweep] and [optimise]; keep one")
    tables = _Tables.parse(given, draft.source)
    return tables.sweep or tables.optimise
