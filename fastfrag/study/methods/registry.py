"""The workflows, by the name that a study gives as ``analysis.method``."""

from collections.abc import Callable

from fastfrag.study.methods.fitted.cloud import run_cloud
from fastfrag.study.methods.fitted.ida import run_ida
from fastfrag.study.methods.sampled.methods import (
    run_importance,
    run_monte_carlo,
    run_subset,
    run_surrogate,
)
from fastfrag.study.methods.stripes.method import run_stripes
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import Session

WORKFLOWS: dict[str, Callable[[Session], Findings]] = {
    "surrogate": run_surrogate,
    "monte-carlo": run_monte_carlo,
    "importance": run_importance,
    "subset": run_subset,
    "cloud": run_cloud,
    "stripes": run_stripes,
    "ida": run_ida,
}
