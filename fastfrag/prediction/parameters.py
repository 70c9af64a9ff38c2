"""The structure's uncertain parameters, as inputs of a demand model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, at_place, suggestion
from fastfrag.units import quantity


@dataclass(frozen=True)
class Parameter:
    """One value of a ``variable``, which has several if it is drawn per storey or member.

    ``default`` is that of the median model, and the training went from ``lowest`` to ``highest``.
    """

    name: str
    variable: str
    unit: str
    default: float
    lowest: float
    highest: float

    def as_input(self, values: Floats) -> Floats:
        """The logarithms of the values, unless the training had some that are not positive."""
        return np.log(values) if self.lowest > 0 and self.default > 0 else values


def inputs_of(parameters: Sequence[Parameter], values: Floats) -> Floats:
    """The inputs for values that are given as samples by parameters."""
    inputs = np.empty(values.shape)
    for column, parameter in enumerate(parameters):
        inputs[:, column] = parameter.as_input(values[:, column])
    return inputs


def values_of(parameters: Sequence[Parameter], given: Mapping[str, Any]) -> Floats:
    """Each parameter's value: as it is ``given`` by its own name or its variable's, or its default.

    A single value by its own name wins over its variable's, whatever their order.
    """
    columns: dict[str, list[int]] = {}
    for column, parameter in enumerate(parameters):
        for name in {parameter.variable, parameter.name}:
            columns.setdefault(name, []).append(column)
    named = [(_known(str(key), list(columns)), value) for key, value in given.items()]
    values = np.array([parameter.default for parameter in parameters])
    for name, value in sorted(named, key=lambda pair: -len(columns[pair[0]])):
        own, value = columns[name], value.tolist() if hasattr(value, "tolist") else value
        entries = value if isinstance(value, list | tuple) else [value] * len(own)
        with at_place(name):
            if len(entries) != len(own):
                wanted = f"one value, or a list of {len(own)}" if len(own) > 1 else "one value"
                raise InputError(f"takes {wanted}, and {len(entries)} were given")
            values[own] = [_read(parameters[k], x) for k, x in zip(own, entries, strict=True)]
    return values


def beyond_training(parameters: Sequence[Parameter], values: Floats) -> list[str]:
    """A phrase for each value that lies outside those of the training."""
    return [
        f"{each.name} is {value:.4g}, outside the training's {each.lowest:.4g} to "
        f"{each.highest:.4g} {each.unit}".rstrip()
        for each, value in zip(parameters, values, strict=True)
        if not each.lowest <= value <= each.highest
    ]


def _known(key: str, names: list[str]) -> str:
    """The name that a key stands for, in any letter case and with or without its table's."""
    by_lower_case = {name.lower(): name for name in names}
    lower = key.lower()
    for spelling in (lower, lower.removeprefix("structure."), f"parameters.{lower}"):
        if spelling in by_lower_case:
            return key if key in names else by_lower_case[spelling]
    hint = suggestion(key, names) if names else "its study's structure had none"
    raise InputError(f"{key!r} is not an uncertain parameter of the model; {hint}")


def _read(parameter: Parameter, given: Any) -> float:
    value = quantity(str(given), parameter.unit)
    if value <= 0 < min(parameter.lowest, parameter.default):
        raise InputError(f"must be positive; it is {value:g}")
    return value
