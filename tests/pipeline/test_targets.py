"""Every target, end to end at a small size."""

import json
import re

import pandas as pd
import pyarrow.parquet as pq
import pytest
import yaml

from project import CONFIG, ROOT, SMALL, Project, execute
from synbasin import Model, load_results, random_patterns, run_experiment, simulate

FIGURES = [f"fig{n}" for n in range(1, 11)]
CONTRACT = "N f theta theta_hat gamma tau U_SE g x0 alpha median q1 q3 trials retrieved"
LABEL = "=1+1 $5 & $6 <b>100%</b> {name} café"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("all"))
    mine = {"predict": True, "conditions": [{"label": LABEL}], "caption": "<script>x</script>"}
    defaults = {"N": 400, "trials": 1, "alpha": [0.05, 0.3], "steps": 20, "predict": False}
    film = {"measure": "recall", "temperature": 0.05, "learning": ["covariance", "projection"]}
    project.write({"defaults": defaults, "experiments": {"my-run": SMALL | mine, "film": film}})
    project.outcome = project.run()
    return project


@pytest.mark.package
@pytest.mark.xdist_group("built")
class TestBareRun:
    @pytest.mark.parametrize("name", FIGURES)
    def test_figures_and_tables_are_written(self, built, name):
        starts = {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?xml"}
        for suffix, start in starts.items():
            assert built.files(f"figures/{name}.{suffix}")[0].read_bytes().startswith(start)
        table, csv = built.table(name), pd.read_csv(built.files(f"tables/{name}.csv")[0])
        assert len(table) > 0
        pd.testing.assert_frame_equal(csv, table, check_dtype=False)
        assert set(built.table(f"{name}.trials")["seed"]) == {1}
        assert "condition" in built.table(f"{name}.theory")

    @pytest.mark.parametrize(("name", "conditions"), [("fig2", 2), ("fig6", 7), ("fig10", 5)])
    def test_tables_keep_the_contract(self, built, name, conditions):
        assert set(CONTRACT.split()) <= set(built.table(name))
        assert len(built.table(name)) == 2 * conditions

    def test_every_parquet_file_says_what_it_is(self, built):
        for path in built.files("**/*.parquet"):
            about = json.loads(pq.read_schema(path).metadata[b"synbasin"])
            assert about["format"] == 5
            assert about["settings"]
            assert {"synbasin", "numpy", "numba"} <= set(about["versions"])

    def test_a_notebook_gets_the_same_numbers(self, built):
        row = built.table("fig2.trials").query("gamma == 1 and alpha == 0.3").iloc[0]
        patterns = random_patterns(N=400, p=120, seed=1, trial=0)
        run = simulate(Model(gamma=1, x0=0.5), patterns, patterns[0], steps=20)
        assert run.overlap[-1] == row["m"]

    @pytest.mark.parametrize("name", ["fig2", "fig4", "fig6", "fig7", "film", "my-run"])
    def test_an_experiment_in_memory_gives_the_same_tables(self, built, name):
        ours, paper = (
            yaml.safe_load(path.read_text("utf-8")) for path in (built.folder / "my.yaml", CONFIG)
        )
        own = (paper["experiments"] | ours["experiments"])[name]
        inherited = {k: v for k, v in ours["defaults"].items() if k != "alpha" or "p" not in own}
        found, stored = run_experiment(inherited | own, name=name), load_results(name, built.folder)
        for kind in ("table", "trials", "summary", "theory", "prediction"):
            pd.testing.assert_frame_equal(
                getattr(found, kind), getattr(stored, kind), check_exact=True
            )

    def test_the_report_opens_with_figure_6_and_sets_claims_beside_their_figure(self, built):
        html = built.files("report.html")[0].read_text("utf-8")
        assert re.findall(r'<h2 id="(\w+)"', html)[:3] == ["fig6", "fig1", "fig2"]
        assert "Bibitchkov" in html.partition('<h2 id="fig1"')[0]

    def test_other_settings_pass_no_judgement(self, built):
        claims = pd.read_csv(built.folder / "results" / "claims.csv")
        assert len(claims) >= 12
        assert list(claims)[:7] == [
            "claim",
            "paper",
            "measured",
            "verdict",
            "where",
            "rule",
            "figure",
        ]
        assert set(claims["verdict"]) == {"not assessed"}
        assert claims["measured"].str.contains("N = 400 instead of 5000").all()
        assert "settings differ from the paper's" in built.files("claims.md")[0].read_text("utf-8")

    def test_the_report_is_whole_and_offline(self, built):
        html = built.files("report.html")[0].read_text("utf-8")
        assert html.count("data:image/png") == 12
        assert all(link[0] == "#" or link[:5] == "data:" for link in _links(html))
        assert "N = 400 instead of 5000" in html

    def test_labels_stay_text(self, built):
        html = built.files("report.html")[0].read_text("utf-8")
        assert "<script>" not in html
        assert "=1+1 $5 &amp; $6 &lt;b&gt;100%&lt;/b&gt; {name} café" in html
        assert built.table("my-run")["label"][0] == LABEL
        assert pd.read_csv(built.files("tables/my-run.csv")[0])["label"][0] == f"'{LABEL}"

    def test_predictions_are_made_only_when_asked_for(self, built):
        assert built.table("my-run.prediction")["m_C"][0] == pytest.approx(0.58, abs=0.02)
        assert built.table("fig6.prediction").empty

    def test_it_says_what_it_computes_and_where_that_is(self, built):
        assert f"in {built.outcome.jobs.total()} jobs." in built.outcome.output
        assert built.outcome.output.endswith("results/claims.md, results/report.html\n")


def _links(html):
    return re.findall(r'(?:src|href)="([^"]+)"', html)


@pytest.mark.parametrize(("target", "trials"), [("fig3", 1), ("fig7", 11), ("fig6", 341)])
def test_a_dry_run_shows_only_the_jobs_a_figure_needs(project, target, trials):
    outcome = project.write({"defaults": {}}).run(target, "--dry-run", "-p")
    assert outcome.jobs["simulate_trial"] == trials
    assert outcome.jobs["plot_figure"] == 1
    assert "N5000" in outcome.output
    assert not (project.folder / "results").exists()


@pytest.mark.package
def test_design_confirms_its_best_setting_on_new_networks(project):
    design = {"tau": [1.5, 4], "U_SE": [0.02, 0.3], "alpha": [0.02, 0.1], "trials": 1}
    design |= {"confirm_trials": 2, "map_f": [0.1, 0.5], "map_theta": [0, 0.51]}
    project.write({"defaults": {"N": 500, "steps": 20}, "design": design}).run("design")

    searched, ranked = project.table("design.searched"), project.table("design.ranking")
    best = ranked[ranked["label"] == "best found"].set_index("g")
    for g, own in searched.groupby("g"):
        winner = own.loc[own["area"].idxmax()]
        assert tuple(best.loc[g, ["tau", "U_SE"]]) == (winner["tau"], winner["U_SE"])
    assert {"paper", "activity control"} <= set(ranked["label"])
    seeds = [set(project.table(f"{name}.trials")["seed"]) for name in ("design", "design_search")]
    assert seeds == [{2}, {1}]
    capacity = project.table("design.capacity").set_index(["f", "theta"])["alpha_C"]
    assert capacity[0.5, 0] == pytest.approx(0.137906 / 2, abs=1e-5)
    assert "the paper's remark" in project.files("design.md")[0].read_text("utf-8")
    assert len(project.files("figures/design*.png")) == 2
    assert "Unused by this config: 0 files" in project.run("unused").output
    assert "Nothing to be done" in project.run("design").output


@pytest.mark.package
def test_another_workflow_imports_this_one_as_a_module(project):
    (project.folder / "Snakefile").write_text(
        f"""
module synbasin:
    snakefile: {str(ROOT / "workflow" / "Snakefile")!r}
    config: {{"experiments": {{"run": {SMALL!r}}}}}
    prefix: "memory"

use rule * from synbasin as memory_*

rule mine:
    input: "memory/results/tables/run.csv", "memory/results/figures/run.png"
    output: "copy.csv"
    shell: "cp {{input[0]}} {{output}}"
"""
    )
    command = [Project.python, "-m", "snakemake", "--cores", "2"]  # the first rule of its own
    assert execute(command, project.folder).jobs["memory_simulate_trial"] == 2
    assert list(pd.read_csv(project.folder / "copy.csv")["gamma"]) == [0, 0.5]
    assert not (project.folder / "results").exists()
    assert "Nothing to be done" in execute(command, project.folder).output
