"""A model that the user's own OpenSeesPy function builds, or analyses."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PlainSerializer, PlainValidator, model_validator

from fastfrag import limits
from fastfrag.errors import InputError
from fastfrag.files.text import decode, read_bytes
from fastfrag.schema import Deferred, Gravities, Metres, OneOrMore, Seconds, Whole, error_at
from fastfrag.structures.building import Building
from fastfrag.structures.fingerprint import fingerprint
from fastfrag.structures.frame import Damping
from fastfrag.units import quantity, unit_size


@dataclass(frozen=True)
class Code:
    """A function on its way to a worker: by its file's ``text`` and its name, or ``pickled``.

    It is read once, so that an edit in mid-run cannot be stored under the old ``digest``.
    """

    label: str
    digest: str
    name: str = ""
    path: str = ""
    text: str = field(default="", repr=False)
    pickled: bytes = field(default=b"", repr=False)
    #: Where it runs, if not in its file's folder or, without a file, in the working one.
    folder: str = ""


@dataclass(frozen=True, eq=False)
class OwnModel:
    """All that a worker needs. ``length`` is the size in m of the function's unit of length.

    ``damping`` applies if the function sets none; the ``..._given`` say if the study has the key.
    """

    code: Code
    parameters: dict[str, Any]
    length: float
    length_given: bool
    direction: int
    storey_heights: tuple[float, ...] | None
    damping: Damping
    damping_given: bool
    period: float | None
    strength: float | None

    @cached_property
    def digest(self) -> str:
        """A hash of the function and of all that it is given."""
        given = sorted(self.parameters.items()), self.length, self.direction, self.storey_heights
        return hashlib.sha256(repr((self.code.digest, given, self.damping)).encode()).hexdigest()


def code_of(function: Any) -> Code:
    """Take a function, or read the file of ``"model.py:build"``."""
    if isinstance(function, Code):
        return function
    if callable(function):
        import cloudpickle

        label = getattr(function, "__qualname__", type(function).__name__)
        try:
            return Code(label, fingerprint(function), pickled=cloudpickle.dumps(function))
        except Exception as error:
            raise InputError(
                f"{label} cannot be sent to a worker process ({error}); let it take ops as an "
                "argument, or name it by its file"
            ) from None
    path, colon, name = str(function).rpartition(":")
    if not isinstance(function, str) or not colon or not name.isidentifier():
        raise InputError(
            f'must name a file and a function, as in "model.py:build"; it is {function!r}'
        )
    return _code_in(decode(read_bytes(Path(path), 50 * limits.STUDY_BYTES), path), path, name)


def _code_in(text: str, path: str, name: str) -> Code:
    digest = hashlib.sha256(f"{name}\n{text}".encode()).hexdigest()
    return Code(f"{path}:{name}" if path else name, digest, name, path, text)


def _parameter(value: Any) -> Any:
    """Numbers stay in the function's own units, so none is converted."""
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


class OwnBuilding(Building):
    """``function`` is ``"file.py:name"``, a Python function, or the name of one in ``source``."""

    type: Literal["opensees"] = "opensees"
    source: str | None = None
    function: Annotated[
        Any, PlainSerializer(lambda x: x if isinstance(x, str) else code_of(x).label)
    ]
    parameters: dict[str, Annotated[Any, PlainValidator(_parameter)]] = Field(default_factory=dict)
    length_unit: Annotated[str, AfterValidator(_length_unit)] = "m"
    direction: Annotated[Whole, Field(ge=1, le=2)] = 1
    storeys: Annotated[Whole, Field(ge=1, le=200)] | None = None
    storey_height: Annotated[tuple[Annotated[Metres, Field(gt=0)], ...], OneOrMore] | None = None
    period: Annotated[Seconds, Field(ge=0.01, le=30)] | None = None
    strength: Annotated[Gravities, Field(gt=0, le=100)] | None = None

    @model_validator(mode="after")
    def _function_is_found(self) -> Self:
        try:
            _ = self._code
        except InputError as error:
            raise error_at("function", str(error)) from None
        return self

    @cached_property
    def _code(self) -> Code:
        if self.source is not None and isinstance(self.function, str) and ":" not in self.function:
            return _code_in(self.source, "", self.function)
        return code_of(self.function)

    def counts(self) -> dict[str, int]:
        """Only the study can say how many storeys a parameter is drawn for."""
        return {"storey": self.storeys} if self.storeys else {}

    def as_built(self) -> dict[str, Any]:
        """The function as it was read."""
        return {"function": self._code}

    def model(self) -> OwnModel:
        """What a worker needs."""
        return OwnModel(
            self._code,
            self.parameters,
            unit_size(self.length_unit, "m"),
            "length_unit" in self.model_fields_set,
            self.direction,
            self.storey_height,
            self.rayleigh(),
            any(key.startswith("damping") for key in self.model_fields_set),
            self.period,
            self.strength,
        )
