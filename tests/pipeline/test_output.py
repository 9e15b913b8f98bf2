"""Users' text stays text in what is written, and other programs can open it."""

import csv
import io
import os
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import synbasin as sb
from letters import BITS, rows
from project import SMALL
from synbasin.experiment.tables import write_csv
from synbasin.pipeline import store


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", "＝1"])
def test_no_heading_or_cell_is_a_formula(tmp_path, name):
    stimulus = [{"name": name, "steps": [1, 2]}]
    result = sb.run_experiment(SMALL | {"stimulus": stimulus, "conditions": [{}]})
    write_csv(tmp_path / "a.csv", result.table)
    headings, first, _ = csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert first[headings.index(f"'{name}_steps")] == "1"
    assert first[headings.index("label")] == f"'{name}_steps = 1"
    assert f"{name}_steps" in result.table


def as_svg(result):
    result.plot().savefig(file := io.BytesIO(), format="svg")
    return "".join(ElementTree.fromstring(file.getvalue()).itertext())


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("odd", ["\x1b[32m", "\x7f", "\x0e", "\uffff", "\x9b"])
def test_a_name_that_is_no_text_spoils_no_figure_or_terminal(write, odd):
    path = write(rows(before=[f"{odd}house,", "H,", "F,", "X,"]), "a.csv")
    result = sb.run_experiment({"measure": "recall", "patterns": path, "target": 0, "trials": 1})
    assert "house" in as_svg(result)
    P = sb.load_patterns(path)
    assert odd not in result.methods() + repr(sb.simulate(sb.Model(), P, P[0], 0, target=1))


@pytest.mark.filterwarnings("ignore:Glyph")
def test_nor_does_the_name_of_a_file(tmp_path):
    (tmp_path / "all").mkdir()
    np.save(tmp_path / "all" / os.fsdecode(b"caf\xe9.npy"), BITS[0])
    np.save(tmp_path / "all" / "other.npy", BITS[1])
    np.save(cue := tmp_path / "\x1bcue.npy", BITS[0])
    settings = {"measure": "recall", "patterns": tmp_path / "all", "cue": [cue, "silence"]}
    result = sb.run_experiment(settings | {"trials": 1, "target": 0})
    assert "caf" in as_svg(result)
    assert "caf" in result.trials["target"].iloc[0]


def test_an_empty_table_has_its_columns_and_no_row_group(tmp_path):
    """R's nanoparquet refuses an empty row group."""
    empty = pd.DataFrame({"a": [1], "b": ["text"]})[:0]
    store.write_frame(path := tmp_path / "a.parquet", "course", {}, empty)
    assert pq.read_metadata(path).num_row_groups == 0
    pd.testing.assert_frame_equal(store.read_frame(path, "course"), empty)
