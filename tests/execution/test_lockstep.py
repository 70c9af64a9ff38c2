"""Numbers stand in for jobs, and their squares for outcomes."""

import threading
import time

import pytest

from fastfrag import InputError, StorageError
from fastfrag.execution.lockstep import in_lockstep


def faulty():
    yield 7
    raise InputError("a drawn model is not valid")


def test_requests_go_together_and_an_error_stays_with_its_workflow():
    batches = []

    def analyse(jobs):
        batches.append(list(jobs))
        return [job**2 for job in batches[-1]]

    workflows = [
        lambda ask: ask(ask([1, 2])),
        lambda ask: ask(faulty()),
        lambda ask: ask([3]),
        lambda _: "idle",
    ]
    twice, error, once, idle = in_lockstep(workflows, analyse)
    assert batches == [[1, 2, 7, 3], [1, 4]]
    assert (twice, str(error), once, idle) == ([1, 16], "a drawn model is not valid", [9], "idle")


def test_a_failure_of_the_store_ends_all_and_leaves_no_thread():
    def analyse(_):
        raise StorageError("full")

    before = set(threading.enumerate())
    with pytest.raises(StorageError):
        in_lockstep([lambda ask: ask([1])] * 3, analyse)
    deadline = time.monotonic() + 30
    while set(threading.enumerate()) - before and time.monotonic() < deadline:
        time.sleep(0.01)
    assert set(threading.enumerate()) <= before


def test_a_bug_in_a_workflow_is_not_taken_for_a_failed_case():
    with pytest.raises(ZeroDivisionError):
        in_lockstep([lambda _: 1 / 0], list)
