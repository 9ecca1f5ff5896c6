"""A rod that ends in a beam, against the rod alone, the beam alone and closed forms."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

WELL = Path(__file__).parents[1] / "rod/reference.ini"
INCLINED = Path(__file__).parents[3] / "input/inclined.ini"
BEAM = "model.beam_length=60 m"
BENDING = 203e9 * np.pi / 4 * (0.08**4 - 0.05**4)  # of the default tube
WEIGHT = 7900 * np.pi * (0.08**2 - 0.05**2) * 9.81


@pytest.fixture
def compute(drillmc):
    """Runs a command on a case, or with None on keys alone, for its results file."""
    (drillmc.folder / "bare.ini").write_text("[study]\nseed = 1\n")

    def run(command, case, *sets, options=(), **keywords):
        name = f"{len(list(drillmc.folder.glob('*.h5')))}.h5"
        drillmc(command, case or "bare.ini", "-o", name, *options, sets=sets, **keywords)
        return h5py.File(drillmc.folder / name)

    return run


def survey(drillmc, *rows):
    (drillmc.folder / "path.csv").write_text("\n".join(["md (m),inc (deg),azi (deg)", *rows]))
    return "well.survey=path.csv"


@pytest.mark.parametrize("rpm", [40, 160])
def test_the_reference_well_drills_as_the_rod_alone_does(compute, rpm):
    sets = [f"drive.rotation_speed={rpm} rpm", "time.duration=120"]
    rod, joined = (compute("solve", WELL, *sets, *more)["nominal"] for more in ([], [BEAM]))
    for name in ("mean_drive_torque", "mean_hook_load", "steady_rop", "peak_bit_speed",
                 "peak_drive_torque", "max_stress", "buckling_margin", "efficiency"):
        assert joined[name][()] == approx(rod[name][()], rel=0.02), name
    assert joined["mean_drive_torque"][()] == approx(rod["mean_drive_torque"][()], rel=0.005)
    assert joined["stick_slip_index"][()] == approx(rod["stick_slip_index"][()], 0.02, 0.001)
    assert joined["hook_load"][-1] == approx(rod["hook_load"][-1], rel=0.01)
    assert joined["shock_rate"][()] == 0


def test_the_stress_near_the_bit_does_not_depend_on_the_beams_length(compute):
    def peak(length):
        sets = [f"model.beam_length={length} m", "time.duration=6", "time.disturbance=0"]
        bending = compute("solve", WELL, *sets)["beam/bending"]
        return bending["peak_stress"][:][bending["x"][:] > 5970].max()

    assert peak(120) == approx(peak(60), rel=0.03)


def test_the_clamp_at_the_joint_leaves_no_stress(compute):
    """At the pinned bit, a tube that lies on the wall has a moment of weight x length^2 / 8."""
    file = compute("static", None, "string.length=1000 m", BEAM, "bit.law=none",
                   "drive.axial_speed=0")
    moment = WEIGHT * np.sqrt(24 * BENDING * 0.015 / WEIGHT) / 8  # the clamp's is 2.3 times that
    assert file["beam/bending/moment"][:].max() == approx(moment, rel=0.03)


@pytest.mark.parametrize("rows, left, up", [
    (["0,60,0", "700,60,0", "1000,90,0"], 0, 1),
    (["0,90,0", "700,90,0", "1000,90,30"], -1, 0),
    (["0,90,30", "700,90,30", "1000,90,0"], 1, 0)])
def test_compression_presses_the_string_to_the_outside_of_a_curve(drillmc, compute, rows, left, up):
    file = compute("static", None, survey(drillmc, *rows), "string.length=1000 m",
                   "model.beam_length=120 m", "well.gravity=0", "well.diameter=162 mm",
                   "drive.axial_force=100 kN", "string.damping=0", "wall.friction=0")["beam"]
    x, force, curvature = file["static/x"][:], file["static/wall_force"][:], np.pi / 6 / 300
    middle = (x > 920) & (x < 960)
    assert force[middle].mean() / (x[1] - x[0]) == approx(100e3 * curvature, rel=0.05)
    assert [file[f"static/{name}"][middle].mean() for name in "vw"] == approx(
        [-1e-3 * left, -1e-3 * up], abs=2e-5)
    assert np.interp(940, file["bending/x"], file["bending/moment"]) == approx(
        BENDING * curvature, rel=0.01)


def test_a_surveyed_straight_hole_is_the_straight_hole(drillmc, compute):
    sets = ["string.length=500 m", BEAM, "drive.weight_on_bit=50 kN"]
    straight, surveyed = (
        compute("modes", None, *sets, hole, options=["--loaded"])["critical/rotation_speed"][:8]
        for hole in ("well.inclination=50 deg", survey(drillmc, "0,50,200", "500,50,200")))
    assert surveyed == approx(straight, rel=1e-4)
    assert straight[0] == approx(np.sqrt(9.81 * np.sin(np.radians(50)) / 0.015), rel=0.03)


def test_a_plumb_well_has_no_sag_to_miss(compute):
    file = compute("static", WELL, BEAM, "well.bit_depth=2500 m", "drive.weight_on_bit=20 kN",
                   "hole.casing.bottom=2000 m")
    assert file.attrs["warnings"] == "" and abs(file["beam/static/v"][:]).max() < 1e-9


def test_the_beam_sticks_without_creep_under_its_static_friction(drillmc, compute):
    (drillmc.folder / "ramp.csv").write_text("time (s),rotation_speed (rad/s)\n0,0\n1,0.2\n")
    sets = ["string.length=400 m", "model.beam_length=300 m", "wall.static_ratio=1.4",
            "wall.fade_speed=10 m/s", "bit.law=none", "drive.axial_speed=0", "well.diameter=161 mm",
            "model.flexural_modes=8", "model.elements=100", "drive.schedule=ramp.csv",
            "time.duration=10"]
    holds = 1.4 * 0.25 * WEIGHT * 400 * 0.08
    weak, strong = (compute("solve", None, *sets, f"drive.torque_limit={share * holds}")
                    ["nominal/bit_rotation"][:] for share in (0.85, 1.1))
    assert abs(weak[-1] - weak[-len(weak) // 4]) < 1e-4 and strong[-1] > 0.3


def test_a_realization_depends_on_neither_its_neighbours_nor_the_ranks(compute):
    sets = ["time.duration=1.5", "drive.rotation_speed=220 rpm", "string.eccentricity=0.3 in",
            "random.string.damping_time=uniform 1 .. 3 ms", "random.mud.density=normal 5%",
            "random.drive.inertia=normal 10%", "study.sampling=random"]
    few = compute("run", INCLINED, *sets, options=["-n", 1])["samples"]
    many = compute("run", INCLINED, *sets, options=["-n", 6], ranks=2)["samples"]
    assert few["shock_rate"][0] > 0
    for name in ("shock_rate", "max_bending_stress", "peak_lateral_acceleration", "steady_rop"):
        assert few[name][0] == many[name][0], name


def test_the_inclined_well_has_a_window_between_stick_slip_and_rattle(compute):
    file = compute("map", INCLINED, "map.weight_on_bit=15 klbf", "map.points=1 3",
                   "map.rotation_speed=60 rpm .. 240 rpm", options=["-n", 0])
    assert file["map/admissible"][0].tolist() == [0, 1, 0]
    assert file["map/stick_slip_index"][0, 0] > 1
    assert file["map/shock_rate"][0, 2] > 5
    assert file["answer/lateral"].attrs["level"] == "fine"  # at the best point


def test_whirl_is_never_green_and_a_run_too_short_for_it_says_so(compute):
    sets = ["drive.rotation_speed=240 rpm", "drive.weight_on_bit=10 klbf"]
    whole, short = (compute("solve", INCLINED, *sets, *more) for more in ([], ["time.duration=20"]))
    assert whole["nominal/shock_rate"][()] > 5 and whole["answer"].attrs["level"] == "bad"
    assert "Severe lateral vibration is expected." in whole["answer"].attrs["headline"]
    assert "may take a minute to start whirling" in short.attrs["warnings"]
    assert "may take a minute" not in whole.attrs["warnings"]


def test_the_error_budget_doubles_the_beam(compute):
    file = compute("converge", WELL, BEAM, "time.duration=1", "random.wall.friction=beta 5%",
                   options=["--model", "-n", 2])
    assert file["budget/refinement"].asstr()[:].tolist() == ["step", "modes", "beam_length"]
    torque = file["budget/mean_drive_torque"]
    assert (0 < abs(torque["effect"][:])).all()
    assert (abs(torque["effect"][:]) < 0.01 * torque["mean"][()]).all()


@pytest.mark.parametrize("sets, message", [
    (["model.beam_length=6000 m"], "must leave 10 m of rod"),
    ([BEAM, "well.bit_depth=2730 m"], "30 m above the bit, but the beam needs one diameter"),
    ([BEAM, "output.sensor=50 m"], "this is a measured depth"),
    ([BEAM, "model.formulation=published"], "below a rod use objective"),
    ([BEAM, "wall.friction_model=separate"], "below a rod use vector"),
    ([BEAM, "part.collars.blade_diameter=215.9 mm"], "to leave a clearance"),
    ([BEAM, "drive.pipe_length=100 m"], "a rod at the top"),
    ([BEAM, "random.part.collars.length=normal 1%"], "mesh or modal basis"),
    (["model.beam_length=all"], "give it the length that is to move sideways")])
def test_what_the_beam_cannot_be_is_refused(drillmc, sets, message):
    assert message in drillmc("check", WELL, sets=sets, status=2).stderr


def test_a_sharp_curve_and_a_short_beam_are_warned_of(drillmc, compute):
    sets = ["string.length=500 m", "model.beam_length=20 m", "bit.law=none", "drive.axial_speed=0"]
    warnings = compute("modes", None, *sets, survey(drillmc, "0,60,0", "470,60,0", "500,85,0"))
    assert "the dogleg is 25 deg in 30 m" in warnings.attrs["warnings"]
    assert "the beam is too short" in warnings.attrs["warnings"]
