"""The chevron example's surrogates on motions that they have not seen, and on a large pool."""

import subprocess
import sys

import pytest

import fastfrag
from tests.studies import small_study


@pytest.mark.verify
@pytest.mark.parametrize("kind", ["gaussian-process", "neural"])
def test_both_surrogates_on_unseen_motions(tmp_path, kind):
    """The correcting analyses lie near the thresholds, which narrows their spread."""
    settings = {"analysis.budget": 800, "analysis.surrogate": kind}
    for scatter in fastfrag.run("braced-chevron", tmp_path, settings=settings).figures.predictions:
        print(f"{scatter.name}: R2 {scatter.r_squared:.3f}, covered {scatter.coverage:.3f}")
        assert scatter.r_squared >= (0.93 if scatter.name == "peak_drift" else 0.9)
        assert 0.85 <= scatter.coverage <= 0.95


@pytest.mark.verify
def test_a_pool_of_a_million_motions_needs_under_2_gb(tmp_path):
    script = f"""
import fastfrag, resource
fastfrag.run({small_study(budget=100, pool=1_000_000)!r}, "out")
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024)
"""
    peak = float(subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path))
    print(f"{peak / 1e9:.2f} GB")
    assert peak < 2e9
