"""The cells that pelicun takes for empty. PBE writes N/A where no choice was made."""

from collections.abc import Mapping

_EMPTY = ("", "n/a", "#n/a", "na", "nan")
_FREE_TEXT = ("", "id", "group")


def is_empty(value: object) -> bool:
    """Whether a cell or a setting holds no value."""
    return value is None or (isinstance(value, str) and value.strip().lower() in _EMPTY)


def filled(cells: Mapping[str, str]) -> dict[str, str]:
    """The cells that hold a value, by their headings with underscores for spaces."""
    return {
        key.replace(" ", "_"): cell
        for key, cell in cells.items()
        if key in _FREE_TEXT or not is_empty(cell)
    }
