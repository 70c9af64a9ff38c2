"""A risk model's output as a PyTorch module."""

import math
from collections.abc import Callable

import torch

from fastfrag.arrays import Floats
from fastfrag.design.evidence import FittedOutput, Link
from fastfrag.design.space import Space
from fastfrag.design.variables import DesignVariable
from fastfrag_surrogates.surface import Surface


class RiskModule(torch.nn.Module):
    """A module from designs by variables to the output, in doubles and with nothing to train."""

    def __init__(
        self, space: Space, link: Link, fitted: FittedOutput, check: Callable[[Floats], object]
    ) -> None:
        super().__init__()
        self._variables, self._link = list(space.variables.values()), link
        self._surfaces, self._check = fitted.surfaces, check

    def forward(self, designs: torch.Tensor) -> torch.Tensor:
        """The output, in the designs' type and in their shape without its last axis."""
        self._check(designs.detach().cpu().numpy())
        if len(self._variables) == 1 and designs.shape[-1:] != (1,):
            designs = designs[..., None]
        columns = zip(self._variables, designs.double().unbind(-1), strict=True)
        inputs = torch.cat([_inputs(variable, values) for variable, values in columns], -1)
        score = torch.stack([_mean(surface, inputs) for surface in self._surfaces]).sum(0)
        output = torch.sigmoid(score) if self._link.bounded else torch.exp(score)
        return output.to(designs.dtype) if designs.is_floating_point() else output


def _inputs(variable: DesignVariable, values: torch.Tensor) -> torch.Tensor:
    if variable.traits:
        return values.new_tensor(variable.traits)[values.long()]
    if variable.logarithmic:
        span = math.log(variable.upper / variable.lower)
        return torch.log(values / variable.lower)[..., None] / span
    return (values[..., None] - variable.lower) / (variable.upper - variable.lower)


def _mean(surface: Surface, inputs: torch.Tensor) -> torch.Tensor:
    points, lengths, variances, offset, weights = map(inputs.new_tensor, surface[:5])
    level, slope, curved, _ = variances
    squares = (((inputs[..., None, :] - points) / lengths) ** 2).sum(-1)
    plane = level + slope * (inputs - 0.5) @ (points - 0.5).T
    mean: torch.Tensor = offset + (plane + curved * torch.exp(-0.5 * squares)) @ weights
    return mean
