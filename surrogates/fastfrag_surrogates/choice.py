"""The kinds of surrogate by name: choosing among them, and reading one back."""

from os import PathLike
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fastfrag_surrogates import files
from fastfrag_surrogates.arrays import SurrogateError
from fastfrag_surrogates.gaussian_process import GaussianProcess
from fastfrag_surrogates.neural_ensemble import NeuralEnsemble
from fastfrag_surrogates.surrogate import Surrogate

Kind: TypeAlias = Literal["auto", "gaussian-process", "neural"]

_KINDS: dict[str, type[Surrogate]] = {c.kind: c for c in (GaussianProcess, NeuralEnsemble)}


def fit_surrogate(
    x: ArrayLike,
    y: ArrayLike,
    censored: ArrayLike | None = None,
    *,
    kind: Kind = "auto",
    weigh_inputs: bool = False,
) -> Surrogate:
    """Fit a surrogate of one kind, or choose the kind that predicts best.

    Parameters
    ----------
    x, y, censored
        The training data, as for `Surrogate.fit`.
    kind
        ``"gaussian-process"`` or ``"neural"``. ``"auto"`` fits all that can be fitted, and keeps
        the best cross-validated R2.
    weigh_inputs
        The setting of that name of a `GaussianProcess`. A network weighs its inputs by itself.

    Returns
    -------
    Surrogate
        The fitted model.
    """
    models = {each.kind: each for each in (GaussianProcess(1.5, weigh_inputs), NeuralEnsemble())}
    if kind != "auto":
        if kind not in _KINDS:
            raise SurrogateError(f"kind must be auto, {' or '.join(_KINDS)}; it is {kind!r}")
        return models[kind].fit(x, y, censored)
    fitted, refusals = [], []
    for model in models.values():
        try:
            fitted.append(model.fit(x, y, censored))
        except SurrogateError as error:
            refusals.append(error)
    if not fitted:
        raise refusals[0]
    return max(fitted, key=lambda model: float(model.validation_.r_squared.mean()))


def load_surrogate(path: str | PathLike[str]) -> Surrogate:
    """Read the model that `Surrogate.save` wrote, without PyTorch or any code from the file."""
    header, state = files.read(Path(path))
    try:
        model = _KINDS[header["kind"]](**header["settings"])._restore(state)
        model.outside(state["centre"][None])
        whole = np.isfinite(model.predict(state["centre"][None])).all()
    except (IndexError, KeyError, TypeError, ValueError):
        whole = np.False_
    if not whole:
        raise SurrogateError(f"{path}: does not hold a whole surrogate")
    return model
