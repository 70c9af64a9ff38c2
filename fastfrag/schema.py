"""The base of everything that a study file can describe, and the wording of its errors."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self, TypeAlias, TypeVar, cast, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import InitErrorDetails, PydanticCustomError

from fastfrag.errors import InputError, suggestion
from fastfrag.units import quantity

_Entry = TypeVar("_Entry")
_Spec = TypeVar("_Spec", bound="Spec")


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    return value


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _words(value: object) -> object:
    return [word.strip() for word in value.split(",")] if isinstance(value, str) else value


class Deferred(ABC):
    """A value that can be read only once its key's unit is known."""

    @abstractmethod
    def resolve(self, unit: str) -> float:
        """The number that stands for the value, in ``unit``."""


@dataclass(frozen=True)
class InUnit:
    """A validator that takes a number to be in ``unit``, and converts text such as ``"13 ft"``."""

    unit: str

    def __call__(self, value: object) -> object:
        if isinstance(value, Deferred):
            return value.resolve(self.unit)
        return quantity(value, self.unit) if isinstance(value, str) else _not_boolean(value)


def in_unit(unit: str) -> BeforeValidator:
    """The validator of a key that has this unit."""
    return BeforeValidator(InUnit(unit))


#: A plain number, which may be written as a percentage.
Number = Annotated[float, in_unit("")]
Metres = Annotated[float, in_unit("m")]
Kilograms = Annotated[float, in_unit("kg")]
Pascals = Annotated[float, in_unit("Pa")]
Gravities = Annotated[float, in_unit("g")]
Seconds = Annotated[float, in_unit("s")]
Hertz = Annotated[float, in_unit("Hz")]
Years = Annotated[float, in_unit("year")]
#: A list of words, which may be one text with commas.
Words = Annotated[tuple[str, ...], BeforeValidator(_words)]
Whole = Annotated[int, BeforeValidator(_not_boolean)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
#: Lets a single value stand for a list of one.
OneOrMore = BeforeValidator(_listed)
#: One or more of a type.
Listed: TypeAlias = Annotated[tuple[_Entry, ...], OneOrMore, Field(min_length=1)]


def error_at(key: str, message: str) -> ValidationError:
    """An error that a validator raises about one key of its table."""
    kind = PydanticCustomError("worded", "{message}", {"message": message})
    details = InitErrorDetails(type=kind, loc=tuple(key.split(".")), input=None)
    return ValidationError.from_exception_data("study", [details])


def _as_listed(value: object, annotation: object) -> object:
    """Spell a choice as the schema does, whatever its letter case."""
    if value is not None and get_args(annotation)[1:] == (type(None),):  # an optional key
        annotation = get_args(annotation)[0]
    choices = get_args(annotation) if get_origin(annotation) is Literal else ()
    return next((choice for choice in choices if str(choice).lower() == str(value).lower()), value)


class Spec(BaseModel):
    """An immutable, validated table. Letter case is free, and unknown keys are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        table = {}
        for key, value in data.items():
            name = str(key).lower()
            if name not in cls.model_fields:
                raise error_at(str(key), f"unknown key; {suggestion(name, cls.model_fields)}")
            if name in table:
                raise error_at(name, "is given twice")
            table[name] = _as_listed(value, cls.model_fields[name].annotation)
        return table

    @classmethod
    def parse(cls, table: Mapping[str, Any], source: str = "") -> Self:
        """Validate ``table``. An error names ``source``, the dotted key and the cause."""
        try:
            return cls.model_validate(table)
        except ValidationError as error:
            message = worded(error)
            raise InputError(f"{source}: {message}" if source else message) from None


def by_kind(table: Any, key: str, kinds: Mapping[str, type[_Spec]]) -> _Spec:
    """Validate ``table`` as the class that its entry ``key`` names."""
    if type(table) in kinds.values():
        return cast(_Spec, table)
    if not isinstance(table, Mapping):
        raise ValueError(f"must be a table with the key {key!r}, not {table!r}")
    given = {str(name).lower(): value for name, value in table.items()}.get(key)
    if given is None:
        raise error_at(key, f"is missing; the choices are {', '.join(kinds)}")
    kind = str(given).lower()
    if kind not in kinds:
        raise error_at(key, f"{given!r} is unknown; {suggestion(kind, kinds)}")
    rest = {name: value for name, value in table.items() if str(name).lower() != key}
    return kinds[kind].model_validate(rest | {key: kind})


def worded(errors: ValidationError) -> str:
    """The place and the cause of the first error."""
    error = errors.errors()[0]
    place = "".join(
        f" (entry {part + 1})" if isinstance(part, int) else f".{part}" for part in error["loc"]
    ).lstrip(".")
    if error["type"] == "missing":
        cause = "is missing"
    elif error["type"] in ("worded", "value_error"):
        cause = error["msg"].removeprefix("Value error, ")
    elif error["type"] in ("model_type", "dict_type"):
        cause = f"must be a table, not {error['input']!r}"
    else:
        expected = error["msg"].removeprefix("Input ").replace("should", "must")
        expected = expected.partition(", unable to")[0]
        expected = re.sub("^(Tuple|Value|Dictionary) ", "", expected)
        cause = f"{expected.replace(' after validation', '')}; it is {error['input']!r:.80}"
    return f"{place}: {cause}" if place else cause
