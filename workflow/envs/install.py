"""Make the virtual environment, unless it is current:  python install.py VENV [dev]

What it was made from and where is noted in it, so neither a date nor a move can mislead.
"""

import hashlib
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# Building these from source takes long, and needs compilers that few have.
WHEELS = "--only-binary=contourpy,llvmlite,matplotlib,numba,numpy,pandas,pillow,pyarrow,scipy"
THEIR_TESTS = "site-packages/.*/tests/"


def install(venv: Path, dev: bool) -> None:
    pins = HERE / ("requirements-dev.txt" if dev else "requirements.txt")
    sources = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    state = f"{venv}\n{ROOT}\n{hashlib.sha256(sources).hexdigest()}\n".encode()
    note, python = venv / ("installed-dev" if dev else "installed"), venv / "bin" / "python"
    if python.exists() and note.exists() and note.read_bytes() == state:
        return

    make(venv)
    pip = [str(python), "-m", "pip", "install", "--quiet", "--no-compile", WHEELS]
    if succeeds(*pip, "--requirement", str(pins)):
        done = succeeds(*pip, "--no-deps", "--editable", ".")
    else:
        print(
            "The pinned versions cannot be installed here, so the version ranges of pyproject.toml "
            "are used. Results may differ in their last digits.",
            file=sys.stderr,
        )
        done = install_unpinned(pip, ["dev"] if dev else [])
    if not done:
        sys.exit("The libraries could not be installed. Check the network, or try another Python.")
    # pip would compile on one core, and the libraries' own tests too. A failure only costs time.
    succeeds(str(python), "-m", "compileall", "-qq", "-j0", "-x", THEIR_TESTS, str(venv / "lib"))
    note.write_bytes(state)


def install_unpinned(pip: list[str], extras: list[str]) -> bool:
    if succeeds(*pip, "--editable", f".[{','.join(['cluster', *extras])}]"):
        return True
    print(
        "The plugins for clusters cannot be installed here, as they need a newer NumPy. They are "
        "left out, so only the cluster profiles will not work.",
        file=sys.stderr,
    )
    return succeeds(*pip, "--editable", f".[{','.join(extras)}]" if extras else ".")


def make(venv: Path) -> None:
    """An environment's scripts name its path, so one that was moved or copied is made again."""
    record = venv / "pyvenv.cfg"
    lines = record.read_text("utf-8").splitlines() if record.exists() else []
    moved = any(line.startswith("command") and not line.endswith(str(venv)) for line in lines)
    if moved or not all((venv / "bin" / name).exists() for name in ("python", "pip")):
        python = getattr(sys, "_base_executable", sys.executable)  # not that of the moved one
        flags = ["--clear"] if lines else []
        if not succeeds(python, "-m", "venv", *flags, str(venv)):
            sys.exit("No environment could be made. On Debian or Ubuntu: apt install python3-venv")


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")
    install(Path(sys.argv[1]).absolute(), dev="dev" in sys.argv[2:])
