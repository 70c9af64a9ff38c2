"""A study of the user's script: its median model before the run, and the checks after it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from fastfrag.errors import InputError
from fastfrag.execution.engines import CHOSEN
from fastfrag.execution.scripts.proof import Compared
from fastfrag.execution.scripts.prover import Admission, Scope
from fastfrag.execution.scripts.router import Router
from fastfrag.execution.scripts.services import ScriptServices
from fastfrag.results import Comparison, Proof
from fastfrag.solvers.modes import UnstableError
from fastfrag.solvers.recording.endings import AnalysesItself, Unrecordable
from fastfrag.solvers.survey import Survey
from fastfrag.structures.own_building import KEYS_OF_TAPES
from fastfrag.structures.own_model import OwnModel
from fastfrag.structures.scripts.script_model import ScriptModel
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.session.session import Session

_UNCONFIRMED = (
    "OpenSees does not confirm the compiled solver on this model: {}. "
    'Set solver = "opensees" before you rely on these results'
)


def recorded(inputs: Inputs, services: ScriptServices) -> TapeModel | None:
    """The median model as its script builds it, or None if its function has no tape.

    The study's models become those of that function, or variants of this median.
    """
    models, median = inputs.models, inputs.models.median.model
    assert isinstance(median, ScriptModel)
    with _in_structure(inputs):
        try:
            tape_model = services.tapes.one(median)
        except AnalysesItself:
            _check_analysing(inputs, median)
            models.complete(lambda model: model.analysing or model)
            return None
        except Unrecordable as refusal:
            if not median.script.must_return:
                raise
            cause = str(refusal).split(", and ")[0]  # the rest is advice for scripts
            models.complete(partial(_called_each_time, cause))
            return None
    models.complete(lambda model: model.variant_of(tape_model))
    return tape_model


def _called_each_time(cause: str, model: ScriptModel) -> OwnModel:
    assert model.analysing is not None
    return replace(model.analysing, unrecordable=cause)


@contextmanager
def _in_structure(inputs: Inputs) -> Iterator[None]:
    """Name the study in an error of its model, and the table unless the error names a key."""
    try:
        yield
    except (InputError, UnstableError) as error:
        table = "" if str(error).startswith("structure.") else "structure: "
        raise InputError(f"{inputs.loaded.source}: {table}{error}") from None


def _check_analysing(inputs: Inputs, median: ScriptModel) -> None:
    building = inputs.loaded.study.structure.median
    for key in KEYS_OF_TAPES:
        if getattr(building, key):
            raise InputError(
                f"{median.script.label} takes motion and runs its own analysis, so it has no use "
                f"for structure.{key}; leave that out"
            )


def routed(
    inputs: Inputs, model: TapeModel, services: ScriptServices
) -> tuple[Inputs, Survey, Router]:
    """Survey the median model in OpenSees, and choose its solver by the proof of its translation.

    The survey serves either solver, so that both have the same periods and intensity measure.
    """
    study, source = inputs.loaded.study, inputs.loaded.source
    with _in_structure(inputs):
        survey = inputs.memo.get(model.digest, lambda _: services.local.survey(model))
    scope = Scope(bool(study.motions.vertical), study.analysis.stop_drift)
    admission = Admission(None, CHOSEN)
    if study.solver != "opensees":
        key = model.digest, scope
        admission = inputs.memo.get(key, lambda _: services.prover.admit_median(model, scope))
    frame, reason, verdict = admission
    warnings = [*inputs.warnings, *model.tape.warnings, *_without_effect(inputs, services)]
    if scope.vertical and model.vertical is not None and survey.vertical_period is None:
        warnings.append("The model has no vertical mass, so motions.vertical does not shake it.")
    if frame is None and study.solver == "compiled":
        raise InputError(f'{source}: solver: {reason}; set solver = "auto"')
    if frame is None and study.solver == "auto":
        warnings.append(f"OpenSees is used, and not the faster compiled solver: {reason}")
    if verdict is not None and verdict.has_erratic_accelerations:
        warnings.append(
            "In OpenSees itself, 0.1% more shaking changes this model's floor accelerations by "
            "over a quarter of their peak, as it does where gaps slam shut; do not rely on them"
        )
    inputs = replace(
        inputs,
        solver="tape" if frame is None else "compiled",
        solver_reason=reason,
        warnings=warnings,
        tape_model=model,
        proof=None if verdict is None else _extended(None, verdict.comparisons, frame is not None),
    )
    median = inputs.models.median.model
    assert isinstance(median, ScriptModel)
    return inputs, survey, Router(services, median, model, frame, scope, study.solver == "compiled")


def _without_effect(inputs: Inputs, services: ScriptServices) -> list[str]:
    """Every parameter changes the description, so only the tapes can tell which change nothing."""
    extremes = inputs.models.extremes()
    described = [x for pair in extremes.values() for x in pair if isinstance(x, ScriptModel)]
    built = dict(zip(described, services.tapes.each(described), strict=True))
    warnings = []
    for name, pair in extremes.items():
        low, high = (built[each] if isinstance(each, ScriptModel) else each for each in pair)
        if errors := [each for each in (low, high) if isinstance(each, InputError)]:
            warnings.append(
                f"The model cannot be built with {name} two standard deviations from its median, "
                f"and the analyses of such draws will fail: {errors[0]}"
            )
        elif isinstance(low, TapeModel) and low.digest == getattr(high, "digest", None):
            warnings.append(f"The variable {name} does not change the model")
    return warnings


def conclude(session: Session, router: Router) -> None:
    """Tell of the drawn models that took OpenSees, and repeat the most severe analyses in it."""
    if reasons := list(router.diverted.values()):
        session.warn(
            f"OpenSees is used for {len(reasons)} of the drawn models; for the first, {reasons[0]}"
        )
    if router.refutation is not None:
        failed = [each for each in router.refutation.comparisons if not each.passed]
        renamed = [each._replace(name=f"{each.name} of a drawn model") for each in failed]
        session.proof = _extended(session.proof, renamed, False)
        session.warn(_UNCONFIRMED.format(f"for a drawn model, {router.refutation.failure}"))
    if warnings := list(router.unusual.values()):
        session.warn(f"{len(warnings)} of the drawn models have a warning, as this: {warnings[0]}")
    if router.has_variants and not router.is_reproducible():
        session.warn(
            f"{router.median.script.label} no longer builds the model that it built at the start "
            "of this run, so the analyses may mix two models; run again, and leave its files and "
            "its random seeds unchanged"
        )
    if router.frame is None:
        return
    session.progress.stage("Repeating in OpenSees")
    verdicts = router.repeat_severest()
    compared = [each for verdict in verdicts for each in verdict.comparisons]
    for verdict in verdicts:
        if verdict.differs:
            session.warn(_UNCONFIRMED.format(verdict.failure))
        elif verdict.obstacle is not None:
            session.warn(f"One of the most severe analyses is not confirmed: {verdict.obstacle}")
    session.proof = _extended(session.proof, compared, all(each.passed for each in compared))


def _extended(proof: Proof | None, compared: Sequence[Compared], passed: bool) -> Proof:
    before = proof or Proof(passed=True, comparisons=[])
    more = [Comparison(**each._asdict()) for each in compared]
    return Proof(passed=before.passed and passed, comparisons=[*before.comparisons, *more])
