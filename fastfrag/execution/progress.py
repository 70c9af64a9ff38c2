"""Progress on standard error: a bar with the time left, or plain lines where it is a file."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console

_SECONDS_BETWEEN_LINES = 30


class Progress:
    """A count of analyses against the plan. It shows nothing unless ``visible``."""

    def __init__(self, visible: bool = False) -> None:
        self._visible = visible
        self._console = Console(stderr=True, highlight=False, markup=False)
        self._bar = bars.Progress(
            bars.SpinnerColumn(),
            bars.TextColumn("{task.description:<24}", markup=False),
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeElapsedColumn(),
            bars.TextColumn("{task.fields[left]}"),
            console=self._console,
            transient=True,
            disable=not (visible and self._console.is_terminal),
        )
        self._task = self._bar.add_task("", total=0, left="")
        self._computed = 0
        self._start = self._last_line = time.monotonic()

    def expect(self, total: int) -> None:
        """Say how many analyses there will be in all."""
        self._bar.update(self._task, total=total)

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Show the progress while the block runs."""
        self._start = time.monotonic()
        if self._bar.disable:
            yield
        else:
            with self._bar:
                yield

    def stage(self, label: str) -> None:
        """Say what is being done now."""
        if label != self._bar.tasks[0].description:
            self._bar.update(self._task, description=label)
            self._line()

    def advance(self, *, reused: bool = False) -> None:
        """Count one analysis. Reused ones take no time, so they do not enter the time left."""
        if not reused:
            self._computed += 1
        self._bar.advance(self._task)
        task, now = self._bar.tasks[0], time.monotonic()
        # The first of a batch come late and together, and say little about the rest.
        if not reused and self._computed >= min(16, (task.total or 0) // 4):
            seconds = round((task.remaining or 0) * (now - self._start) / self._computed)
            self._bar.update(self._task, left=f"{seconds // 60}:{seconds % 60:02d} left")
        if now - self._last_line > _SECONDS_BETWEEN_LINES:
            self._line()

    def warn(self, message: str) -> None:
        """Print a warning at once."""
        if self._visible:
            self._console.print(f"warning: {message}", soft_wrap=True)

    def _line(self) -> None:
        self._last_line = time.monotonic()
        if self._visible and self._bar.disable:
            task = self._bar.tasks[0]
            line = f"{task.description}: {task.completed:.0f} of {task.total:.0f} analyses done"
            self._console.print(", ".join(filter(None, [line, task.fields["left"]])))
