import os
import signal

# Tests run side by side, and small matrices gain nothing from threads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # each job would compile our source anew

import pytest

from project import Project
from warm import warm_python


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c():
    """A shell's background job starts with Ctrl-C ignored, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _warm():
    with warm_python() as Project.python:
        yield


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture
def write(tmp_path):
    def written(content, name="patterns.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return written


@pytest.fixture
def _untried(monkeypatch):
    """Hundreds of random models hold no pattern, and finding out why is slow."""
    monkeypatch.setattr("synbasin.simulation.library.warn_if_unsuited", lambda *_: None)
