"""The base of all surrogates: scikit-learn's interface, validation, the domain and the file."""

from abc import ABC, abstractmethod
from dataclasses import asdict, fields
from os import PathLike
from pathlib import Path
from typing import ClassVar, Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from threadpoolctl import ThreadpoolController

from fastfrag_surrogates import domain, files
from fastfrag_surrogates.arrays import Booleans, Floats, State, SurrogateError, matrix
from fastfrag_surrogates.validation import Validation

_LEAST_SAMPLES = 3
_ROWS_AT_A_TIME = 1024


class Surrogate(RegressorMixin, BaseEstimator, ABC):  # type: ignore[misc]
    """A regression of several outputs, each with a predictive spread.

    Linear algebra runs on one thread, so that no result depends on the number of cores.

    Attributes
    ----------
    validation_
        The cross-validated error and interval coverage.
    held_out_
        After a fit, and not in a file: each training sample's cross-validated mean and standard
        deviation, as samples by outputs.
    """

    #: Its name in a file and in a study.
    kind: ClassVar[str]

    def fit(self, x: ArrayLike, y: ArrayLike, censored: ArrayLike | None = None) -> Self:
        """Fit the model, and cross-validate it.

        Parameters
        ----------
        x
            The inputs, as samples by inputs.
        y
            The outputs, as samples or as samples by outputs. NaN leaves a sample out of an output.
        censored
            True where the truth is at least ``y``.

        Returns
        -------
        Surrogate
            This model, fitted.
        """
        inputs, outputs = matrix(x, "x"), matrix(y, "y", gaps=True)
        bounds = np.zeros_like(outputs) if censored is None else matrix(censored, "censored")
        if len(inputs) != len(outputs) or bounds.shape not in (outputs.shape, (len(outputs), 1)):
            raise SurrogateError(
                f"x, y and censored differ in shape: {inputs.shape}, {outputs.shape} and "
                f"{bounds.shape}"
            )
        flags = np.broadcast_to(bounds != 0, outputs.shape) & np.isfinite(outputs)
        if (exact := (np.isfinite(outputs) & ~flags).sum(axis=0).min()) < _LEAST_SAMPLES:
            raise SurrogateError(
                f"an output has {exact} values that are not censored; {_LEAST_SAMPLES} are needed"
            )
        varies = np.nanmax(outputs, axis=0) > np.nanmin(outputs, axis=0)
        state = {
            "centre": inputs.mean(axis=0),
            "scale": np.where(np.ptp(inputs, axis=0) > 0, inputs.std(axis=0), 1.0),
            "offset": np.nanmean(outputs, axis=0),
            "spread": np.where(varies, np.nanstd(outputs, axis=0), 1.0),
            "dimensions": np.array(float(np.ndim(y))),
        }
        inputs = (inputs - state["centre"]) / state["scale"]
        with ThreadpoolController().limit(limits=1):
            own, mean, std = self._fit(inputs, (outputs - state["offset"]) / state["spread"], flags)
            state |= own | domain.domain_of(inputs)
        mean, std = state["offset"] + state["spread"] * mean, state["spread"] * std
        self.held_out_ = mean, std
        return self._restore(state | asdict(Validation.of(outputs, flags, mean, std)))

    @overload
    def predict(self, x: ArrayLike, return_std: Literal[False] = False) -> Floats: ...

    @overload
    def predict(self, x: ArrayLike, return_std: Literal[True]) -> tuple[Floats, Floats]: ...

    def predict(self, x: ArrayLike, return_std: bool = False) -> Floats | tuple[Floats, Floats]:
        """The mean, and on request the standard deviation of a new observation, noise included."""
        inputs = self._standardised(x)
        mean, std = np.zeros((2, len(inputs), self.state_["offset"].size))
        with ThreadpoolController().limit(limits=1):
            for start in range(0, len(inputs), _ROWS_AT_A_TIME):
                rows = slice(start, start + _ROWS_AT_A_TIME)
                mean[rows], std[rows] = self._predict(inputs[rows], return_std)
        mean = self.state_["offset"] + self.state_["spread"] * mean
        std = self.state_["spread"] * std
        if self.state_["dimensions"] == 1:
            mean, std = mean[:, 0], std[:, 0]
        return (mean, std) if return_std else mean

    def outside(self, x: ArrayLike) -> Booleans:
        """A mask of the rows outside the training's domain, of which `validation_` says little."""
        inputs = self._standardised(x)
        return domain.outside(self.state_, inputs)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model to a file that `load_surrogate` reads."""
        self._check_fitted()
        # Version 1 of the file does not know of this setting.
        settings = {k: x for k, x in self.get_params().items() if x or k != "weigh_inputs"}
        files.write(Path(path), {"kind": self.kind, "settings": settings}, self.state_)

    @abstractmethod
    def _fit(self, x: Floats, y: Floats, censored: Booleans) -> tuple[State, Floats, Floats]:
        """Fit standardised data, and return the state and each held-out mean and spread."""

    @abstractmethod
    def _predict(self, x: Floats, with_std: bool) -> tuple[Floats, Floats]:
        """The standardised means and spreads. The spreads may be anything unless ``with_std``."""

    def _restore(self, state: State) -> Self:
        self.state_, self.n_features_in_ = state, state["centre"].size
        self.validation_ = Validation(*(state[field.name] for field in fields(Validation)))
        return self

    def _check_fitted(self) -> None:
        if not hasattr(self, "state_"):
            raise SurrogateError(f"this {type(self).__name__} has not been fitted")

    def _standardised(self, x: ArrayLike) -> Floats:
        self._check_fitted()
        inputs = matrix(x, "x")
        if inputs.shape[1] != self.n_features_in_:
            raise SurrogateError(
                f"x must be samples by {self.n_features_in_} inputs; its shape is {np.shape(x)}"
            )
        return np.asarray((inputs - self.state_["centre"]) / self.state_["scale"])
