"""`make env` on machines that lack one thing or another. The commands are noted, and not run."""

import os
import runpy

import pytest

from project import ROOT

MIRROR = "https://mirror.example/simple"


def commands_of_install(venv, *, works, dev=False, settings=""):
    """The commands that succeeded, each as one string."""
    install = runpy.run_path(str(ROOT / "workflow" / "envs" / "install.py"))["install"]
    done = []

    def succeeds(*command):
        if is_done := works(" ".join(command)):
            done.append(" ".join(command))
        return is_done

    def output_of(*command):
        return settings if succeeds(*command) else None

    install.__globals__.update(succeeds=succeeds, output_of=output_of)
    install(venv, dev)
    return done


def with_pins(commands):
    return [command for command in commands if "--requirement" in command]


def test_uv_installs_the_pins_from_the_mirror_that_pip_would_use(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    settings = f"global.index-url='https://other.example'\ninstall.index-url='{MIRROR}'\n"
    (command,) = with_pins(commands_of_install(tmp_path, works=bool, settings=settings))
    assert "uv pip install" in command
    assert os.environ == {"UV_DEFAULT_INDEX": MIRROR}


@pytest.mark.parametrize(
    ("works", "settings"),
    [(lambda command: "uv pip" not in command, ""), (bool, "global.no-index='true'\n")],
    ids=["uv fails", "pip is told to stay offline"],
)
def test_pip_serves_where_uv_cannot(tmp_path, works, settings):
    (command,) = with_pins(commands_of_install(tmp_path, works=works, settings=settings))
    assert command.startswith(f"{tmp_path}/bin/python -m pip install")
    assert (tmp_path / "installed").exists()


def test_a_python_without_any_pip_names_the_package(tmp_path):
    with pytest.raises(SystemExit, match="apt install python3-venv"):
        commands_of_install(tmp_path, works=lambda command: "-m venv" in command)
    assert not (tmp_path / "installed").exists()


@pytest.mark.parametrize(("dev", "expected"), [(False, "."), (True, ".[dev]")])
def test_the_cluster_plugins_are_left_out_where_they_must(tmp_path, capsys, dev, expected):
    """As on an Intel Mac or glibc 2.17, for which their NumPy has no wheel."""

    def works(command):
        return "--requirement" not in command and ".[cluster" not in command

    done = commands_of_install(tmp_path, works=works, dev=dev)
    assert [command.split()[-1] for command in done if "--editable" in command] == [expected]
    assert "only the cluster profiles will not work" in capsys.readouterr().err
