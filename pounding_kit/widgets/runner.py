"""Work behind a page, without freezing it and without a queue."""

import asyncio
import logging
import threading
from collections.abc import Callable, Iterable

import ipywidgets as ipw

from ..checks import InputError
from .colab import in_colab
from .page import IN_BROWSER, say, text

Job = Callable[[], Iterable[str] | None]
CALM_S = 0.2  # a slider that has not moved for so long has stopped
KEPT = "The last good result is still shown."
UNDONE = "The controls are back at the last good case, which is still shown."


class Runner(ipw.Box):
    """Runs one job at a time in the background, and shows its state. Put it on the page.

    A job computes first and draws last, so a failure keeps the last good picture. It may return notes for the
    user. Of the jobs that arrive while one runs, only the newest is kept.

    After a failure, `recover` makes the controls and the picture show one case again, and says how.
    """

    def __init__(self, recover: Callable[[], str] = lambda: KEPT) -> None:
        self._recover = recover
        self._working, self._status = text(style="pk-working"), text(style="pk-status")
        super().__init__([self._working, self._status], _dom_classes=("pk-column",))
        self._lock = threading.Lock()
        self._next: Job | None = None
        self._thread: threading.Thread | None = None
        self._busy = False

    @property
    def message(self) -> str:
        """The notes or the failure on show."""
        return str(self._status.value)

    @property
    def superseded(self) -> bool:
        """Whether a newer job is waiting. A long job can ask, and give up."""
        return self._next is not None

    def request(self, job: Job) -> None:
        if in_colab():  # it does not show what a thread sends to a widget, so the job runs here
            self.progress("Working…")
            self.run(job)
            self.progress("")
            return
        with self._lock:
            self._next = job
            if not self._busy:
                self._working.value, self._busy = "Working…", True
                self._begin()

    def when_calm(self, step: Callable[[], None]) -> None:
        """Do the last step of a job, unless a newer job makes it needless."""
        if not self.superseded:
            step()

    def _begin(self) -> None:
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def run(self, job: Job) -> None:
        """Run a job here and now, as for a page's first picture."""
        self._try(lambda: say(self._status, "\n".join(job() or ()), "pk-noted"))

    def _try(self, step: Callable[[], None]) -> None:
        try:
            step()
        except InputError as error:
            self._failed(error)
        except Exception as error:  # a page has no other place to show it
            logging.getLogger(__name__).exception("A run failed")
            self._failed(f"The run failed ({type(error).__name__}: {error}).")

    def progress(self, words: str) -> None:
        """Say how far a long job has come."""
        self._working.value = words

    def fail(self, cause: object, shown: str = KEPT) -> None:
        say(self._status, f"{cause} {shown}", "pk-failed")

    def _failed(self, cause: object) -> None:
        if not self.superseded:  # else the controls have moved on, and the next job decides
            self.fail(cause, self._recover())

    def wait(self) -> None:
        """Block until no job is left."""
        while (thread := self._thread) is not None:
            thread.join()

    def _work(self) -> None:
        while True:
            with self._lock:
                job, self._next = self._next, None
                if job is None:
                    self._working.value, self._thread, self._busy = "", None, False
                    return
            self.run(job)


class ThreadlessRunner(Runner):
    """A `Runner` for a Python that has no threads. Its jobs take turns with the page's messages."""

    _calm: asyncio.TimerHandle | None = None

    def _begin(self) -> None:
        if self._calm:
            self._calm.cancel()
        asyncio.get_running_loop().call_soon(self._work)

    def when_calm(self, step: Callable[[], None]) -> None:
        """No newer job can arrive while one runs, so the step waits a moment to see whether one comes."""
        if self._calm:
            self._calm.cancel()
        self._calm = asyncio.get_running_loop().call_later(CALM_S, self._try, step)

    def wait(self) -> None:
        self._work()


def new_runner(recover: Callable[[], str]) -> Runner:
    """The kind of `Runner` that works in this Python."""
    return (ThreadlessRunner if IN_BROWSER else Runner)(recover)
