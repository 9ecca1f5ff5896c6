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
    twisted = file["samples/motion_torque_margin"] < 0  # so weak a pipe may yield first
    for name, hits in (("stress", file["samples/stress_ratio"] > 1), ("torque", stalled | twisted)):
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


def test_people_read_one_rate_of_penetration_and_scripts_get_all(drillmc, well):
    text, data = (drillmc("run", well, "-n", 4, "--force", *words, sets=BRIEF).stdout
                  for words in ([], ["--format", "json"]))
    assert re.findall(r"^  (\w+) +ft/h", text, re.MULTILINE) == ["steady_rop"]
    rows = json.loads(data)["tables"]["summary"]["rows"]
    assert {"rop", "mean_velocity", "steady_rop"} < {row["scalar"] for row in rows}


def test_too_few_draws_are_said_once(drillmc, well):
    calm = ["time.disturbance=0", "string.damping=0.5"]
    text = drillmc("run", well, "-n", 8, sets=[*BRIEF, *calm]).stdout
    assert text.startswith("With only 8 realizations, rare trouble is not ruled out.\n")


def test_sensitivity_names_what_a_result_depends_on(drillmc, well):
    """In steady drilling the rock alone sets the ROP, and the long open hole most of the torque."""
    drillmc("sensitivity", well, "-n", 128, sets=[*BRIEF, "time.disturbance=0"])
    text = finding(drillmc.folder / "horizontal.h5", "ranking")["text"]
    assert "penetration after start-up it is bit.specific_energy" in text
    assert "mean drive torque after start-up it is wall.friction" in text and "hook" not in text


@pytest.mark.parametrize("cell, level", [("auto", "fine"), ("3000 m", "watch")])
def test_the_error_budget_says_whether_the_model_is_fine_enough(drillmc, well, cell, level):
    drillmc("converge", well, "--model", "-n", 4, sets=[f"model.cell={cell}", "time.duration=60"])
    assert finding(drillmc.folder / "horizontal.h5", "refinement")["level"] == level


def test_a_speed_near_a_critical_one_is_named(drillmc, datasets):
    case, path = drillmc.root / "input/inclined.ini", drillmc.folder / "inclined.h5"
    drillmc("modes", case, "--loaded")
    assert finding(path, "critical_speed")["level"] == "note"
    first = datasets(path)["critical/rotation_speed"][0]
    drillmc("modes", case, "--loaded", "--force", sets=[f"drive.rotation_speed={first} rad/s"])
    assert finding(path, "critical_speed")["level"] == "watch"


@pytest.mark.parametrize("sets, expected", [
    (["well.bit_depth=9000 ft"], "hole.casing.bottom = 9400 ft: lies below the bit"),
    (["part.upper_pipe.weight=auto"], "weighed as a bare tube"),
    (["drive.tuning=soft"], None),
    (["well.bit_depth=9000 ft", "bit.law=none", "drive.axial_speed=0"], None),
    ([], None)])
def test_what_a_new_user_leaves_from_the_example_is_warned_of(drillmc, well, sets, expected):
    warnings = drillmc("check", well, sets=sets).stderr
    assert expected in warnings if expected else not re.search("below the bit|bare|gains", warnings)
