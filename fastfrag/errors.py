"""The errors that fastfrag raises on purpose."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class FastfragError(Exception):
    """Base of the family. The message is written for the user and needs no traceback."""


class InputError(FastfragError, ValueError):
    """A file, a study or an argument is wrong. The message names the place and the cause."""


class SolverError(FastfragError):
    """A solver cannot be loaded, or cannot bring the frame to a state that can be analysed."""


class StorageError(FastfragError):
    """Results cannot be written or read back."""


class ClusterError(SolverError):
    """A cluster is lost or unfit, which is no fault of the case that meets it."""


@contextmanager
def at_place(place: str) -> Iterator[None]:
    """Put a place before any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def suggestion(name: str, choices: Iterable[str], *, listed: int = 12) -> str:
    """Word the help for a name that is not among ``choices``: the nearest, or else the list."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    few = len(by_lower_case) <= listed
    nearest = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.6 if few else 0.4)
    if nearest:
        return f"did you mean {by_lower_case[nearest[0]]!r}?"
    names = list(by_lower_case.values())
    return "the choices are " + ", ".join(names[:listed]) + ("" if few else ", ...")


def some(names: Sequence[str], listed: int = 5) -> str:
    """The first few names, and how many more there are."""
    more = f" and {len(names) - listed:,} more" if len(names) > listed else ""
    return ", ".join(names[:listed]) + more
