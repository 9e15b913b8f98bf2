"""Stored files: what they refuse, and that released formats keep opening."""

from pathlib import Path

import numpy as np
import pytest

from synbasin import random_patterns
from synbasin.pipeline import store

RELEASED = Path(__file__).parents[1] / "results" / "format1"


def write(path, settings):
    store.write_arrays(path, "trial", settings, [{"m": np.arange(500.0)}])


def test_a_file_from_other_settings_is_refused(tmp_path):
    write(tmp_path / "a.parquet", {"seed": 1})
    assert store.read_columns(tmp_path / "a.parquet", "trial", {"seed": 1})["m"][-1] == 499
    with pytest.raises(store.StoreError, match=r"a\.parquet holds another result.*Delete it"):
        store.read_columns(tmp_path / "a.parquet", "trial", {"seed": 2})


def test_one_flipped_bit_is_noticed(tmp_path):
    write(path := tmp_path / "a.parquet", {})
    damaged = bytearray(path.read_bytes())
    damaged[700] ^= 1
    path.write_bytes(damaged)
    with pytest.raises(store.StoreError, match="damaged"):
        store.read_columns(path, "trial", {})


def test_a_newer_format_asks_for_an_upgrade(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
        write(tmp_path / "a.parquet", {})
    with pytest.raises(store.StoreError, match="Upgrade synbasin"):
        store.read_columns(tmp_path / "a.parquet", "trial", {})


def test_format_1_opens_whole():
    """These files were written by version 1.0.0. Never write them again."""
    table = store.read_frame(RELEASED / "table.parquet", "table")
    trials = store.read_frame(RELEASED / "trials.parquet", "trials")
    trial = store.read_columns(RELEASED / "trial.parquet", "trial", store.ANY_SETTINGS)
    assert table.shape == (2, 18)
    assert list(table["median"]) == pytest.approx(list(trials.groupby("condition")["m_C"].median()))
    assert sorted(trial["m_C"]) == sorted(trials[trials["trial"] == 0]["m_C"])


def test_a_seed_still_names_the_same_patterns():
    stored = store.read_columns(RELEASED / "patterns.parquet", "patterns", store.ANY_SETTINGS)
    np.testing.assert_array_equal(stored["bits"], random_patterns(N=300, p=192).words.ravel())
