"""A pool of processes that starts the same way on every system and leaves none behind."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Self, TypeVar

Argument = TypeVar("Argument")
Value = TypeVar("Value")

MOST_ON_WINDOWS = 61


def _prepare_worker() -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=follow_parent, daemon=True).start()


class Workers:
    def __init__(self, count: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPoolExecutor(
            min(count, MOST_ON_WINDOWS) if os.name == "nt" else count, context, _prepare_worker
        )

    def submit(self, work: Callable[[Argument], Value], argument: Argument) -> Future[Value]:
        if not hasattr(signal, "pthread_sigmask"):
            return self._pool.submit(work, argument)
        # A process that starts now inherits the mask, so Ctrl-C cannot catch it before it is prepared.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return self._pool.submit(work, argument)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if kind:
            for process in list(self._pool._processes.values()):  # no public way before Python 3.14
                process.kill()
        self._pool.shutdown()
