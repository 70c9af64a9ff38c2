import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fastfrag_kernels

KERNEL = """
from fastfrag_kernels.jit import kernel
from fastfrag_kernels.trial.helper import helper

@kernel
def entry():
    return helper()
"""
HELPER = "from fastfrag_kernels.jit import inline\n@inline\ndef helper():\n    return {}\n"
SCRIPT = """
from fastfrag_kernels.trial.entry import entry
print(entry(), sum(entry.stats.cache_hits.values()))
"""


@pytest.fixture
def package(tmp_path):
    package = tmp_path / "fastfrag_kernels"
    (package / "trial").mkdir(parents=True)
    (package / "__init__.py").touch()
    shutil.copy(Path(fastfrag_kernels.__file__).with_name("jit.py"), package)
    (package / "trial" / "entry.py").write_text(KERNEL)
    return package


def test_cached_code_is_reused_until_a_helper_in_another_file_changes(package, tmp_path):
    def value_and_hits(value):
        (package / "trial" / "helper.py").write_text(HELPER.format(value))
        command = [sys.executable, "-B", "-c", SCRIPT]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert [value_and_hits(v) for v in (1, 1, 2)] == [["1", "0"], ["1", "1"], ["2", "0"]]


def test_without_a_writable_folder_a_kernel_runs_with_advice_that_works(package, tmp_path):
    """Files stand where the folders would be made, which stops even the superuser."""
    (package / "trial" / "helper.py").write_text(HELPER.format(7))
    for path in (package / "trial" / "__pycache__", tmp_path / "home"):
        path.touch()
    homeless = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(tmp_path / "home"))

    def run(cache_folder):
        environment = os.environ | homeless | {"NUMBA_CACHE_DIR": cache_folder}
        command = [sys.executable, "-B", "-c", SCRIPT]
        ended = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return ended.stdout.split(), ended.stderr.splitlines()

    printed, (advice,) = run("")
    assert printed == ["7", "0"]
    assert "set NUMBA_CACHE_DIR" in advice
    assert [run(str(tmp_path / "cache")) for _ in range(2)] == [(["7", "0"], []), (["7", "1"], [])]
