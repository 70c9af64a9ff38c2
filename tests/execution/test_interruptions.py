"""Real runs of the command, stopped in the ways that real runs are."""

import resource
import subprocess
import sys
import time
from contextlib import closing

import pytest

import fastfrag
from fastfrag.execution.store import Store
from tests.studies import small_study, write_study

STUDY = small_study(method="monte-carlo", budget=16) | {"solver": "opensees"}


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    return fastfrag.run(STUDY, tmp_path_factory.mktemp("whole"), workers=2)


def start(tmp_path, **options):
    study = write_study(tmp_path / "study.toml", STUDY)
    command = [sys.executable, "-m", "fastfrag", "run", study, "--out", tmp_path, "--workers", "1"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


def assert_resumes(tmp_path, uninterrupted):
    assert not (tmp_path / "results.json").exists()
    resumed = fastfrag.run(STUDY, tmp_path, workers=1)
    assert 0 < resumed.analyses.reused < 16
    assert resumed.limit_states == uninterrupted.limit_states
    assert resumed.analyses_frame().equals(uninterrupted.analyses_frame())


def test_a_killed_run_resumes_to_the_same_result(tmp_path, uninterrupted):
    log, deadline = tmp_path / "analyses.sqlite-wal", time.monotonic() + 120
    with start(tmp_path) as process:
        while not (log.exists() and log.stat().st_size > 40_000) and time.monotonic() < deadline:
            time.sleep(0.01)
        process.kill()
    assert_resumes(tmp_path, uninterrupted)


def test_a_full_disk_is_reported_and_loses_nothing(tmp_path, uninterrupted):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    with start(tmp_path, preexec_fn=small_disk, text=True) as process:
        messages = process.communicate()[1]
    assert process.returncode == 1
    assert "Finished analyses are kept" in messages.splitlines()[-1]
    assert "Traceback" not in messages
    assert_resumes(tmp_path, uninterrupted)


def test_a_second_run_on_a_folder_is_told(tmp_path):
    with closing(Store(tmp_path / "analyses.sqlite")), start(tmp_path, text=True) as process:
        messages = process.communicate()[1]
    assert process.returncode == 1
    assert "another run is using this folder" in messages


def test_a_script_without_a_main_guard_runs_once_on_a_clean_terminal(tmp_path):
    study = small_study(method="monte-carlo", budget=2, max_iterations=1) | {"solver": "opensees"}
    script = (
        "import warnings, fastfrag\n"
        "warnings.simplefilter('ignore', fastfrag.FastfragWarning)\n"
        f"print('start')\nprint(fastfrag.run({study!r}).analyses.failed)"
    )
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("start\n2\n", "")
    failure = fastfrag.Results.load(tmp_path / "study-results").analyses.failures[0]
    assert "analyze failed" in failure.messages
