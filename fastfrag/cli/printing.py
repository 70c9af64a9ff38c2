"""The reading of arguments and the printing that the commands share."""

import json
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from fastfrag.errors import InputError

if TYPE_CHECKING:
    from fastfrag.schema import Spec

_Spec = TypeVar("_Spec", bound="Spec")

Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Replace a setting; may be repeated."),
]


def settings_of(texts: list[str] | None) -> dict[str, Any]:
    """Read the ``--set`` options."""
    from fastfrag.study.keys.overrides import parse_setting

    return dict(map(parse_setting, texts or ()))


def flag(key: str) -> str:
    """A setting's name on the command line."""
    return "--" + key.replace("_", "-")


def parsed(spec: type["_Spec"], **values: object) -> "_Spec":
    """Validate options as a table. An error names the option."""
    try:
        return spec.parse(values)
    except InputError as error:
        key, _, cause = str(error).partition(":")
        raise InputError(f"{flag(key)}:{cause}") from None


def number_list(text: str, option: str) -> list[float]:
    """Read comma-separated numbers."""
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"{option}: must be numbers between commas, not {text!r}") from None


def warn(messages: Iterable[str]) -> None:
    """Print warnings on standard error."""
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)


def print_columns(rows: list[list[str]]) -> None:
    """Print a table with its columns aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def print_json(values: dict[str, Any]) -> None:
    """Print the output of ``--json``."""
    print(json.dumps(values, indent=2))
