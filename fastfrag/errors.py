"""The errors that fastfrag raises on purpose, and its warnings."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from functools import wraps
from typing import ParamSpec, Protocol, TypeVar


class _HasWarnings(Protocol):
    @property
    def warnings(self) -> Sequence[str]: ...


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", bound=_HasWarnings)


class FastfragError(Exception):
    """The base of fastfrag's errors. The message is for the user and needs no traceback."""


class InputError(FastfragError, ValueError):
    """A file, a study or an argument is wrong. The message names the place and the cause."""


class SolverError(FastfragError):
    """A solver cannot be loaded, or cannot bring the frame to a state that can be analysed."""


class StorageError(FastfragError):
    """Results cannot be written or read back."""


class ClusterError(SolverError):
    """A cluster is lost or unfit, which is no fault of the case that meets it."""


class FastfragWarning(UserWarning):
    """Something was left out, assumed or doubted. The result's ``warnings`` has the same text."""


def issuing_warnings(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make a public function issue each of its result's warnings as a `FastfragWarning`.

    It does so only when the user's code calls it, since fastfrag's own code passes warnings on, and
    not when ``progress`` has shown them already.
    """

    @wraps(function)
    def issuing(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        result = function(*arguments, **keywords)
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller.partition(".")[0] != "fastfrag" and not keywords.get("progress"):
            for message in result.warnings:
                warnings.warn(message, FastfragWarning, stacklevel=2)
        return result

    return issuing


@contextmanager
def at_place(place: str) -> Iterator[None]:
    """Put ``place`` before the message of any input error that the block raises."""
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
