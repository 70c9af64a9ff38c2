"""The fragilities of wide-flange steel columns, by Elkady, Ghimire and Lignos (2018)."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, ndtr

from fastfrag.arrays import Floats, finite_floats
from fastfrag.errors import InputError

ColumnModel: TypeAlias = Literal["symmetric", "collapse-consistent", "multivariate"]

#: Tables 3 and 8: the medians in percent, and the dispersions.
_LOGNORMAL = {
    "symmetric": ((0.507, 1.368, 2.292, 3.502, 4.336), (0.425, 0.552, 0.491, 0.321, 0.327)),
    "collapse-consistent": (
        (0.646, 1.330, 5.745, 7.451, 9.571),
        (0.173, 0.743, 0.238, 0.300, 0.327),
    ),
}
#: Table 6. It has no fifth state.
_THRESHOLDS = (5.515, 10.753, 14.664, 16.695, np.inf)
_ON_WEB, _ON_LOAD, _ON_ROTATION = 0.150, 11.081, 5.708
#: The range of h / tw among the tested columns.
WEB_SLENDERNESSES = (17.0, 52.7)


def exact_states(reached: Floats) -> Floats:
    """The probabilities of no damage and of each state itself, from those of reaching each.

    Where curves cross, reaching a worse state counts as reaching the milder, so none is negative.
    """
    ordered = np.maximum.accumulate(reached[..., ::-1], axis=-1)[..., ::-1]
    return np.asarray(-np.diff(ordered, prepend=1.0, append=0.0) + 0.0)


def column_damage(
    rotation: ArrayLike,
    model: ColumnModel = "multivariate",
    *,
    web_slenderness: ArrayLike | None = None,
    axial_ratio: ArrayLike | None = None,
) -> Floats:
    """The probabilities of no damage and of the five damage states, along a last axis.

    Parameters
    ----------
    rotation
        The column's chord rotation, as a ratio and not in percent.
    model
        ``"symmetric"`` and ``"collapse-consistent"`` are lognormal curves for those loading
        histories. ``"multivariate"`` is the ordinal logistic model.
    web_slenderness, axial_ratio
        For the multivariate model: h / tw, and the gravity load over the nominal squash load.

    Returns
    -------
    numpy.ndarray
        The inputs' shape, with a last axis of six probabilities that sum to one.

    Examples
    --------
    >>> column_damage(0.02, web_slenderness=40, axial_ratio=0.05).round(2)
    array([0.01, 0.55, 0.42, 0.01, 0.  , 0.  ])
    """
    ratio = _within(rotation, "rotation (a ratio, so that 2% is 0.02)", 0.5)
    logs = np.log(np.maximum(100 * ratio, 1e-300))[..., None]
    if model in _LOGNORMAL:
        medians, betas = _LOGNORMAL[model]
        return exact_states(ndtr((logs - np.log(medians)) / betas))  # equation (2)
    if model != "multivariate":
        raise InputError(f"model must be multivariate, {' or '.join(_LOGNORMAL)}; it is {model!r}")
    if web_slenderness is None or axial_ratio is None:
        raise InputError("the multivariate model needs web_slenderness and axial_ratio")
    # Equation (7), with each state's own threshold.
    score = _ON_WEB * _within(web_slenderness, "web_slenderness", 300.0)
    score = score + _ON_LOAD * _within(axial_ratio, "axial_ratio", 1.0)
    return exact_states(expit(score[..., None] + _ON_ROTATION * logs - _THRESHOLDS))


def _within(given: ArrayLike, name: str, most: float) -> Floats:
    values = finite_floats(given, name).reshape(np.shape(given))
    if values.min() < 0 or values.max() > most:
        worst = values.min() if values.min() < 0 else values.max()
        raise InputError(f"{name} must be from 0 to {most:g}; it goes to {worst:g}")
    return values
