"""Triangular and PERT laws, laws by their percentiles, and an event that is either of two."""

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy import stats

KEYS = ["wall.friction", "bit.friction", "bit.force_ratio", "hole.a.friction", "hole.b.friction",
        "hole.c.friction", "hole.d.friction"]
HOLES = [f"hole.{name}.{setting}" for i, name in enumerate("abcd")
         for setting in (f"bottom={i + 1}0 m", "friction=0.3")]


def drawn(level, laws):
    """Evenly spread draws of each law, from the case as it was recorded."""
    level("drag", *HOLES, "bit.force_ratio=0.3", "well.bit_depth=50 m", "study.sampling=lhs",
          *(f"random.{key}={law}" for key, law in zip(KEYS, laws)))
    with h5py.File(level.folder / "a.h5") as file:
        (level.folder / "level.ini").write_text(file.attrs["case"])
    found = level("drag", n=2048)
    return [found[f"parameters/{key}"] for key in KEYS[:len(laws)]]


def test_peaked_laws_are_scipys(level):
    laws = {"triangular 0.1 .. 0.6": stats.triang(0.3, 0.1, 0.5),
            "pert 0.1 .. 0.2 .. 0.9": stats.beta(1.5, 4.5, 0.1, 0.8),
            "PERT 0.3 to 0.5": stats.beta(1, 5, 0.3, 0.2)}
    for draws, law in zip(drawn(level, laws), laws.values()):
        assert stats.kstest(draws, law.cdf).statistic < 1 / 256


def test_every_law_has_the_percentiles_that_it_was_given(level):
    laws = ["gamma p10 0.2 p90 0.45", "beta P10=0.2, P90=0.45", "lognormal p90 0.2 p10 0.45",
            "normal (p10 0.2, p90 0.45)", "uniform p10 0.2 p90 0.45",
            "triangular p10 0.2 p90 0.45", "pert p10 0.2 p90 0.45"]
    for draws in drawn(level, laws):
        assert np.quantile(draws, [0.1, 0.9]) == approx([0.2, 0.45], abs=2e-3)


@pytest.mark.parametrize("law, words", [
    ("pert 20%", "least and greatest"), ("triangular 0.3 .. 0.5", "likeliest"),
    ("gamma p10 0.2", "both percentiles"), ("normal p10 0.01 p90 0.9", "passes the key's range"),
    ("beta p10 0.2 p90 1.5", "cannot have")])
def test_a_law_that_cannot_be_is_refused(level, law, words):
    assert words in level.drillmc("check", "level.ini", status=2,
                                  sets=[f"random.wall.friction={law}"]).stderr


def test_the_chance_of_either_event_is_that_of_both_tails(level):
    high, low = stats.norm(0.25, 0.025).ppf([1 - 1e-3, 2e-3]) * 3000 * level.weight
    found = level("risk", "random.wall.friction=normal 10%", "risk.tolerance=10%",
                  f"risk.event=pull_hook_load > {high} N or rotate_torque < {0.08 * low} N.m")
    assert found["risk/probability"] == approx(3e-3, rel=0.15)
