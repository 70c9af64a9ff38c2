"""Values that are laid over a file's tables by dotted key."""

import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from fastfrag.errors import InputError


def parse_setting(text: str) -> tuple[str, Any]:
    """Read ``KEY=VALUE``. The value is TOML, and anything that is not is taken as text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write KEY=VALUE, as in analysis.budget=200")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def plain(value: Any) -> Any:
    """Copy into what TOML would give, so that the caller's tables are never changed."""
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, PathLike):
        return str(Path(value))
    return value.tolist() if hasattr(value, "tolist") else value


def spelling(table: Mapping[str, Any], key: str) -> str:
    """The table's own spelling of a key, or the key itself if it has none."""
    return next((name for name in table if str(name).lower() == key.lower()), key)


def assign(tables: dict[str, Any], dotted: str, value: Any) -> None:
    """Set a dotted key, in whatever letter case the tables have it. Lists count from 1."""
    keys = dotted.split(".")
    holder: Any = tables
    for depth, key in enumerate(keys):
        parent, numbered = ".".join(keys[:depth]), key.isascii() and key.isdigit()
        place: str | int
        if isinstance(holder, dict):
            place = spelling(holder, key)
            holder.setdefault(place, {})
        elif not (isinstance(holder, list) and numbered):
            kind = "list" if numbered else "table"
            raise InputError(f"cannot set {dotted}: {parent} is no {kind}")
        elif not 0 <= (place := int(key[:9]) - 1) < len(holder):
            raise InputError(f"cannot set {dotted}: {parent} has entries 1 to {len(holder)}")
        if depth == len(keys) - 1:
            holder[place] = value
        holder = holder[place]
