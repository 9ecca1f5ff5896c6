"""Lists of parts and columns of draws, as a case takes them."""

import configparser
import re

import pytest

UPWARD = "name,length (m),OD (in),ID (in)\nbit,0.3,8.5,\ncollar,30,6,2\npipe,60,5,4\n"


@pytest.fixture
def check(drillmc, tiny_case):
    """Checks a case with this table as t.csv; gives the case as it was understood, and stderr."""
    def run(table, *sets, text="", status=0, case=True):
        (drillmc.folder / "t.csv").write_text(table)
        (drillmc.folder / "a.ini").write_text(tiny_case.read_text() * case + text)
        done = drillmc("check", "a.ini", sets=sets, status=status)
        case = configparser.ConfigParser(interpolation=None)
        case.read_string("\n".join(re.findall(r"^\[.*|^[\w.]+ = .*", done.stdout, re.MULTILINE)))
        return case, done.stderr
    return run


def test_a_list_from_the_bit_up_is_turned_over(check):
    case, said = check(UPWARD, "string.tally=t.csv", "part.collar.length=20 m")
    parts = [(name, case[name]["length"], case[name]["outer_diameter"])
             for name in case.sections() if name.startswith("part.")]
    assert parts == [("part.pipe", "60 m", "127 mm"), ("part.collar", "20 m", "152.4 mm"),
                     ("part.bit", "0.3 m", "152.4 mm")]
    assert "starts at the bit" in said
    assert "below the bit" in check(UPWARD, "string.tally=t.csv", "part.top.length=9", status=2)[1]


def test_the_case_replaces_what_a_list_assumes(check):
    case, _ = check("name,length (m),OD (in),ID (in),TJ OD (in),weight (kg/m)\npipe,90,5,4,6,40\n",
                    "string.tally=t.csv", text="[part.pipe]\njoint_spacing = 13 m\n")
    assert (case["part.pipe"]["joint_spacing"], case["part.pipe"]["weight"]) == ("13 m", "40 kg/m")


def test_an_angle_without_a_unit_draws_one_warning(check):
    assert "this is 85.9437 deg; did you mean 1.5 deg?" in check("", "well.inclination=1.5")[1]
    law = "random.well.inclination=csv t.csv"
    assert check("well,inclination\nA,1.5\nB,1.6\n", law)[1].count("in radians") == 1
    assert "in radians" not in check("well,inclination (deg)\nA,89\nB,91\n", law)[1]


def test_a_point_that_may_mark_thousands_draws_a_warning(check):
    law = "random.bit.force_limit=csv t.csv"
    assert "28.500 on line 2" in check("core;force_limit (kN)\nA;28.500\nB;31\n", law)[1]
    assert "thousands" not in check("core;force_limit (kN)\nA;28.500\nB;31.5\n", law)[1]


def test_every_key_of_a_part_is_a_column_under_its_usual_title(check):
    case, said = check(
        "Description,Type,Length (m),OD (in),ID (in),Grade,Class,MUT (kft-lb),Yield (lbf)\n"
        "upper,Drill Pipe,90,5,4,S-135,Premium,30,712000\nlower,Agitator,9,6,2,,,0,\n",
        "string.tally=t.csv")
    assert [case["part.upper"][key] for key in ("kind", "grade", "class")] == [
        "pipe", "S-135", "Premium"]
    assert float(case["part.upper"]["makeup_torque"].split()[0]) == pytest.approx(40.67454)
    assert case["part.lower"]["kind"] == "auto" and "Agitator is no kind of part" in said
    assert "lbf is not a unit of stress" in said


def test_a_list_that_lacks_its_pipe_is_warned_of(check):
    deep = ["string.tally=t.csv", "model.beam_length=none", "well.bit_depth=900 m"]
    collars = "name,length (m),OD (in),ID (in)\n{}\nmotor,9,6,2\n"
    for top, warned in [("HWDP,30,5,3", True), ("joint,9,5,4.276", False)]:
        said = check(collars.format(top), *deep, case=False)[1]
        assert ("If the pipe is missing" in said) == warned
