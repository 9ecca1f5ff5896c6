"""The whole well through the commands: draws, bands, defaults, warnings and refusals."""

import json
import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

REFERENCE = Path(__file__).with_name("reference.ini")
AREA, INERTIA = np.pi * (0.08**2 - 0.05**2), np.pi / 4 * (0.08**4 - 0.05**4)
WEIGHT = 7900 * AREA * 9.81  # of the default tube, N/m
STRAIGHT = "model.beam_length = none\nstring.length = 1000 m\nstring.damping = 0\n"


@pytest.fixture
def straight(drillmc):
    (drillmc.folder / "a.ini").write_text(STRAIGHT)
    return "a.ini"


def table(drillmc, name, command, case, *options, sets=()):
    """A printed table, by the first cell of each row."""
    done = drillmc(command, case, *options, "--format", "csv", "--table", name, sets=sets)
    header, *rows = (line.split(",") for line in done.stdout.splitlines())
    return {row[0]: dict(zip((title.split(" ")[0] for title in header), row)) for row in rows}


def quantity(drillmc, name, key, case, sets=()):
    return float(table(drillmc, name, "check", case, sets=sets)[key]["value"])


def test_a_draw_gives_what_the_same_values_give_alone(drillmc):
    laws = {"string.youngs_modulus": "normal 3%", "string.density": "normal 2%",
            "part.heavy.length": "uniform 20%", "part.pipe.weight": "normal 2%",
            "hole.casing.friction": "beta 20%", "wall.friction": "beta 20%",
            "well.bit_depth": "uniform 5500 .. 6000 m", "drive.inertia": "gamma 20%",
            "string.damping_time": "lognormal 150%"}
    fixed = ["time.duration=20", "time.output_step=0.05",
             "well.bit_depth=6000 m", "model.cell=60 m"]
    drillmc("run", REFERENCE, "-n", 3, sets=fixed + [f"random.{k}={v}" for k, v in laws.items()])
    with h5py.File(drillmc.folder / "reference.h5") as file:
        drawn = {key: float(file["parameters"][key][2]) for key in laws}
        scalars = {name: file["samples"][name][2] for name in (
            "mean_drive_torque", "stick_slip_index", "max_stress", "buckling_margin")}
        history, torques = file["histories/drive_torque"][2], file["samples/mean_drive_torque"][()]
    cell = drawn["well.bit_depth"] / 100
    drillmc("solve", REFERENCE, "-o", "one.h5",
            sets=fixed + [f"{k}={v!r}" for k, v in {**drawn, "model.cell": cell}.items()])
    with h5py.File(drillmc.folder / "one.h5") as file:
        assert {name: file["nominal"][name][()] for name in scalars} == scalars
        assert np.array_equal(file["nominal/drive_torque"][()].astype(history.dtype), history)
    assert len(set(torques)) == 3


def test_ranks_and_an_extension_change_no_digit(drillmc, assert_same_bits):
    case, sets = drillmc.root / "input/horizontal.ini", ["time.duration=10", "study.sampling=sobol"]
    drillmc("run", case, "-n", 11, "-o", "whole.h5", sets=sets)
    drillmc("run", case, "-n", 5, "-o", "grown.h5", sets=sets, ranks=2)
    drillmc("run", case, "-n", 11, "-o", "grown.h5", "--resume", sets=sets, ranks=3)
    assert_same_bits(drillmc.folder / "whole.h5", drillmc.folder / "grown.h5")
    with h5py.File(drillmc.folder / "whole.h5") as file:
        (drillmc.folder / "again.ini").write_text(file.attrs["case"])
    drillmc("run", "again.ini")
    assert_same_bits(drillmc.folder / "whole.h5", drillmc.folder / "again.h5")


def test_the_bands_of_drag_are_the_quantiles_of_the_closed_form(drillmc, straight):
    sets = ["well.inclination=60 deg", "drive.block_weight=100 kN", "study.sampling=lhs",
            "random.wall.friction=uniform 0.1 .. 0.3", "drag.points=4"]
    drillmc("drag", straight, "-n", 256, sets=sets, ranks=2)
    drillmc("drag", straight, "-n", 512, "--resume", sets=sets)
    with h5py.File(drillmc.folder / "a.h5") as file:
        weight = WEIGHT * np.array([250, 500, 750, 1000])
        for name, friction in {"pull/hook_load": 0.25, "pull/hook_load_lower": 0.105,
                               "pull/hook_load_upper": 0.295, "run/hook_load_lower": -0.295,
                               "rotate/hook_load_upper": 0}.items():
            expected = 1e5 + weight * (0.5 + friction * np.sin(np.pi / 3))
            assert file["drag"][name][()] == approx(expected, rel=0.003), name
        assert file["string/run/side_force"][()] == approx(WEIGHT * np.sin(np.pi / 3))


def test_stress_and_buckling_in_a_curve_a_slope_and_a_vertical_hole(drillmc, straight):
    stiffness, gap = 203e9 * INERTIA, 0.015
    hanging = np.cbrt(stiffness * WEIGHT**2)
    for inclination, loads in {0: np.array([1.94, 5.55]) * hanging,
                               45: np.sqrt([4, 8] * np.array(stiffness * WEIGHT / 2**0.5 / gap))
                               }.items():
        row = table(drillmc, "loads", "drag", straight, "-n", 0, "--force",
                    sets=[f"well.inclination={inclination} deg"])["pull"]
        assert [1e3 * float(row[f"{kind}_margin"]) for kind in ("buckling", "helical")] == approx(
            loads, rel=1e-6)
    # Without weight, the load F presses with F / R, so it buckles at 4 EI / (gap R).
    (drillmc.folder / "arc.csv").write_text("md (m),inc,azi\n0,0,0\n1000,90,0\n")
    row = table(drillmc, "loads", "drag", straight, "-n", 0, "--force",
                sets=["well.survey=arc.csv", "well.gravity=0"])["pull"]
    radius = 2000 / np.pi
    assert 1e3 * float(row["buckling_margin"]) == approx(4 * stiffness / gap / radius, rel=1e-6)
    assert 1e6 * float(row["max_stress"]) == approx(203e9 * 0.08 / radius, rel=1e-6)


def test_the_motion_and_the_steady_loads_agree_where_nothing_vibrates(drillmc):
    case = drillmc.root / "input/horizontal.ini"
    sets = ["time.disturbance=0", "time.duration=20"]
    steady = table(drillmc, "loads", "static", case, sets=sets)["drill"]
    moving = table(drillmc, "summary", "solve", case, "--force", sets=sets)
    assert float(moving["stick_slip_index"]["nominal"]) < 1e-4
    for scalar, column, tolerance in [("mean_hook_load", "hook_load", 1e-3),
                                      ("mean_drive_torque", "torque", 3e-3),
                                      ("max_stress", "max_stress", 0.02)]:
        assert float(moving[scalar]["nominal"]) == approx(float(steady[column]), rel=tolerance)
    # A margin passes through zero, and its load follows doglegs that the two average differently.
    assert float(moving["buckling_margin"]["nominal"]) == approx(float(steady["buckling_margin"]),
                                                                 abs=5)


def test_a_short_part_does_not_shrink_the_step(drillmc):
    sub = ["part.sub.length=0.3 m", "part.sub.outer_diameter=120 mm", "well.bit_depth=6000 m",
           "part.sub.inner_diameter=100 mm"]
    assert quantity(drillmc, "model", "step", REFERENCE, sub) == quantity(
        drillmc, "model", "step", REFERENCE)


def test_check_names_the_defaults_and_lasts_for_sixteen_periods(drillmc):
    done = drillmc("check", REFERENCE)
    defaults = next(line for line in done.stdout.splitlines() if "at their defaults" in line)
    assert "bit.flat_force (40 kN)" in defaults and "bit.specific_energy" not in defaults
    assert "duration = 160 s" in done.stdout
    assert quantity(drillmc, "steady", "first_period", REFERENCE) == approx(1 / 0.10642, rel=0.003)


def test_soft_tuning_cures_the_example_and_a_still_bit_drills_nothing(drillmc):
    drillmc("init", "my well.ini", "--from", "horizontal")

    def scalar(name, *sets):
        rows = table(drillmc, "summary", "solve", "my well.ini", "--force", sets=sets)
        return float(rows[name]["nominal"])

    assert scalar("stick_slip_index", "drive.rotation_speed=150 rpm") > 1
    assert scalar("stick_slip_index", "drive.rotation_speed=150 rpm", "drive.tuning=soft") < 0.05
    assert scalar("steady_rop", "drive.rotation_speed=0", "time.duration=60") == approx(0, abs=1e-3)
    (drillmc.folder / "my well.ini").unlink()
    assert "well_survey.csv exists" in drillmc("init", "my well.ini", "--from", "horizontal",
                                               status=2).stderr
    assert not (drillmc.folder / "my well.ini").exists()


def test_a_stalled_bit_is_the_worst_stick_slip(drillmc):
    done = drillmc("solve", REFERENCE, sets=["drive.torque_limit=25 kN.m", "time.duration=60"])
    said = " ".join(done.stdout.split())
    assert "Reaching the torque limit is expected" in said and "the bit stalls" in said
    with h5py.File(drillmc.folder / "reference.h5") as file:
        assert file["nominal/stick_slip_index"][()] == 100
        assert file["nominal/drive_torque"][()].max() == approx(25e3)


def test_half_the_cell_and_half_the_step_move_the_means_by_under_one_per_cent(drillmc):
    done = drillmc("converge", REFERENCE, "--model", "-n", 4, "--format", "json",
                   sets=["drive.rotation_speed=40 rpm", "random.wall.friction=beta 1%"])
    assert json.loads(done.stdout)
    with h5py.File(drillmc.folder / "reference.h5") as file:
        assert list(file["budget/refinement"].asstr()) == ["step", "cell"]
        for name in ("peak_drive_torque", "peak_bit_speed", "stick_slip_period", "max_stress"):
            budget = file["budget"][name]
            assert 0 < np.abs(budget["effect"][()]).max() < 0.01 * budget["mean"][()], name


@pytest.mark.parametrize("sets, warning", [
    (["time.duration=20"], "too short for the slowest mode"),
    (["drive.rotation_speed=8 rpm", "time.duration=100"], "Raise time.duration"),
    (["drive.rotation_speed=110 rpm", "time.duration=60", "time.startup=5"], "has not settled"),
    (["model.cell=100 m"], "may be too long"),
    (["well.bit_depth=6030 m"], "shorter than the string"),
    (["part.pipe.length=100 m"], "set well.bit_depth"),
    (["drive.torsional_stiffness=0"], "no integral gain"),
    (["model.elements=100"], "does not move sideways"),
])
def test_a_doubtful_well_draws_a_warning(drillmc, sets, warning):
    assert warning in drillmc("solve", REFERENCE, sets=sets).stderr


@pytest.mark.parametrize("sets, message", [
    (["well.bit_depth=6200 m"], "reference.ini:28: well.survey = reference.csv: the survey is sh"),
    (["hole.casing.diameter=170 mm"], "must be less than hole.casing.diameter (170 mm)"),
    (["hole.liner.friction=0.2"], "hole.liner.bottom is missing"),
    (["random.hole.casng.friction=beta 5%"], "did you mean casing?"),
    (["part.pipe.weight=3 kg/m"], "under half the weight"),
    (["time.step=5 ms", "model.scheme=plain"], "beyond the stability limit of 0.00417 s"),
    (["time.step=8 ms"], "beyond the stability limit of 0.00748 s"),
    (["model.beam_length=all"], "beam lies in a straight hole"),
    (["drive.axial_speed=10 m/h", "drive.rotation_speed=0"], "cannot cut"),
    (["bit.force_limit=100 kN"], "bit.law is not paper"),
    (["string.damping_ratio=5%"], "the string is a rod"),
    (["drive.schedule=back.csv"], "back.csv:4: the time goes backward"),
    (["drive.schedule=feed.csv"], "drills by a force or a weight"),
])
def test_an_impossible_well_is_refused(drillmc, sets, message):
    (drillmc.folder / "back.csv").write_text("time (s),rpm (rpm)\n0,0\n5,60\n4,60\n")
    (drillmc.folder / "feed.csv").write_text("time,rotation_speed,axial_speed\n0,1,-0.1\n")
    assert message in drillmc("solve", REFERENCE, sets=sets, status=2).stderr


def snaking(drillmc):
    """The settings of a hole that bends to and fro every 10 m."""
    rows = "".join(f"{10 * i},{60 + i % 2},0\n" for i in range(101))
    (drillmc.folder / "s.csv").write_text(f"md (m),inc (deg),azi (deg)\n{rows}")
    return ["well.survey=s.csv", "wall.friction=0.3"]


def test_drag_follows_every_arc_of_a_tortuous_hole(drillmc, straight):
    drillmc("drag", straight, "-n", 0, sets=snaking(drillmc))
    tension, step = 0, 0.1
    for depth in np.arange(1000 - step / 2, 0, -step):
        sign = 1 if depth % 20 < 10 else -1
        slope = np.radians(61 - abs(depth % 20 - 10) / 10)
        side = abs(tension * sign * np.radians(0.1) - WEIGHT * np.sin(slope))
        tension += step * (WEIGHT * np.cos(slope) + 0.3 * side)
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file["drag/pull/hook_load"][-1] == approx(tension, rel=1e-3)


def test_the_margin_to_buckling_in_a_tortuous_hole_does_not_depend_on_the_cell(drillmc, straight):
    sets = [*snaking(drillmc), "drive.weight_on_bit=100 kN", "time.disturbance=0",
            "time.duration=1 s"]
    for cell in (50, 10):
        drillmc("solve", straight, "--force", sets=[*sets, f"model.cell={cell}"])
        with h5py.File(drillmc.folder / "a.h5") as file:
            assert file["nominal/buckling_margin"][()] == approx(
                file["static/buckling_margin"][()].min(), rel=0.01)


def test_drag_s_bands_are_at_the_depths_of_their_axis(drillmc, straight):
    drillmc("drag", straight, "-n", 8, sets=["well.inclination=0", "drag.points=4",
                                             "random.string.length=uniform 900 .. 1100 m"])
    with h5py.File(drillmc.folder / "a.h5") as file:
        lower, upper = (file[f"drag/pull/hook_load_{end}"][()] for end in ("lower", "upper"))
    assert [*lower[:3], *upper[:3]] == approx([250 * WEIGHT, 500 * WEIGHT, 750 * WEIGHT] * 2)
    assert 900 * WEIGHT < lower[3] < upper[3] < 1100 * WEIGHT


def test_a_draw_beyond_the_survey_is_warned_of(drillmc):
    done = drillmc("check", REFERENCE, sets=[
        "well.bit_depth=6000 m", "random.well.bit_depth=uniform 5000 .. 9000 m"])
    assert "ends at 6000 m, but a draw may take the bit to 9000 m" in done.stderr


def test_a_schedule_s_feed_may_be_named_as_a_rig_does(drillmc, straight):
    (drillmc.folder / "s.csv").write_text("Time (s),Top Drive RPM,Axial Velocity (m/h)\n0,60,10\n")
    assert quantity(drillmc, "steady", "rop", straight, ["drive.schedule=s.csv"]) == approx(10)


@pytest.mark.parametrize("schedule, setting, warning", [
    ("time,rpm,hoist (m/s)\n0,60,0.1", "drive.axial_speed=0", "is named axial_speed"),
    ("time,rpm\n36000,0\n36005,60", "drive.axial_speed=0", "its first row is at 36000 s"),
    ("time,rpm\n0,0\n5,-60", "drive.axial_speed=0", "it ends turning backward"),
    ("time,rpm\n0,60", "drive.axial_force=-900 kN", "more than the 774 kN that hold"),
    ("time,rpm\n0,60", "drive.weight_on_bit=800 kN", "the rig must push with 25.7 kN"),
])
def test_a_drive_that_does_not_do_what_it_seems_to_is_warned_of(drillmc, schedule, setting,
                                                                warning):
    (drillmc.folder / "s.csv").write_text(schedule + "\n")
    assert warning in drillmc("check", REFERENCE, sets=["drive.schedule=s.csv", setting]).stderr


def test_a_dogleg_shorter_than_a_cell_keeps_its_bending_stress(drillmc, straight):
    (drillmc.folder / "s.csv").write_text("md (m),inc (deg),azi (deg)\n0,0,0\n10,0,0\n15,1,0\n"
                                          "1000,1,0\n")
    drillmc("solve", straight, sets=["well.survey=s.csv", "bit.law=none", "drive.axial_speed=0",
                                     "string.youngs_modulus=200 GPa", "wall.friction=0",
                                     "time.disturbance=0", "model.cell=25 m"])
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file["nominal/max_stress"][()] == approx(
            1000 * WEIGHT / AREA + 200e9 * 0.08 * np.radians(1) / 5, rel=0.01)


def test_drag_finds_the_worst_buckling_on_the_way_down(drillmc):
    case, sets = drillmc.root / "input/horizontal.ini", ["wall.friction=0.3", "drag.points=20"]
    said = drillmc("drag", case, "-n", 0, "--format", "csv", sets=sets).stderr
    excess, depth = re.search(r"is -([\d.]+) kN.* with the bit at (\d+) m", said).groups()
    margins = [float(table(drillmc, "loads", "drag", case, "-n", 0, "--force",
                           sets=[*sets, f"well.bit_depth={at} m"])["run"]["buckling_margin"])
               for at in (depth, 6096)]
    assert -float(excess) == approx(margins[0], rel=0.01) and margins[0] < margins[1]
