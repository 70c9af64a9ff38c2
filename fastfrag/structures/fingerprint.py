"""A hash of a Python function that changes with its code, and with all that the code refers to."""

import hashlib
import sys
import sysconfig
import uuid
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

_INSTALLED = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})


def fingerprint(function: Any) -> str:
    """A function's hash, in which comments and line numbers do not count.

    A function that refers to something that cannot be hashed gets a new hash each time.
    """
    digest = hashlib.sha256()
    for part in _parts(function, {}):
        digest.update(part.encode(errors="backslashreplace") + b"\0")
    return digest.hexdigest()


def is_installed(path: str) -> bool:
    """Whether a file belongs to Python or to an installed package, and not to the user."""
    return path.startswith((*_INSTALLED, "<frozen"))


def _parts(value: Any, seen: dict[int, tuple[int, object]]) -> Iterator[str]:
    if value is None or isinstance(value, str | bytes | int | float | complex | np.generic):
        yield repr(value)
        return
    yield type(value).__name__
    if id(value) in seen:
        yield f"as number {seen[id(value)][0]}"
        return
    seen[id(value)] = len(seen), value  # kept alive, so that its id is not used again
    yield f"of {len(contents := _contents(value))}"
    for inner in contents:
        yield from _parts(inner, seen)


def _contents(value: Any) -> list[Any]:
    """The values that make up ``value``, which are hashed in turn."""
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
    if isinstance(value, FunctionType) and not is_installed(value.__code__.co_filename):
        used = {n: value.__globals__[n] for n in _names(value.__code__) if n in value.__globals__}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return [value.shape, str(value.dtype), hashlib.sha256(value.tobytes()).hexdigest()]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, ModuleType):
        return [value.__name__]  # its file is hashed when a worker imports it
    if isinstance(value, type) and _is_users(value):
        own = [v for k, v in vars(value).items() if not k.startswith("__") or callable(v)]
        return [value.__bases__, [getattr(v, "__func__", getattr(v, "fget", v)) for v in own]]
    if _is_users(type(value)) and hasattr(value, "__dict__"):
        return [type(value), vars(value)]
    import cloudpickle

    try:
        return [cloudpickle.dumps(value)]
    except Exception:
        return [uuid.uuid4().hex]


def _is_users(kind: type) -> bool:
    path = getattr(sys.modules.get(kind.__module__), "__file__", None)
    return kind.__module__ == "__main__" or (path is not None and not is_installed(path))


def _names(code: CodeType) -> list[str]:
    inner = [name for c in code.co_consts if isinstance(c, CodeType) for name in _names(c)]
    return sorted({*code.co_names, *inner})
