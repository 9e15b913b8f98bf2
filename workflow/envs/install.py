"""Make the virtual environment, unless it is current:  python install.py VENV [dev]

What it was made from and where is noted in it, so neither a date nor a move can mislead.
"""

import ast
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
UV = "uv==0.13.15"
TESTS = "site-packages/.*/tests/"
ENSURE_PIP = ("-m", "ensurepip", "--default-pip")
# Building these from source takes long, and needs compilers that few have.
WHEELS = "--only-binary=contourpy,llvmlite,matplotlib,numba,numpy,pandas,pillow,pyarrow,scipy"


def install(venv: Path, dev: bool) -> None:
    pins = HERE / ("requirements-dev.txt" if dev else "requirements.txt")
    sources = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    state = f"{venv}\n{ROOT}\n{hashlib.sha256(sources).hexdigest()}\n".encode()
    note, python = venv / ("installed-dev" if dev else "installed"), venv / "bin" / "python"
    if python.exists() and note.exists() and note.read_bytes() == state:
        return

    make(venv)
    if not (install_with_uv(python, pins) or install_with_pip(python, pins, dev)):
        sys.exit("The libraries could not be installed. Check the network, or try another Python.")
    if sys.dont_write_bytecode:  # otherwise Python compiles just what it imports, and keeps that
        succeeds(str(python), "-m", "compileall", "-qq", "-j0", "-x", TESTS, str(venv / "lib"))
    note.write_bytes(state)


def install_with_uv(python: Path, pins: Path) -> bool:
    """It takes a fifth of pip's time. If it fails, pip is left to succeed or to say why."""
    pip = [sys.executable, "-m", "pip", "--python", str(python)]  # making a pip there takes long
    settings = output_of(*pip, "config", "list")
    if settings is None:
        pip = own_pip(python)
        settings = output_of(*pip, "config", "list") or ""
    if "no-index" in settings:
        return False
    uv = shutil.which("uv") or str(python.with_name("uv"))
    if not Path(uv).exists():
        output_of(*pip, "install", "--no-compile", "--only-binary=uv", UV)
    tell_uv_of_mirror(settings)
    command = [uv, "pip", "install", "--python", str(python), WHEELS, "pip"]
    return output_of(*command, "--requirement", str(pins), "--editable", ".") is not None


def tell_uv_of_mirror(settings: str) -> None:
    """uv does not read pip's settings. On its command line, a password in them would show."""
    found = dict(line.split("=", 1) for line in settings.splitlines() if "=" in line)
    for section in (":env:", "install", "global"):
        if index := found.get(f"{section}.index-url"):
            os.environ.setdefault("UV_DEFAULT_INDEX", ast.literal_eval(index))


def install_with_pip(python: Path, pins: Path, dev: bool) -> bool:
    """The pinned versions, or else the ranges, or else those without the plugins for clusters."""
    pip = [*own_pip(python), "install", "--quiet", "--no-compile", WHEELS]
    if succeeds(*pip, "--requirement", str(pins)):
        return succeeds(*pip, "--no-deps", "--editable", ".")
    print(
        "The pinned versions cannot be installed here, so the version ranges of pyproject.toml "
        "are used. Results may differ in their last digits.",
        file=sys.stderr,
    )
    if succeeds(*pip, "--editable", ".[cluster,dev]" if dev else ".[cluster]"):
        return True
    print(
        "The plugins for clusters cannot be installed here, as they need a newer NumPy. They are "
        "left out, so only the cluster profiles will not work.",
        file=sys.stderr,
    )
    return succeeds(*pip, "--editable", ".[dev]" if dev else ".")


def make(venv: Path) -> None:
    """An environment's scripts name its path, so one that was moved or copied is made again."""
    record = venv / "pyvenv.cfg"
    lines = record.read_text("utf-8").splitlines() if record.exists() else []
    moved = any(line.startswith("command") and not line.endswith(str(venv)) for line in lines)
    if moved or not (venv / "bin" / "python").exists():
        python = getattr(sys, "_base_executable", sys.executable)  # not that of the moved one
        flags = ["--clear"] if lines else []
        if not succeeds(python, "-m", "venv", "--without-pip", *flags, str(venv)):
            sys.exit(f"No environment could be made in {venv}.")


def own_pip(python: Path) -> list[str]:
    if not python.with_name("pip").exists() and output_of(str(python), *ENSURE_PIP) is None:
        sys.exit("This Python comes without pip. On Debian or Ubuntu: apt install python3-venv")
    return [str(python), "-m", "pip"]


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


def output_of(*command: str) -> str | None:
    """None if the command fails, or cannot be started. It shows nothing."""
    try:
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    except OSError:
        return None
    return done.stdout if done.returncode == 0 else None


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")
    install(Path(sys.argv[1]).absolute(), dev="dev" in sys.argv[2:])
