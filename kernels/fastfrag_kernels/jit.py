"""The decorators that every compiled function uses, and what they compile for."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core.codegen import get_host_cpu_features
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ROOT = Path(__file__).parent
# Kernels allocate nothing, so they can do without Numba's reference counting.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


@cache
def vector_set() -> str:
    """The widest vectors that kernels are compiled for: AVX-512, AVX2, NEON or none of these.

    The processor's features are part of the key of Numba's cache, so a kernel may depend on this.
    """
    chosen = numba.config.CPU_FEATURES
    features = get_host_cpu_features() if chosen is None else chosen
    sets = {"+avx512f": "AVX-512", "+avx2": "AVX2", "+neon": "NEON", "": "no AVX2"}
    return next(name for flag, name in sets.items() if flag in features)


@cache
def source_digest(family: str) -> str:
    """Hash the sources that one family (subpackage) of kernels can be compiled from."""
    digest = hashlib.sha256()
    for path in [*sorted(_ROOT.glob("*.py")), *sorted((_ROOT / family).rglob("*.py"))]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def kernel(function: _Function) -> _Function:
    """Compile an entry point: cached on disk, and running without the GIL.

    Numba checks only the function's own file before it reuses cached code, so it would miss an
    edit to a helper in another file. It names the cache entry after the function, so a digest of
    all the family's sources in that name makes stale code unreachable.
    """
    family = function.__module__.split(".")[1]
    function.__qualname__ += f"_{source_digest(family)}"
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    try:
        compiled.enable_caching()
    except RuntimeError:  # Numba has found no folder that it may write to
        _advise_a_cache_folder()
    return cast(_Function, compiled)


@cache
def _advise_a_cache_folder() -> None:
    logging.getLogger(__name__).warning(
        "warning: compiled code cannot be kept, so each run compiles it again; set NUMBA_CACHE_DIR "
        "to a folder that you may write to"
    )


def linkable(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function now, to be called by its ``address``. Its name must hold its digest."""
    try:
        return numba.cfunc(signature, cache=True, **_OPTIONS)(function)
    except RuntimeError:
        _advise_a_cache_folder()
        return numba.cfunc(signature, **_OPTIONS)(function)


def inline(function: _Function) -> _Function:
    """Compile a helper that only kernels call, and that is merged into its callers."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(**_OPTIONS, **options)(function))
