"""Work in batches of bounded size, on threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import joblib
import numpy as np
from joblib.parallel import get_active_backend
from numpy.typing import NDArray

# 1 MiB of float64: a batch and its sub-bands stay in the processor's cache.
_BATCH_SAMPLES = 2**17
# Several batches a thread, so that no thread idles while another finishes a long one.
_BATCHES_PER_THREAD = 4

# glibc hands freed memory back to the system unless it has seen a larger block freed. Without
# this one, which is never touched, every batch would fault its temporary arrays in anew.
np.empty(16 * _BATCH_SAMPLES)


def count_threads(n_jobs: int | None) -> int:
    """Resolve ``n_jobs``. Inside a joblib worker the cores are already taken, so it is one."""
    if n_jobs == 0:
        raise ValueError("n_jobs=0 has no meaning; pass None for one thread or -1 for all cores.")
    if n_jobs is None or get_active_backend()[0].nesting_level:
        return 1
    return n_jobs if n_jobs > 0 else max(1, joblib.cpu_count() + 1 + n_jobs)


def run_batches(
    work: Callable[[NDArray[np.intp]], None],
    indices: NDArray[np.intp],
    *,
    epoch_size: int,
    n_jobs: int | None,
    progress_label: str | None,
) -> None:
    """Call ``work`` on consecutive batches of the epoch ``indices``."""
    threads = count_threads(n_jobs)
    size = _BATCH_SAMPLES // epoch_size
    if threads > 1:
        size = min(size, len(indices) // (threads * _BATCHES_PER_THREAD))
    size = max(size, 1)
    batches = [indices[start : start + size] for start in range(0, len(indices), size)]

    with ExitStack() as stack:
        finished = map(work, batches)
        if threads > 1 and len(batches) > 1:
            pool = ThreadPoolExecutor(threads)
            stack.callback(pool.shutdown, cancel_futures=True)  # Ctrl-C drops the queue
            finished = pool.map(work, batches)  # type: ignore[assignment]
        bar = None
        if progress_label:
            from tqdm.auto import tqdm

            bar = stack.enter_context(tqdm(total=len(indices), desc=progress_label, unit="epoch"))
        for batch, _ in zip(batches, finished, strict=True):
            if bar is not None:
                bar.update(len(batch))
