"""Spreading compiled work, which runs without the GIL, over threads."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from fastfrag.errors import InputError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep the linear algebra on one thread; it also serves as a decorator.

    On a busy machine, threads that wait for each other cost many times what they compute.
    """
    with _thread_pools().limit(limits=1, user_api="blas"):
        yield


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController  # the pools are slow to find

    return ThreadpoolController()


def worker_count(requested: int | None) -> int:
    """Return ``requested``, or for None the number of cores that this process may use."""
    if requested is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if requested < 1:
        raise InputError(f"the number of workers must be at least 1, not {requested}")
    return requested


def map_threads(
    function: Callable[[_Item], _Result], items: Sequence[_Item], workers: int | None
) -> list[_Result]:
    """Apply ``function`` to each item, and return the results in the items' order."""
    count = min(worker_count(workers), len(items))
    if count <= 1:
        return [function(item) for item in items]
    pool = ThreadPoolExecutor(count)
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(cancel_futures=True)


def chunks(count: int, size: int) -> list[slice]:
    """Cut ``range(count)`` into slices of at most ``size``."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
