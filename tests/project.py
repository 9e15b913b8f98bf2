"""Run the real workflow in a folder of its own."""

import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest
import yaml
from packaging.version import Version

from synbasin.config.resolve import load_study

ROOT = Path(__file__).resolve().parents[1]
CONFIG = ROOT / "config" / "config.yaml"
TABLE = "results/tables/run.parquet"
BATCH = ("--config", "batch=true")
SMALL = {
    "measure": "basin",
    "N": 300,
    "trials": 2,
    "alpha": [0.05],
    "steps": 20,
    "predict": False,
    "conditions": [{"gamma": 0}, {"gamma": 0.5}],
}
dry_run_on_a_cluster = pytest.mark.skipif(
    Version(version("snakemake")) < Version("9.27"),
    reason="this Snakemake drops the executor and --jobs from a dry run",
)


@dataclass
class Outcome:
    code: int
    output: str
    log: str = ""  # Snakemake's own, which a dry run does not write

    @property
    def jobs(self):
        """The jobs that Snakemake announced, by rule."""
        stats = (self.log or self.output).partition("Job stats:")[2].partition("\ntotal")[0]
        return Counter({rule: int(n) for rule, n in re.findall(r"^(\S+) +(\d+)$", stats, re.M)})


class Project:
    python = sys.executable  # for `run`; conftest puts a warm one here

    def __init__(self, folder, source=ROOT):
        self.folder, self.source = folder, source
        folder.mkdir(parents=True, exist_ok=True)

    def configure(self, others=None, **changes):
        """Write my.yaml, with one small experiment named `run`."""
        return self.write({"experiments": {"run": SMALL | changes, **(others or {})}})

    def write(self, config):
        (self.folder / "my.yaml").write_text(yaml.safe_dump(config), "utf-8")
        return self

    def command(self, *arguments, cores=2):
        command = [sys.executable, "-m", "snakemake", *map(str, arguments), "--cores", str(cores)]
        return [*command, "--snakefile", str(self.source / "Snakefile"), "--configfile", "my.yaml"]

    def run(self, *arguments, cores=2, succeeds=True, **options):
        command = [self.python, *self.command(*arguments, cores=cores)[1:]]
        return execute(command, self.folder, succeeds, **options)

    def import_as_module(self, text, source=None):
        """Write a Snakefile. SOURCE stands for this workflow, and CONFIG for a small one."""
        source = source or str(self.source / "workflow" / "Snakefile")
        config = {"experiments": {"run": SMALL | {"trials": 1}}}
        text = text.replace("SOURCE", repr(source)).replace("CONFIG", repr(config))
        (self.folder / "Snakefile").write_text(text, "utf-8")
        return self

    def snakemake(self, *arguments, succeeds=True, **options):
        """With no arguments but these."""
        command = [self.python, "-m", "snakemake", *map(str, arguments)]
        return execute(command, self.folder, succeeds, **options)

    def dates(self, pattern="trials/*/*.parquet"):
        return {path: path.stat().st_mtime_ns for path in self.files(pattern)}

    def table(self, name="run"):
        return pd.read_parquet(self.folder / "results" / "tables" / f"{name}.parquet")

    def files(self, pattern):
        return sorted((self.folder / "results").glob(pattern))

    def forget(self):
        shutil.rmtree(self.folder / ".snakemake", ignore_errors=True)


def execute(command, folder, succeeds=True, **options):
    earlier = set(Path(folder).glob(".snakemake/log/*.log"))
    done = subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    logs = sorted(set(Path(folder).glob(".snakemake/log/*.log")) - earlier)
    return Outcome(done.returncode, done.stdout, logs[0].read_text("utf-8") if logs else "")


def copy_of_source(folder):
    for name in ("workflow", "config", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    return folder


def experiment(**changes):
    """The small experiment, resolved."""
    return load_study([CONFIG], {"experiments": {"run": SMALL | changes}}).experiments["run"]
