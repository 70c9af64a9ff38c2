"""The building type ``opensees``: the keys that name the user's own script or function."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from fastfrag.errors import InputError
from fastfrag.schema import Deferred, Gravities, Listed, Metres, Seconds, Whole, error_at
from fastfrag.structures.building import Building
from fastfrag.structures.entries import OneOrEach
from fastfrag.structures.own_model import Code, OwnModel, code_in, code_of
from fastfrag.structures.scripts.demand_keys import DemandKeys, check_names
from fastfrag.structures.scripts.script_model import ScriptModel
from fastfrag.structures.scripts.source import Script
from fastfrag.units import quantity, unit_size

#: The keys that serve only a model that is recorded.
KEYS_OF_TAPES = "script", "floors", "vertical", "stop_at_error", "demands", "corner_drifts"
_DIRECTIONS = {"x": 1, "y": 2, "z": 3, "both": "both"}


def _parameter(value: Any) -> Any:
    """A parameter's plain value. Numbers stay in the model's own units, unconverted."""
    if isinstance(value, Deferred):
        return value.resolve("")
    if isinstance(value, list | tuple):
        return [_parameter(entry) for entry in value]
    if isinstance(value, dict):
        return {str(key): _parameter(entry) for key, entry in value.items()}
    if value is not None and not isinstance(value, str | int | float):
        raise ValueError(f"must be numbers, text, lists or tables, not {type(value).__name__}")
    return value


def _length_unit(name: str) -> str:
    quantity(f"1 {name}", "m")
    return name


def _direction(value: Any) -> Any:
    if (word := str(value).lower()) in _DIRECTIONS:
        return _DIRECTIONS[word]
    if isinstance(value, bool) or (not isinstance(value, Deferred) and value not in (1, 2, 3)):
        raise ValueError(f'must be 1, 2, 3 or "both", or an axis\'s letter; it is {value!r:.40}')
    return value


class OwnBuilding(Building):
    """A building that the user's script or function makes.

    ``function`` is ``"file.py:name"``, a Python function, or the name of one in ``source``
    or in the ``script``.
    """

    type: Literal["opensees"] = "opensees"
    script: Listed[Annotated[str, Field(min_length=1)]] | None = None
    source: str | None = None
    function: Annotated[
        Any, PlainSerializer(lambda x: x if x is None or isinstance(x, str) else code_of(x).label)
    ] = None
    parameters: dict[str, Annotated[Any, PlainValidator(_parameter)]] = Field(default_factory=dict)
    length_unit: Annotated[str, AfterValidator(_length_unit)] = "m"
    floors: Annotated[tuple[Whole, ...], Field(min_length=2)] | None = None
    vertical: Literal["x", "y", "z"] | None = None
    direction: Annotated[
        Annotated[Whole, Field(ge=1, le=3)] | Literal["both"], BeforeValidator(_direction)
    ] = 1
    corner_drifts: bool = False
    stop_at_error: bool = False
    demands: Annotated[dict[str, DemandKeys], AfterValidator(check_names)] = Field(
        default_factory=dict
    )
    storeys: Annotated[Whole, Field(ge=1, le=200)] | None = None
    storey_height: OneOrEach[Annotated[Metres, Field(gt=0)]] | None = None
    period: Annotated[Seconds, Field(ge=0.01, le=30)] | None = None
    strength: Annotated[Gravities, Field(gt=0, le=100)] | None = None

    @model_validator(mode="after")
    def _model_is_found(self) -> Self:
        if self.script is None and self.function is None:
            raise error_at("script", "is missing; name your OpenSees script, or give a function")
        if self.source is not None and self.function is None:
            raise error_at("function", "is missing; name the function in source")
        try:
            _ = self._code
        except InputError as error:
            raise error_at("function", str(error)) from None
        return self

    @cached_property
    def _code(self) -> Code | None:
        if self.function is None:
            return None
        is_bare_name = isinstance(self.function, str) and ":" not in self.function
        if is_bare_name and (self.source is not None or self.script is not None):
            return code_in(self.source or "", "", self.function)
        return code_of(self.function)

    def counts(self) -> dict[str, int]:
        """The number of storeys, if the study gives it; the function is not asked."""
        return {"storey": self.storeys} if self.storeys else {}

    def as_built(self) -> dict[str, Any]:
        """The function as it was read."""
        return {"function": self._code}

    def model(self) -> ScriptModel:
        """The script or the function, which is not run yet."""
        given = self.model_fields_set
        length = unit_size(self.length_unit, "m")
        damping_given = any(key.startswith("damping") for key in given)
        analysing = (
            None
            if self._code is None
            else OwnModel(
                self._code,
                self.parameters,
                length,
                1 if self.direction == "both" else self.direction,
                self.storey_height,
                self.rayleigh(),
                damping_given,
                self.period,
                self.strength,
                horizontals=2 if self.direction == "both" else 1,
            )
        )
        must_return = not any(getattr(self, key) for key in KEYS_OF_TAPES)
        return ScriptModel(
            Script(self.script or (), self._code, self.parameters, self.stop_at_error, must_return),
            floors=self.floors,
            length=length if "length_unit" in given else None,
            storey_heights=self.storey_height,
            vertical=None if self.vertical is None else "xyz".index(self.vertical) + 1,
            direction=self.direction if "direction" in given or self.script is None else None,
            damping=self.rayleigh(),
            damping_given=damping_given,
            demands=tuple(keys.demand(name) for name, keys in self.demands.items()),
            analysing=analysing,
            corner_drifts=self.corner_drifts,
        )
