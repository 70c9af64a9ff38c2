"""Tables whose keys are those of a study, which TOML nests unless they are in quotes."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fastfrag.schema import error_at

DESIGN_TABLES = ("sweep", "optimise")


def flattened(table: Any, is_value: Callable[[Mapping[str, Any]], bool] = lambda _: False) -> Any:
    """A table by dotted keys. An inner table is opened unless it ``is_value``; a later key wins."""

    def entries(inner: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
        for key, value in inner.items():
            if isinstance(value, Mapping) and value and not is_value(value):
                yield from entries(value, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key}", value

    return dict(entries(table, "")) if isinstance(table, Mapping) else table


def table_of(key: str) -> str:
    """The first part of a dotted key, in lower case."""
    return key.lower().partition(".")[0]


def check_keys(keys: Mapping[str, str]) -> None:
    """Refuse keys that would undo each other. Each comes with the table that has it."""
    for key, place in keys.items():
        if table_of(key) in DESIGN_TABLES:
            raise error_at(place, f"{key} is not a key of a single study")
        for other in keys:
            if other != key and f"{other.lower()}.".startswith(f"{key.lower()}."):
                raise error_at(place, f"{key} and {other} set the same value")
