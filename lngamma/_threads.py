"""The one way to use more than one core."""

from __future__ import annotations

import contextlib
import math
import operator
import os
import threading
from collections import deque
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

SMALLEST_CHUNK = 2**14  # points; starting a thread costs about as much
CHUNKS_PER_THREAD = 4  # so that a slow region, or a busy core, does not leave the others idle


def _run_all(function: np.ufunc, calls: deque[tuple[Any, ...]], threads: int) -> None:
    """The calling thread takes part, and does all the work if no other can start.

    `concurrent.futures` would refuse any work once the main thread has ended.
    """
    failures: list[BaseException] = []

    def work() -> None:
        try:
            while not failures:
                try:
                    arguments = calls.popleft()
                except IndexError:
                    return
                function(*arguments)
        except BaseException as error:
            failures.append(error)

    helpers = []
    with contextlib.suppress(RuntimeError):
        for _ in range(min(threads, len(calls)) - 1):
            (helper := threading.Thread(target=work, name="lngamma")).start()
            helpers.append(helper)
    work()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]


def threaded(
    function: np.ufunc, *arguments: ArrayLike, threads: int | None = None, out: NDArray[Any] | None = None
) -> NDArray[Any]:
    """Evaluate a ufunc on several threads, with the same bits as one call gives.

    The threads live only during the call, so it is safe to fork before and after.

    Parameters
    ----------
    function : numpy.ufunc
        For example `lngamma.loggamma`.
    *arguments : array_like
        Broadcast against each other. A masked array is refused, as its mask would be lost.
    threads : int, optional
        By default, as many as this process has cores.
    out : ndarray, optional
        Where to put the result. It may be an argument.

    Examples
    --------
    >>> lngamma.threaded(lngamma.gamma, [3.0, 4.0, 5.0], threads=2)
    array([ 2.,  6., 24.])
    """
    import numpy as np

    if not isinstance(function, np.ufunc) or (function.nin, function.nout) != (len(arguments), 1):
        raise TypeError(f"threaded() needs a ufunc of {len(arguments)} arguments and one result, not {function!r}")
    if any(np.ma.isMaskedArray(array) for array in (*arguments, out)):
        raise TypeError("threaded() takes no masked arrays; call the function itself")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = cores if threads is None else operator.index(threads)
    if threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")

    # Python scalars stay as they are, as NumPy types them differently from arrays.
    operands: list[Any] = [a if np.isscalar(a) else np.asarray(a) for a in arguments]
    shape = np.broadcast_shapes(*map(np.shape, operands)) if out is None else out.shape
    if out is None:
        out = np.empty(shape, function(*(a if np.isscalar(a) else np.empty(0, a.dtype) for a in operands)).dtype)
    chunks = min(threads * CHUNKS_PER_THREAD, math.prod(shape) // SMALLEST_CHUNK, max(shape, default=0))
    if threads == 1 or chunks < 2:
        function(*operands, out=out)
        return out

    def pieces(array: Any) -> list[Any]:
        if np.isscalar(array):
            return [array] * chunks
        if np.may_share_memory(array, out) and array.__array_interface__ != out.__array_interface__:
            array = array.copy()  # another thread would overwrite it before it is read
        return np.array_split(np.broadcast_to(array, shape), chunks, axis)

    axis = next(k for k, length in enumerate(shape) if length >= chunks)
    _run_all(function, deque(zip(*map(pieces, operands), np.array_split(out, chunks, axis), strict=True)), threads)
    return out
