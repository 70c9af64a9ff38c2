"""Risk as a smooth function of the design."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.design.evidence import Z_95, Evidence, FittedOutput, Link, fit_output
from fastfrag.design.space import Space
from fastfrag.design.variables import DesignVariable
from fastfrag.errors import InputError, SolverError, StorageError, suggestion
from fastfrag.threads import chunks
from fastfrag_surrogates import files
from fastfrag_surrogates.arrays import SurrogateError
from fastfrag_surrogates.surface import Surface

if TYPE_CHECKING:
    import torch

_KIND = "risk-model"
_STORED = ("points", "lengths", "variances", "offset", "weights", "whitener")
_ROWS_AT_A_TIME = 8192


class RiskModel:
    """A deterministic, smooth function from designs to risk, which `train_risk_model` makes.

    Designs are an array whose last axis follows ``variables``, or columns by those keys. A number
    is in the unit of its range. A section or another choice is given by its name in a column, and
    by its position among the ``choices`` in an array. One design gives a float.

    Attributes
    ----------
    outputs
        The outputs' names, such as ``collapse.probability``, ``collapse.annual_rate`` and
        ``annual_loss``. The first is the default.
    analyses
        The number of analyses that the model was trained on.
    """

    def __init__(
        self, space: Space, fitted: dict[str, FittedOutput], analyses: int, warnings: list[str]
    ) -> None:
        self._space, self._fitted = space, fitted
        self.variables, self.outputs = list(space.variables), list(fitted)
        self.bounds = [(each.lower, each.upper) for each in space.variables.values()]
        self.choices = {key: list(v.choices) for key, v in space.variables.items() if v.choices}
        self.analyses, self.warnings = analyses, warnings

    def __call__(
        self, designs: Any, output: str | None = None, *, extrapolate: bool = False
    ) -> Any:
        """Predict an output at some designs.

        Parameters
        ----------
        designs
            An array whose last axis follows ``variables``, or columns by those keys.
        output
            One of ``outputs``; by default the first.
        extrapolate
            Whether to accept a design outside the trained ranges, which is otherwise refused.

        Returns
        -------
        float or numpy.ndarray
            The output at each design.
        """
        link, fitted = self._output(output)
        return self._each(designs, extrapolate, lambda _, x: link.back(fitted.score(x)))

    def interval(
        self, designs: Any, output: str | None = None, *, extrapolate: bool = False
    ) -> tuple[Any, Any]:
        """The low and the high end of the output's 95% interval."""
        link, fitted = self._output(output)

        def end(side: float, _: Floats, x: Floats) -> Floats:
            return link.back(fitted.score(x) + side * fitted.error(x))

        low, high = (self._each(designs, extrapolate, partial(end, z)) for z in (-Z_95, Z_95))
        return low, high

    def gradient(
        self, designs: Any, output: str | None = None, *, extrapolate: bool = False
    ) -> Any:
        """The output's derivative by each variable, along a last axis; 0 for a named choice."""
        link, fitted = self._output(output)

        def at(rows: Floats, x: Floats) -> Floats:
            by_inputs = np.asarray(sum(surface.gradient(x) for surface in fitted.surfaces))
            return link.slope(fitted.score(x))[:, None] * self._space.chained(rows, by_inputs)

        return self._each(designs, extrapolate, at)

    def outside(self, designs: Any) -> Any:
        """Whether each design lies outside the ranges that the model was trained on."""
        return self._each(designs, True, lambda rows, _: self._space.beyond(rows).any(axis=1))

    def settings(self, design: Any) -> dict[str, Any]:
        """One design as the ``settings`` of `run`."""
        rows, _ = self._space.read(design)
        if len(rows) != 1:
            raise InputError(f"settings takes one design, not {len(rows)}")
        return self._space.settings(rows[0])

    def to_torch(
        self, output: str | None = None, *, extrapolate: bool = False
    ) -> "torch.nn.Module":
        """A module that gives the output from a tensor, and that PyTorch can differentiate."""
        try:
            from fastfrag.design.torch_model import RiskModule
        except ModuleNotFoundError:
            raise InputError('a torch module needs PyTorch: pip install "fastfrag[nn]"') from None
        return RiskModule(self._space, *self._output(output), lambda x: self._read(x, extrapolate))

    def save(self, path: str | PathLike[str]) -> None:
        """Write a NumPy archive of plain arrays."""
        header = {
            "kind": _KIND,
            "variables": {key: asdict(each) for key, each in self._space.variables.items()},
            "outputs": {name: len(fitted.surfaces) for name, fitted in self._fitted.items()},
            "analyses": self.analyses,
            "warnings": self.warnings,
        }
        arrays = {
            f"{output}.{part}.{name}": getattr(surface, name)
            for output, fitted in enumerate(self._fitted.values())
            for part, surface in [*enumerate(fitted.surfaces), ("shared", fitted.shared)]
            for name in (_STORED if surface else ())
        }
        try:
            files.write(Path(path), header, arrays)
        except SurrogateError as error:
            raise StorageError(str(error)) from None

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read the model that `save` wrote."""

        def surface(output: int, part: object) -> Surface:
            return Surface(**{name: arrays[f"{output}.{part}.{name}"] for name in _STORED})

        try:
            header, arrays = files.read(Path(path))
            if header["kind"] != _KIND:
                raise KeyError(_KIND)
            space = Space(
                {key: DesignVariable(**each) for key, each in header["variables"].items()}
            )
            fitted = {
                name: FittedOutput(
                    tuple(surface(output, number) for number in range(count)),
                    surface(output, "shared") if f"{output}.shared.points" in arrays else None,
                )
                for output, (name, count) in enumerate(header["outputs"].items())
            }
            return cls(space, fitted, header["analyses"], header["warnings"])
        except SurrogateError as error:
            raise StorageError(str(error)) from None
        except (AttributeError, KeyError, TypeError, ValueError):
            raise StorageError(f"{path}: does not hold a risk model, or is damaged") from None

    def __repr__(self) -> str:
        return f"RiskModel({', '.join(self.variables)} -> {', '.join(self.outputs)})"

    def _output(self, name: str | None) -> tuple[Link, FittedOutput]:
        name = self.outputs[0] if name is None else name
        if name not in self._fitted:
            raise InputError(f"{name!r} is not an output; {suggestion(str(name), self.outputs)}")
        return Link.of(name), self._fitted[name]

    def _read(self, designs: Any, extrapolate: bool) -> tuple[Floats, tuple[int, ...]]:
        rows, shape = self._space.read(designs)
        if not extrapolate and (beyond := self._space.beyond(rows)).any():
            row, column = np.argwhere(beyond)[0]
            lower, upper = self.bounds[column]
            raise InputError(
                f"{self.variables[column]} is {rows[row, column]:g}, and the model was trained "
                f"from {lower:g} to {upper:g}; extrapolate=True takes it all the same"
            )
        return rows, shape

    def _each(
        self, designs: Any, extrapolate: bool, function: Callable[[Floats, Floats], Any]
    ) -> Any:
        rows, shape = self._read(designs, extrapolate)
        parts = (rows[part] for part in chunks(max(len(rows), 1), _ROWS_AT_A_TIME))
        values = np.concatenate([function(part, self._space.inputs(part)) for part in parts])
        values = values.reshape(shape + values.shape[1:])
        return values if values.ndim else values.item()


def fit_risk_model(
    space: Space, evidence: Sequence[Evidence], outputs: Sequence[str], analyses: int
) -> RiskModel:
    """Fit a risk model to the evidence.

    An output is left out if under half of the designs show it, since it would be a guess.
    """
    fitted, warnings = {}, []
    for name in outputs:
        known = [x for x in evidence if name in x.estimates and x.estimates[name].value > 0]
        cause = f"{name}: {len(evidence) - len(known)} of {len(evidence)} designs give no estimate"
        if len(known) < max(len(evidence) / 2, min(len(space.variables) + 2, len(evidence))):
            warnings.append(f"{cause}, so the risk model leaves it out")
            continue
        if len(known) < len(evidence):
            warnings.append(f"{cause}, so the risk model is less sure there")
        inputs = space.inputs(np.array([each.design for each in known]))
        fitted[name] = fit_output(Link.of(name), inputs, [each.estimates[name] for each in known])
    if not fitted:
        raise SolverError(f"no risk model can be fitted: {'; '.join(warnings[:3])}")
    return RiskModel(space, fitted, analyses, warnings)
