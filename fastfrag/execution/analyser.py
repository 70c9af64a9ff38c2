"""Running the jobs that the store does not already hold."""

from collections.abc import Iterable, Iterator

from fastfrag.execution.engines import Engine
from fastfrag.execution.jobs import Job
from fastfrag.execution.progress import Progress
from fastfrag.execution.store import Store
from fastfrag.solvers.analysis import Outcome

_TRANSIENT_FAILURES = ("crashed", "timed_out")


class Analyser:
    """A solver joined to a store. ``crashed`` gathers the keys that this run need not try again.

    Attributes
    ----------
    reused
        How many of the jobs so far were answered from the store.
    """

    def __init__(
        self, engine: Engine, store: Store, progress: Progress, crashed: set[str] | None = None
    ) -> None:
        self._engine, self._store, self._progress = engine, store, progress
        self._crashed, self.reused = set() if crashed is None else crashed, 0

    def run(self, jobs: Iterable[Job]) -> list[Outcome]:
        """Return the jobs' outcomes in their order. Jobs are made only as they are needed."""
        keys: list[str] = []
        outcomes: dict[str, Outcome | None] = {}

        def missing() -> Iterator[tuple[str, Job]]:
            for job in jobs:
                key = job.key(self._engine.identity)
                keys.append(key)
                if key not in outcomes:
                    outcomes[key] = self._stored(key)
                    if outcomes[key] is None:
                        yield key, job
                        continue
                self.reused += 1
                self._progress.advance(reused=True)

        for key, outcome in self._engine.analyse(missing()):
            self._store.put(key, outcome)
            outcomes[key] = outcome
            if outcome.status in _TRANSIENT_FAILURES:
                self._crashed.add(key)
            self._progress.advance()
        finished = {key: outcome for key, outcome in outcomes.items() if outcome is not None}
        return [finished[key] for key in keys]

    def _stored(self, key: str) -> Outcome | None:
        """The stored outcome, or None if the job must run.

        A crash or a time-out may be the machine's doing, so each run tries it once.
        """
        outcome = self._store.get(key)
        failed = outcome is not None and outcome.status in _TRANSIENT_FAILURES
        return None if failed and key not in self._crashed else outcome
