"""The recipes run as they are printed, and give what their page says."""

import shutil

import numpy as np
import pytest
import yaml
from PIL import Image

import drawn
import synbasin as sb
from pictures import photographs
from project import BATCH, ROOT, Project
from test_docs import RECIPES, snippets

pytestmark = [pytest.mark.package, pytest.mark.xdist_group("recipes")]
EXPERIMENTS = {
    name: settings
    for language, text in snippets(RECIPES)
    if language == "yaml"
    for name, settings in yaml.safe_load(text)["experiments"].items()
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("recipes"))
    photographs(project.folder / "photos")
    outcome = project.write({"experiments": EXPERIMENTS}).run(*EXPERIMENTS, *BATCH)
    assert "warning" not in outcome.output.lower()
    return project.folder


@pytest.fixture
def table(folder):
    return lambda name: sb.load_results(name, folder).table


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_has_its_files_and_a_figure_for_one_column(folder, name):
    for file in ("figures/{}.pdf", "tables/{}.csv", "tables/{}.methods.md", "reports/{}.html"):
        assert (folder / "results" / file.format(name)).stat().st_size
    assert drawn.faults(sb.load_results(name, folder).plot(width_mm=85)) == []


def test_basins_and_capacities(folder, table):
    m_C = table("basins").pivot(index="alpha", columns="gamma", values="median")
    assert (m_C[0.5] < m_C[0]).all()
    static, depressing = sb.load_results("how_many", folder).summary["capacity"]
    assert 0.1 < depressing < static < 0.7
    assert (table("fair").eval("gain + gain_margin").dropna() < 0).sum() == 2
    no_basin = table("wired").query("median.isna()")
    assert no_basin[["connectivity", "alpha"]].to_numpy().tolist() == [[0.5, 0.25]]


def test_memory_in_time(table):
    poorer, better = table("steps").query("t == 10")["overlap"]
    assert poorer < 0.7 < better
    assert table("switching")["dwell"].item() == pytest.approx(30, abs=5)
    assert table("switching")["visits"].item() > 10
    holding = sb.run_experiment(EXPERIMENTS["switching"] | {"tau": 20}).table
    assert (holding["visits"].item(), holding["in_memory"].item()) == (1, 1)
    slower = sb.run_experiment(EXPERIMENTS["switching"] | {"tau": 100, "U_SE": 0.025}).table
    assert slower["dwell"].item() / table("switching")["dwell"].item() == pytest.approx(2, abs=0.3)
    phases = table("phases")
    assert len(phases.query("visits == 1 and in_memory == 1")) > 3
    assert len(phases.query("visits > 10")) > 3
    assert len(phases.query("in_memory < 0.2")) > 3
    assert list(table("silence")["outcome"]) == ["silence", "target"]


def test_poorer_cues_take_longer(folder):
    summary = sb.load_results("how_long", folder).summary
    for _, rows in summary.sort_values("m0").groupby("gamma"):
        times = rows["recall_time"]
        assert times.is_monotonic_decreasing
        assert times.iloc[0] == pytest.approx(4, abs=1)
        assert times.iloc[-1] in (1, 2)


def test_a_rising_threshold_widens_the_basin(table):
    assert (table("rising").eval("gain - gain_margin").dropna() > 0).sum() == 3


def test_a_picture_is_completed(table):
    shapes = EXPERIMENTS["photo"] | {"patterns": ROOT / "config" / "examples" / "shapes.txt"}
    del shapes["shape"]
    for rows in table("photo"), sb.run_experiment(shapes).table:
        assert rows["wrong"].iloc[0] > rows["wrong"].iloc[-1] == 0


def run_the_python_that_has(word):
    (code,) = [text for kind, text in snippets(RECIPES) if kind == "python" and word in text]
    names = {}
    exec(code, names)
    return names


def test_random_starts_fall_silent_or_end_in_mixtures(capsys):
    names = run_the_python_that_has("Counter")
    runs, patterns = names["runs"], names["patterns"][:].astype(int)
    assert "0.51 Counter({'silence': 200})" in capsys.readouterr().out
    firing = (runs.state @ patterns.T > 0.9 * patterns.sum(axis=1)).sum(axis=1)
    assert set(runs.outcome) == {"mixture", "spurious"}
    assert firing[runs.outcome == "mixture"].max() == 4
    assert np.median(firing[runs.outcome == "spurious"]) == 5


def test_the_optimiser_beats_the_papers_setting_on_other_networks(capsys):
    _, gamma = run_the_python_that_has("differential_evolution")["best"].x
    *_, found, papers = capsys.readouterr().out.split()
    assert gamma > 0.5
    assert float(found) > float(papers) > 0


def test_the_animation_goes_from_the_cue_to_the_picture(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "config", tmp_path / "config")
    monkeypatch.chdir(tmp_path)
    names = run_the_python_that_has("FuncAnimation")
    with Image.open("recall.gif") as film:
        assert film.n_frames == 6
    assert names["run"].match[0] == pytest.approx(0.3, abs=0.01)
    assert (names["axes"].images[0].get_array().ravel() == names["pictures"][0]).all()


def test_no_piece_of_python_is_left_untested():
    assert [kind for kind, _ in snippets(RECIPES)].count("python") == 3
