"""The costs of a new process: the command's start, and the first run's compiling."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.timing import Result, median_seconds

_HEAVY = ("numba", "torch", "pandas", "openseespy", "scipy", "matplotlib")


def _python(*arguments: str, **environment: str) -> str:
    line, variables = [sys.executable, *arguments], os.environ | environment
    return subprocess.run(line, env=variables, check=True, capture_output=True, text=True).stderr


def run_start_up(quick: bool) -> list[Result]:
    """Time ``fastfrag --help``, which must load none of the heavy packages."""
    log = _python("-X", "importtime", "-m", "fastfrag", "--help")
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    if heavy := loaded.intersection(_HEAVY):
        raise RuntimeError(f"fastfrag --help imports {', '.join(sorted(heavy))}")
    calls = {
        "fastfrag --help": partial(_python, "-m", "fastfrag", "--help"),
        "import numba": partial(_python, "-c", "import numba"),
    }
    seconds = median_seconds(calls, 3 if quick else 11)
    ratio = seconds["import numba"] / seconds["fastfrag --help"]
    return [Result("start-up", "importing Numba", ratio, {"threads": 1, "seconds": seconds})]


def run_compile(quick: bool) -> list[Result]:
    """Time a small surrogate study of the chevron frame, with an empty cache and a full one."""
    small = "--set", "analysis.budget=24", "--set", "analysis.pool=400"
    with tempfile.TemporaryDirectory() as folder:
        line = partial(
            _python, "-m", "fastfrag", "run", "braced-chevron", *small, NUMBA_CACHE_DIR=folder
        )
        seconds = median_seconds(
            {n: partial(line, "--out", f"{folder}/{n}") for n in ("first", "second")}, 1
        )
    details = {"seconds": seconds | {"compiling": seconds["first"] - seconds["second"]}}
    ratio = seconds["second"] / seconds["first"]
    return [Result("compile", "the same run once compiled", ratio, details)]
