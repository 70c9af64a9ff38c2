"""The base of all parts of the results, and the form in which they store an estimate."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, PlainSerializer, WithJsonSchema

from fastfrag.uncertainty.estimate import Estimate

_SCHEMA = {"type": "object", "properties": {end: {"type": "number"} for end in Estimate._fields}}
#: An `Estimate` that is written as an object with three keys, and not as a list.
StoredEstimate = Annotated[Estimate, PlainSerializer(Estimate._asdict), WithJsonSchema(_SCHEMA)]


class Part(BaseModel):
    """An immutable part of the results."""

    model_config = ConfigDict(frozen=True, defer_build=True)
