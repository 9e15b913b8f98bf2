"""Call a function in a new Python process, where it may crash or hang without harm."""

import gc
import os
import pickle
import signal
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from synbasin import layout

START_OF_RESULT = b"the result:"  # whatever the process printed before this is not ours
ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",  # nothing is imported from its working folder
    "PYTHONWARNINGS": "ignore",  # a warning is no failure, whatever the user has set
    "OMP_NUM_THREADS": "1",  # a job has been given one core
    "OPENBLAS_NUM_THREADS": "1",
}


class ProcessError(Exception):
    """The process gave no result. The message says why, in one line."""

    def __init__(self, reason: str, output: str = "") -> None:
        super().__init__(reason)
        self.output = output  # all that it printed, such as a traceback


def call_isolated(module: str, function: str, *arguments: Any, seconds: float | None = None) -> Any:
    """The result of module.function(*arguments), if it comes within `seconds`."""
    paths = [str(Path(folder).absolute()) for folder in sys.path if folder]
    # This library, but not what lies beside it: a conda environment has its own Numba.
    statements = [
        "import sys",
        f"sys.path.insert(0, {str(layout.LIBRARY.parent)!a})",
        "import synbasin",
        f"sys.path[:] = {paths!a}",
        f"import {__name__} as this",
        "this.serve()",
    ]
    try:
        done = subprocess.run(
            [sys.executable, "-c", "; ".join(statements)],
            env=os.environ | ENVIRONMENT,
            input=pickle.dumps((module, function, arguments)),
            cwd=layout.LIBRARY,  # where no settings for Numba lie
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise ProcessError(f"it did not end within {seconds:g} s") from None
    except OSError as error:
        raise ProcessError(f"Python did not start: {error}") from None
    output = done.stderr.decode(errors="replace").strip()
    if done.returncode < 0:
        raise ProcessError(f"it died of a signal: {signal.strsignal(-done.returncode)}", output)
    _, start, result = done.stdout.partition(START_OF_RESULT)
    if done.returncode or not start:
        last_line = output.rpartition("\n")[2]
        raise ProcessError(last_line or f"it ended with code {done.returncode}", output)
    return pickle.loads(result)


def serve() -> None:
    """The other side of `call_isolated`."""
    gc.set_threshold(100_000)  # Numba makes millions of objects, and few of them become garbage
    module, function, arguments = pickle.load(sys.stdin.buffer)
    result = getattr(import_module(module), function)(*arguments)
    sys.stdout.buffer.write(START_OF_RESULT + pickle.dumps(result))
    gc.freeze()  # or the exit would search them all once more
