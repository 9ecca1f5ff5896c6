"""`compare`, against two runs and a subtraction."""

import numpy as np
import pytest
from pytest import approx

LAWS = ["random.wall.friction=lognormal 40%", "random.bit.specific_energy=lognormal 20% over 5 m"]


def table(found, name):
    return found["said"]["tables"][name]["rows"]


@pytest.mark.parametrize("of, command, scalar", [("motion", "run", "rop"),
                                                 ("drag", "drag", "pull_hook_load")])
def test_it_is_two_runs_and_a_subtraction(level, assert_same_bits, of, command, scalar):
    change = ["drive.weight_on_bit=60 kN", "string.outer_diameter=150 mm",
              "random.mud.density=uniform 0 .. 100 kg/m3"]
    words = ["--with", "; ".join(change), "--of", of]
    found = level("compare", *LAWS, n=24, words=words)
    first, other = (level(command, *LAWS, *more, n=24, output="b.h5")[f"samples/{scalar}"]
                    for more in ([], change))
    assert np.array_equal(found[f"difference/{scalar}/samples"], other - first)
    assert found[f"difference/{scalar}/mean"] == approx((other - first).mean())
    assert found[f"difference/{scalar}/higher"] == np.mean(other > first)
    assert "random in one case only, so their scatter does not cancel: mud.density" in str(
        found["said"]["notes"])

    level("compare", *LAWS, n=8, output="c.h5", words=words)
    again = ["compare", "level.ini", "-n", 24, "-o", "c.h5", "--resume"]
    level.drillmc(*again, *words, sets=LAWS, ranks=2)
    assert_same_bits(level.folder / "a.h5", level.folder / "c.h5")
    refused = level.drillmc(*again, "--with", change[0], "--of", of, sets=LAWS, status=2)
    assert "another case: study.with" in refused.stderr


def test_its_interval_holds_its_share(level):
    exact = 0.05 * 100 * level.weight
    found = [level("compare", LAWS[0], "string.length=100 m", f"study.seed={seed}", n=32,
                   words=["--with", "wall.friction=0.3", "--of", "drag"]) for seed in range(12)]
    ends = np.array([[one[f"difference/pull_hook_load/{end}"] for end in ("lower", "upper")]
                     for one in found])
    assert np.sum((ends[:, 0] < exact) & (exact < ends[:, 1])) >= 10
    assert np.median(ends[:, 1] - ends[:, 0]) == approx(2 * 2.04 * 0.4 * exact / 32**0.5, rel=0.25)


def test_a_key_is_paired_by_its_name_among_other_keys(level):
    hole = "[hole.{0}]\nbottom = {1} m\nfriction = 0.2\n[random]\nhole.{0}.friction = beta 30%\n"
    text = (level.folder / "level.ini").read_text() + hole.format("casing", 3000)
    (level.folder / "level.ini").write_text(text)
    (level.folder / "other.ini").write_text(text + hole.format("a_shoe", 1))
    found = level("compare", "study.sampling=sobol", n=16,
                  words=["--with", "other.ini", "--of", "drag"])
    assert np.abs(found["difference/pull_hook_load/samples"]).max() < 0.3 * level.weight


def test_it_names_the_findings_that_change_and_spares_both_cases(level):
    limit = "drive.hook_limit=1000 kN"
    found = level("compare", limit, words=["--with", "wall.friction=0.4", "--of", "drag"])
    assert [(row["finding"], row["case"], row["other"]) for row in table(found, "changes")] == [
        ("overpull", "fine", "bad")]
    row, = (row for row in table(found, "difference") if row["scalar"] == "overpull")
    assert (row["difference"], row["better"]) == (approx(-0.15 * 3 * level.weight), "case")
    (level.folder / "other.ini").write_text("[wall]\nfriction = much\n")
    for words, said in ([[], "give --with"], [["--with", "other.ini"], "other.ini:2"]):
        assert said in level.drillmc("compare", "level.ini", *words, status=2).stderr
    (level.folder / "other.ini").write_text("[wall]\nfriction = 0.3\n")
    level.drillmc("compare", "level.ini", "--with", "other.ini", "-o", "other.ini", "--force",
                  status=2)
