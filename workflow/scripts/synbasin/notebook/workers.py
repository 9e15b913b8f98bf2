"""Share the jobs of `run_experiment` among processes. Results come in the order of the jobs."""

import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

CAN_FORK = sys.platform == "linux"  # on macOS, a copy may hang in the system's linear algebra

Job = Callable[[], Any]

_in_use = threading.Lock()  # threads share the workers, and would hang if one resized them
_jobs: list[Job] = []  # in a copy of this process


def in_kept_workers(jobs: Sequence[Job], cores: int) -> Generator[Any, None, None]:
    """For jobs that run only synbasin's own code. The workers stay for the next call."""
    from joblib import Parallel, delayed, parallel_config

    # Unlike Python's own, these processes need no guard in a script, and end at Ctrl-C.
    with _in_use, parallel_config("loky", inner_max_num_threads=1):
        yield from Parallel(cores, return_as="generator")(delayed(job)() for job in jobs)


def in_copies(jobs: Sequence[Job], cores: int) -> Generator[Any, None, None]:
    """For jobs that run the user's code.

    Only a new copy of this process has that code as it is here and now, with its modules, its
    global variables, its path and its working folder.
    """
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _keep, (jobs,))
    with pool:
        with _in_use:
            others = set(multiprocessing.active_children())
            futures = [pool.submit(_run, number) for number in range(len(jobs))]
            copies = set(multiprocessing.active_children()) - others
        try:
            while futures:
                yield futures.pop(0).result()
        finally:  # after an error or Ctrl-C, the pool would wait for all its jobs
            for copy in copies:
                copy.kill()


def _keep(jobs: Sequence[Job]) -> None:
    """A copy starts with the jobs in its memory, so none has to be pickled."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process hears Ctrl-C, and ends it
    _jobs[:] = jobs


def _run(number: int) -> Any:
    return _jobs[number]()
