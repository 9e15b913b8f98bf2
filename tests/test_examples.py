"""Every example runs by the command in its own first lines, here at a small size."""

import re
import shlex
import shutil
from dataclasses import replace

import pytest

from project import CONFIG, ROOT, Project, execute
from synbasin import paper
from synbasin.config.resolve import load_study
from synbasin.notebook.experiments import result_of

EXAMPLES = sorted((ROOT / "config" / "examples").glob("*.yaml"))


def command_of(example):
    (line,) = re.findall(r"^#     snakemake (.*)$", example.read_text("utf-8"), re.M)
    return shlex.split(line)


@pytest.fixture(autouse=True)
def _in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.package
def test_its_experiments_give_their_tables_and_figures(example):
    words, experiments = command_of(example), load_study([CONFIG, example]).experiments
    targets = words[: words.index("--cores")]
    assert words[-2:] == ["--configfile", f"config/examples/{example.name}"]
    assert set(targets) - {"claims"} == experiments.keys() - load_study([CONFIG]).experiments.keys()
    assert f"examples/{example.name}" in (ROOT / "config" / "README.md").read_text("utf-8")
    for name in set(targets) - {"claims"}:
        full = experiments[name]
        conditions = (
            c
            if c.patterns
            else replace(
                c, N=200 + c.N // 100, loads=tuple(sorted({max(c.loads[k], 0.01) for k in (0, -1)}))
            )
            for c in full.conditions
        )
        result = result_of(
            replace(full, conditions=tuple(conditions), trials=2, steps=5, predict=False)
        )
        assert result.table["condition"].max() == len(full.conditions)
        assert result.plot().axes


def test_the_pictures_are_recalled_with_depression_or_with_its_lower_threshold(project):
    shutil.copytree(ROOT / "config", project.folder / "config")
    words = [
        word.replace("all", "2")
        for word in command_of(ROOT / "config" / "examples" / "pictures.yaml")
    ]
    flags = ["--until", "aggregate_trials", "--config", "batch=true", "-s", ROOT / "Snakefile"]
    execute([Project.python, "-m", "snakemake", *words, *flags], project.folder)
    assert list(project.table("pictures.summary")["retrieved"]) == [0, 11, 11]


def test_the_stronger_run_is_still_the_papers():
    experiments = load_study(
        [CONFIG, ROOT / "config" / "examples" / "replication.yaml"]
    ).experiments
    assert [paper.departures(experiments[name]) for name in paper.FIGURES] == [[]] * 4
    assert all(paper.number_of(experiments["fig2"], model) for model in paper.CAPACITY_MODELS)
