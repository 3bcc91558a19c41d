"""Spreads one function's calls over processes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

_task: Callable[[Any], Any]


def _adopt(task: Callable[[Any], Any]) -> None:
    global _task
    _task = task
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """Exit when the parent does. After SIGTERM or SIGKILL, it has no time to stop its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(argument: Any) -> Any:
    return _task(argument)


def progress_bar(label: str, unit: str, shown: bool, total: int | None = None, delay: float = 0) -> Any:
    """A progress bar that appears after `delay` seconds."""
    return tqdm(desc=label, unit=unit, total=total, leave=False, disable=not shown, delay=delay)


@contextmanager
def mapper(task: Callable[[Any], Any], workers: int | None, bar: Any) -> Iterator[Callable[[Iterable[Any]], list[Any]]]:
    """A function that maps `task` over arguments, in order, and advances the bar.

    The task may be a closure over a user's lambda, which only a fork can pass on. Elsewhere it runs in this process.
    """

    def counted(results: Iterable[Any]) -> list[Any]:
        return [result for result in results if bar.update() or True]

    if workers == 1 or sys.platform != "linux" or multiprocessing.current_process().daemon:
        yield lambda arguments: counted(map(task, arguments))
        return
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(workers or len(os.sched_getaffinity(0)), context, _adopt, (task,))
    try:
        with warnings.catch_warnings():
            # Python warns of any other thread, such as the bar's. The workers touch none of them.
            warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
            pool.submit(int).result()
        yield lambda arguments: counted(pool.map(_call, arguments))
    finally:
        pool.shutdown(cancel_futures=True)


def mapped(task: Callable[[Any], Any], arguments: list[Any], workers: int | None, label: str, shown: bool) -> list[Any]:
    with progress_bar(label, "fit", shown, len(arguments)) as bar, mapper(task, workers, bar) as run:
        return run(arguments)
