"""The page of verdicts as its reader sees it: a short table, which links to all the rest."""

import importlib
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from paper_tables import claim_named, ideal
from project import ROOT
from synbasin import paper
from synbasin.paper import basins
from synbasin.paper.evidence import Evidence
from synbasin.paper.judge import CLAIMS, judge, markdown

NO_LIMITS = pd.DataFrame({"limit": []})
ROW = re.compile(r"^\| \[(.+)\]\((.+)\) \| \*\*(.+)\*\* \| ([^|]+) \|$", re.M)
ONE_NUMBER = re.compile(r"\D+(\d+ of (the )?\d+\D+|: [+-]?[\d.]+( ± [\d.]+)?)")
STANDARD = stats.zscore(np.arange(11), ddof=1)  # by trial: mean 0 and standard deviation 1


def margin(deviation, intervals):
    return stats.t.ppf(1 - 0.025 / intervals, 10) * deviation / 11**0.5


def all_figures():
    return {name: ideal(name) for name in (*paper.FIGURES, paper.CONTROL)}


def shown(start, figure):
    """The verdict and the number in the table's row for this claim."""
    figures = {figure.experiment.name: figure, paper.CONTROL: ideal(paper.CONTROL)}
    rows = {claim: cells for claim, _, *cells in ROW.findall(markdown(judge(figures, NO_LIMITS)))}
    return tuple(rows[claim_named(start).claim])


def shown_by_load(figure):
    """The same for a claim with a case at each load: that depression adds to inhibition."""
    evidence = Evidence({"fig10": figure}, "fig10")
    found = basins.grows(evidence, [paper.INHIBITED, paper.BOTH], paper.ALL)
    return found.verdict, found.deciding_number


def section(page, anchor):
    sections = {part.partition("\n")[0]: part for part in page.split("\n## ")}
    return sections[anchor.replace("#claim-", "Claim ")]


def with_gains(name, rank, gain, deviation=0.01):
    """The figure in which each step up in `rank` widens the basin by `gain`. Both are formulas."""
    figure = ideal(name)
    rows = figure.trials
    each = rows.eval(gain) + deviation * STANDARD[rows["trial"]]
    rows["m_C"] = 0.6 - rows.eval(rank) * each
    return figure


def test_the_table_has_a_claim_a_verdict_and_one_number_in_each_row():
    claims = judge(all_figures(), NO_LIMITS)
    rows = ROW.findall(markdown(claims))
    assert [row[0] for row in rows] == [claim.claim for claim in CLAIMS]
    assert [row[2] for row in rows] == list(claims["verdict"])
    for *_, number in rows:
        assert ONE_NUMBER.fullmatch(number), number


def test_each_row_links_to_all_else_that_is_known_of_its_claim():
    claims = judge(all_figures(), NO_LIMITS)
    claims.loc[0, ["theory", "where"]] = "in theory", "somewhere"
    page = markdown(claims)
    assert "Of 26 claims: 25 replicated, 1 not replicated. Judged on 11 networks of N" in page
    for (_, anchor, *_), values in zip(ROW.findall(page), claims.to_numpy(), strict=True):
        claim, *others = values
        assert f"**{claim}**" in section(page, anchor)
        assert sorted(re.findall(r":\*\* (.*)", section(page, anchor))) == sorted(
            filter(None, others)
        )


def test_a_claim_that_is_not_assessed_has_no_number_and_links_to_the_reason():
    page = markdown(judge({"fig7": ideal("fig7"), "fig10": ideal("fig10")}, NO_LIMITS))
    assert "Of 26 claims: 10 replicated, 1 not replicated, 15 not assessed" in page
    _, anchor, *cells = ROW.findall(page)[0]
    assert cells == ["not assessed", "–"]
    assert "the config has no fig2" in section(page, anchor)


def test_the_released_columns_keep_their_places():
    released = ["claim", "paper", "measured", "verdict", "where", "rule", "figure", "theory", "run"]
    assert list(judge({}, NO_LIMITS)) == [*released, "deciding_number"]


@pytest.mark.parametrize(
    ("gain", "verdict", "number"),
    [
        ("0.2 - 0.15 * (alpha == 0.08)", "replicated", "weakest case: +0.050"),
        ("0.15 * (alpha == 0.08) - 0.2", "not replicated", "best case: -0.050"),
    ],
)
def test_where_all_cases_agree_the_number_is_that_of_the_nearest_to_turning(gain, verdict, number):
    expected = f"gain in basin width, in the {number} ± {margin(0.01, 21):.3f}"
    assert shown_by_load(with_gains("fig10", "gamma > 0", gain)) == (verdict, expected)


def test_the_weakest_case_is_found_by_its_interval_and_not_by_its_mean():
    figure = with_gains("fig10", "gamma > 0", "0.1 + 0.1 * (alpha == 0.3)")
    rows = figure.trials
    rows["m_C"] -= rows.eval("gamma > 0 and alpha == 0.3") * 0.13 * STANDARD[rows["trial"]]
    assert shown_by_load(figure)[1].endswith(f"+0.200 ± {margin(0.14, 21):.3f}")


@pytest.mark.parametrize(
    ("gain", "verdict", "number"),
    [
        ("0.1 - 0.2 * (alpha > 0.33)", "partly", "holds for 17 of 21 loads"),
        (
            "0.1 * (alpha < 0.11) - 0.1 * (alpha > 0.33)",
            *("partly", "holds for 6 of the 10 loads that are decided"),
        ),
        ("0.1 * (alpha < 0.33)", "inconclusive", "undecided for 4 of 21 loads"),
        ("-0.1 * (alpha > 0.33)", "inconclusive", "undecided for 17 of 21 loads"),
    ],
)
def test_where_the_cases_differ_the_number_counts_them(gain, verdict, number):
    assert shown_by_load(with_gains("fig10", "gamma > 0", gain)) == (verdict, number)


@pytest.mark.parametrize(
    ("middle", "verdict", "number"),
    [(0.04, "replicated", "weakest case: +0.040"), (-0.2, "not replicated", "best case: -0.200")],
)
def test_of_several_steps_the_least_decides(middle, verdict, number):
    """From g = 1 to 2 the basin gains `middle`, and in the other two steps 0.1."""
    figure = with_gains("fig10", "1 * (g > 0) + (g > 2)", "0.1 + 0 * g", deviation=0)
    figure.trials["m_C"] -= middle * (figure.trials["g"] > 1)
    expected = f"gain in basin width, in the {number} ± {margin(0.01 / 6**0.5, 63):.3f}"
    assert shown("Basins grow with g", figure) == (verdict, expected)


def test_of_a_claim_of_no_change_the_largest_change_is_the_weakest_case():
    figure = ideal("fig10")
    figure.theory["alpha_C"] += figure.theory["g"].map({0: 0, 1: 0.01, 2: -0.015, 4.5: 0.001})
    assert shown("Inhibition leaves the capacity unchanged: th", figure) == (
        "replicated",
        "change in capacity, in the weakest case: -0.0150",
    )


def test_the_basins_edge_is_given_as_its_distance_from_the_papers():
    figure = ideal("fig6")
    figure.trials["m_C"] = figure.trials.eval("theta / 0.9 + 0.005 + 0.01 * (theta == 0.365)")
    assert shown("At a small load, m_C", figure)[1].startswith(
        "m_C less the paper's value, in the weakest case: +0.010 ±"
    )


def test_the_slowest_recalled_cue_is_the_weakest_case():
    figure = ideal("fig7")
    rows = figure.trials
    rows["overlap"] = 1.0 * (rows["t"] >= rows["m0"].map({0.1: 9, 0.6: 4}).fillna(2))
    assert shown("With depression, recall", figure)[1].startswith(
        "steps until the overlap settles, in the weakest case: 4.0 ±"
    )


@pytest.mark.parametrize(
    ("small", "verdict", "number"),
    [
        (0.02, "replicated", "gain in basin width at the small load: +0.020"),
        (0.15, "not replicated", "large loads, less the gain at the small load: -0.050"),
    ],
)
def test_a_little_shows_the_side_of_its_rule_that_decides(small, verdict, number):
    figure = with_gains("fig10", "g == 4.5", f"0.2 + ({small} - 0.2) * (alpha == 0.01)", 0)
    found = shown("At a small load, inhibition", figure)
    assert found[0] == verdict
    assert number in found[1]


def test_a_single_case_gives_its_own_number():
    expected = f"capacity: 0.430 ± {margin(0.01 / 6**0.5, 1):.3f}"
    assert shown("The simulated capacity", ideal("fig2")) == ("replicated", expected)
    assert shown("The mean-field", ideal("fig2")) == ("replicated", "capacity: 0.44")


def test_the_docs_get_the_table_on_one_page_and_the_rest_on_another(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs")
    refresh = importlib.import_module("refresh")
    monkeypatch.setattr(refresh, "SCIENCE", tmp_path)
    monkeypatch.setattr(refresh, "ROOT", tmp_path)
    for page in ("docs/science/replication.md", "docs/science/verdicts.md", "README.md"):
        shutil.copy(ROOT / page, tmp_path)
    claims = judge(all_figures(), NO_LIMITS)
    other = claims.copy()
    other.loc[5, ["verdict", "measured"]] = "partly", "something else"
    for order, table in ("old_state", claims), ("new_state", other):
        folder = tmp_path / "build" / f"replication-{order}" / "results" / "tables"
        folder.mkdir(parents=True)
        table.to_parquet(folder / "claims.parquet")

    refresh.Gallery(tmp_path, cores=None).verdicts()
    table, details, readme = (
        (tmp_path / name).read_text("utf-8")
        for name in ("replication.md", "verdicts.md", "README.md")
    )
    assert "Holds if" not in table
    assert "printed.** Of 26 claims: 25 replicated, 1 not replicated.\n" in readme
    assert "state.** Of 26 claims: 24 replicated, 1 partly, 1 not replicated.\n" in readme
    rows = re.findall(r"^\| \[.+\]\(verdicts.md(#.+)\) \| (.+) \| (.+) \|$", table, re.M)
    for (anchor, first, second), row in zip(rows, claims.itertuples(), strict=True):
        assert first == f"**{row.verdict}**; {row.deciding_number}"
        assert second.startswith("**partly**" if row.Index == 5 else "the same")
        assert row.measured in section(details, anchor)
        assert ("something else" in section(details, anchor)) == (row.Index == 5)
