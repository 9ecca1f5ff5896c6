"""The answer that leads the terminal's summary, and the units of the text."""

import json
import re

import h5py
import numpy as np
import pytest

KLBF, KFT_LBF, FOOT = 4.448222, 1.355818, 0.3048  # NIST SP 811, appendix B
BRIEF = ["time.duration=4 s", "model.cell=200 m"]


@pytest.fixture
def well(drillmc):
    return drillmc.root / "input/horizontal.ini"


def row(text, name):
    return re.search(rf"^  {name} +(.*)", text, re.MULTILINE)[1].split()


def finding(path, name):
    with h5py.File(path) as file:
        return dict(file[f"answer/{name}"].attrs)


def test_text_is_in_the_units_of_the_case_but_scripts_get_metric(drillmc, well):
    own, metric, data = (drillmc("drag", well, "-n", 4, "--force", *words) for words in
                         ([], ["--units", "metric"], ["--format", "json"]))
    assert "Bit at 20000 ft MD" in own.stdout and "Bit at 6096 m MD" in metric.stdout
    assert " kN" not in own.stdout + own.stderr and "klbf" not in metric.stdout + metric.stderr
    rotate = json.loads(data.stdout)["tables"]["loads"]["rows"][2]
    for text, force, torque in ((own.stdout, KLBF, KFT_LBF), (metric.stdout, 1, 1)):
        assert list(map(float, row(text, "rotate")[:2])) == pytest.approx(
            [rotate["hook_load"] / force, rotate["torque"] / torque], rel=1e-3)
        assert float(row(text, "rotate_hook_load")[1]) == pytest.approx(
            rotate["hook_load"] / force, rel=1e-3)


@pytest.mark.parametrize("words, expected", [
    ("--units imperial", "choose metric or field"),
    ("--units field --format csv", "always metric"),
])
def test_units_that_cannot_be_had_are_refused(drillmc, well, words, expected):
    assert expected in drillmc("drag", well, *words.split(), status=2).stderr


def test_a_chance_counts_the_draws_that_pass_their_own_limit(drillmc, well, datasets):
    drillmc("run", well, "-n", 16, sets=[
        *BRIEF, "string.tensile_strength=70 ksi", "random.string.tensile_strength=uniform 15%",
        "drive.torque_limit=30 kft.lbf"])
    path = drillmc.folder / "horizontal.h5"
    file = datasets(path)
    stalled = file["samples/peak_drive_torque"] > 0.9999 * 30e3 * KFT_LBF
    for name, hits in (("stress", file["samples/stress_ratio"] > 1), ("torque", stalled)):
        found = finding(path, name)
        assert 0.1 < hits.mean() < 1 and found["probability"] == hits.mean()
        assert found["level"] == "bad" and f"in {hits.sum()} of 16" in found["text"]
    assert finding(path, "buckling")["lead"] == "Buckling is not ruled out."  # 16 are too few


def test_a_map_says_what_to_change_in_the_units_of_its_grid(drillmc, well, datasets):
    text = drillmc("map", well, "-n", 0, sets=[
        *BRIEF, "map.weight_on_bit=15 .. 35 klbf", "map.rotation_speed=60 .. 120 rpm",
        "map.points=3 2", "map.constraint=mean_bit_force <= 20 klbf"]).stdout
    assert text.startswith("Lower the weight on bit to 15 klbf, and keep the rotation speed at 120")
    assert "settings is not admissible" in " ".join(text.split()) and "steady_rop in ft/h" in text
    rop = datasets(drillmc.folder / "horizontal.h5")["map/steady_rop"] * 3600 / FOOT
    assert float(re.search(r"([\d.]+)\*", text)[1]) == pytest.approx(rop[0, 1], rel=1e-3)


def test_off_bottom_there_is_no_rate_of_penetration(drillmc, datasets):
    drillmc("solve", drillmc.root / "input/measured/well_b.ini", "-o", "b.h5")
    file = datasets(drillmc.folder / "b.h5")
    assert not np.any([file[f"nominal/{name}"] for name in ("rop", "steady_rop", "mean_velocity")])
