"""What a user gets who leaves the numerical keys alone: the right answer, or a warning."""

import json
import signal

import h5py
import numpy as np
import pytest
from pytest import approx

FOOT, INCH, KLBF = 0.3048, 0.0254, 4448.2216
AREA = np.pi / 4 * (5**2 - 4.276**2) * INCH**2
BENDING = 207e9 * np.pi / 64 * (5**4 - 4.276**4) * INCH**4
STEEL = ["string.density=7850", "string.youngs_modulus=207 GPa", "well.diameter=8.5 in"]
PIPE = [*STEEL, "string.outer_diameter=5 in", "string.inner_diameter=4.276 in"]
VERTICAL = [*PIPE, "string.length=30 m", "well.inclination=0 deg", "bit.force_limit=400 kN",
            "bit.force_rate=60 s/m", "model.elements=60"]
EULER = 20.19 * BENDING / 30**2
# 10 m of collar under 2000 m of pipe, whose torsional period is 1.6 s.
UNDER_PIPE = ["string.length=10 m", "model.elements=20", "model.flexural_modes=2",
              "model.axial_modes=2", "model.torsional_modes=2", "model.static_correction=no",
              "wall.linear_stiffness=1e7", "wall.cubic_stiffness=0", "wall.slip_speed=2 mm/s",
              "bit.force_limit=200 kN", "bit.force_rate=60 s/m", "drive.weight_on_bit=100 kN",
              "drive.pipe_length=2000 m", "drive.pipe_outer_diameter=5 in",
              "drive.pipe_inner_diameter=4.276 in", "time.output_step=50 ms"]
# A stabilized assembly, from the top: feet, the two diameters in inches, Mpsi and lb/in3. Its
# stabilizers are the two short parts.
ASSEMBLY = [(30, 6.5, 3.25, 28.5, 0.286), (5.5, 6.5, 3, 28.5, 0.286), (30, 6.5, 3.25, 28.5, 0.286),
            (2.96, 6.75, 2.875, 28.5, 0.286), (0.08, 6.75, 2.875, 28.5, 0.286),
            (2.96, 6.75, 2.875, 28.5, 0.286), (3, 6.5, 3.25, 30, 0.286),
            (20, 6.5, 5.5, 30, 0.65427), (6, 6.5, 4, 30, 0.286), (1.96, 6.5, 3, 30, 0.286),
            (0.08, 6.5, 3, 30, 0.286), (1.96, 6.5, 3, 30, 0.286), (0.75, 7.875, 1.25, 30, 0.286)]


def assembly():
    sets = ["well.diameter=8.5 in", "mud.density=10 ppg"]
    for i, (length, outer, inner, modulus, density) in enumerate(ASSEMBLY):
        keys = [f"length={length} ft", f"outer_diameter={outer} in", f"inner_diameter={inner} in",
                f"youngs_modulus={modulus} Mpsi", f"density={density} lb/in3"]
        sets += [f"part.p{i}.{key}" for key in keys + ["blade_diameter=8.25 in"] * (length < 0.1)]
    return sets


@pytest.fixture
def bare(drillmc):
    (drillmc.folder / "bare.ini").write_text("[study]\nseed = 1\n")
    return "bare.ini"


@pytest.fixture
def compute(drillmc, bare):
    """Runs a command on keys alone, or over a shipped case, for its results file."""
    def run(command, sets, *options, case=None):
        name = f"{len(list(drillmc.folder.glob('*.h5')))}.h5"
        drillmc(command, drillmc.root / "input" / case if case else bare, "-o", name,
                *options, sets=sets)
        return h5py.File(drillmc.folder / name)

    return run


def counts(file):
    return np.bincount(file["modes/family"][:])


def first_lateral(file):
    return file["modes/frequency"][:][file["modes/family"][:] >= 2].min()


@pytest.mark.parametrize("formulation, factor", [("objective", 1), ("published", 6 / 7)])
def test_only_the_paper_softens_torsion(compute, formulation, factor):
    file = compute("modes", [*PIPE, "string.length=1000 m", "model.flexural_modes=2",
                             f"model.formulation={formulation}"])
    elastic = file["modes/frequency"][counts(file)[0] + 1]
    assert elastic == approx(np.sqrt(factor * 207e9 / 2.6 / 7850) / 2000, rel=1e-4)


def test_a_turning_string_passes_its_weight_on_and_rubs_at_its_own_radius(compute):
    nominal = compute("solve", [
        *PIPE, "string.length=500 ft", "string.damping=0", "string.damping_ratio=5%",
        "mud.density=12 ppg", "wall.linear_stiffness=1e8", "wall.slip_speed=1 mm/s",
        "bit.force_limit=100 klbf", "bit.force_rate=60 s/m", "bit.friction=0",
        "drive.weight_on_bit=5 klbf", "drive.rotation_speed=120 rpm", "model.elements=100",
        "model.flexural_cutoff=5 Hz", "model.rod_cutoff=1.5", "time.duration=3"])["nominal"]
    weight, gap = (7850 - 1437.9) * AREA * 9.81, 1.75 * INCH
    on_the_ends = (2 / 3 * 72**0.25 + 24**0.25 / 2) * (BENDING * gap / weight)**0.25
    on_the_wall = weight * (500 * FOOT - on_the_ends)
    assert nominal["mean_drive_torque"][()] == approx(
        np.sin(np.arctan(0.25)) * on_the_wall * 2.5 * INCH, rel=0.03)
    assert nominal["mean_bit_force"][()] == approx(5 * KLBF, rel=0.01)


def test_an_assembly_sags_as_in_another_program(compute):
    """J. K. Wilson's MADSim has 0.52 in. The stress is that of 64 plain modes."""
    file = compute("static", assembly())
    x = file["static/x"][:]
    assert -np.interp(x[-1] - 47.75 * FOOT, x, file["static/w"][:]) == approx(0.52 * INCH, rel=0.03)
    plain = compute("static", [*assembly(), "model.flexural_modes=64", "model.axial_modes=30",
                               "model.static_correction=no"])
    assert file["static/max_stress"][()] == approx(plain["static/max_stress"][()], rel=0.01)
    assert file.attrs["warnings"] == ""


@pytest.mark.parametrize("sets, missed", [
    (["model.flexural_modes=4"], "the sag by"),
    (["model.flexural_modes=8", "model.static_correction=no"], "the static stress by"),
    (["model.torsional_modes=3"], "torsional frequency by")])
def test_a_fixed_basis_that_falls_short_is_named(compute, sets, missed):
    warnings = compute("static", assembly() + sets).attrs["warnings"]
    assert "falls short of model.tolerance" in warnings and missed in warnings


@pytest.mark.parametrize("tolerance", [0.03, 0.005])
def test_the_basis_meets_the_tolerance(compute, tolerance):
    """The clamp of a long tube that lies on the wall bears a moment of weight x length^2 / 6."""
    file = compute("static", [*PIPE, "string.length=60 m", f"model.tolerance={tolerance}"])
    weight = 7850 * AREA * 9.81
    moment = weight * np.sqrt(72 * BENDING * 1.75 * INCH / weight) / 6
    assert file["static/max_stress"][()] == approx(moment * 207e9 * 2.5 * INCH / BENDING,
                                                   rel=tolerance)
    assert file["modes/first_torsional_frequency"][()] == approx(
        np.sqrt(207e9 / 2.6 / 7850) / 240, rel=tolerance)


def test_the_basis_follows_the_rotation_speed(compute):
    file = compute("modes", [*VERTICAL[:-1], "string.length=200 m", "drive.rotation_speed=300 rpm"])
    assert file["modes/frequency"][-1] > 2 * 5


def test_twice_the_basis_leaves_the_stress_at_the_tool_joints(compute):
    file = compute("static", [], case="inclined.ini")["beam"]
    doubled = [f"model.{family}_modes={2 * count}"
               for family, count in zip(["axial", "torsional", "flexural"], counts(file))]
    finer = compute("static", doubled, case="inclined.ini")["beam"]
    assert file["static/max_stress"][()] == approx(finer["static/max_stress"][()], rel=0.03)


@pytest.mark.parametrize("elements", [100, 400])
def test_the_default_wall_is_the_same_on_any_mesh(compute, elements):
    """Under great weight the middle of the string sinks in evenly."""
    file = compute("static", [f"model.elements={elements}", "string.length=20 m",
                              "well.gravity=1000 m/s2", "well.diameter=162 mm"])
    middle = slice(2 * elements // 5, 3 * elements // 5)
    depth = -file["static/w"][middle] - file["static/gap"][middle]
    assert depth.mean() == approx(7900 * np.pi / 4 * (0.16**2 - 0.1**2) * 1000 / 5e10, rel=0.05)


def test_a_hanging_string_stretches_as_it_should(compute):
    file = compute("static", [*PIPE, "string.length=3000 m", "well.inclination=0 deg",
                              "model.flexural_modes=2", "model.elements=150"])
    assert file["static/u"][-1] == approx(7850 * 9.81 * 3000**2 / (2 * 207e9), rel=0.01)
    assert file["static/max_stress"][()] == approx(7850 * 9.81 * 3000, rel=0.02)


def test_the_pipe_above_and_a_short_time_are_warned_of(compute):
    warnings = compute("solve", [*UNDER_PIPE, "time.duration=2"]).attrs["warnings"]
    assert "only a spring and a mass" in warnings and "well.survey" in warnings
    assert "too short for the slowest mode" in warnings


def test_a_motion_that_still_dies_away_is_warned_of(compute):
    sets = [*UNDER_PIPE, "drive.rotation_speed=200 rpm", "drive.torsional_damping=60 N.m.s/rad",
            "bit.friction=0.1", "time.duration=8", "time.startup=0"]
    assert "has not settled" in compute("solve", sets).attrs["warnings"]


def test_a_stalled_bit_is_the_worst_and_never_admissible(compute):
    file = compute("map", [*UNDER_PIPE, "time.duration=2", "map.weight_on_bit=100 kN",
                           "map.rotation_speed=10 rpm .. 200 rpm", "map.points=1 2",
                           "map.constraint=none", "map.risk=100%"], "-n", 0)
    assert file["map/stick_slip_index"][0, 0] == 100 > file["map/stick_slip_index"][0, 1]
    assert file["map/admissible"][0].tolist() == [0, 1]
    assert "not admissible, since the bit stalls" in file.attrs["warnings"]


@pytest.mark.parametrize("weight, buckles", [(1e3, False), (0.9 * EULER, False), (100e3, True)])
def test_a_vertical_string_buckles_above_eulers_load_alone(compute, weight, buckles):
    file = compute("solve", [*VERTICAL, f"drive.weight_on_bit={weight} N", "time.duration=2"])
    reach = np.hypot(file["shape/v"][:], file["shape/w"][:]).max() / (1.75 * INCH)
    assert reach > 0.99 if buckles else reach < 0.05
    assert (file["answer/buckling"].attrs["level"] == "bad") == buckles


def test_loaded_modes_soften_toward_eulers_load(compute):
    """The squared frequency falls nearly in proportion to the load."""
    def loaded(share):
        sets = [*VERTICAL, "well.gravity=0", f"drive.weight_on_bit={share * EULER}"]
        return compute("modes", sets, "--loaded")

    unloaded = 3.9266**2 / 30**2 * np.sqrt(BENDING / (7850 * AREA))
    half, beyond = loaded(0.5), loaded(1.05)
    assert 2 * np.pi * first_lateral(half) == approx(unloaded * np.sqrt(0.5), rel=0.02)
    assert half["critical/rotation_speed"][0] == approx(2 * np.pi * first_lateral(half), rel=1e-3)
    assert half["critical/whirl"][:2] == approx([-1, 1], abs=1e-3)
    backward, forward = half["campbell/frequency"][:, :2].T
    assert (np.diff(backward) < 0).all() and (np.diff(forward) > 0).all()
    assert first_lateral(beyond) == 0 and "buckles" in beyond.attrs["warnings"]


def test_a_long_string_on_the_wall_rocks_as_a_pendulum(compute):
    file = compute("modes", ["bit.force_limit=0"], "--loaded")
    assert 2 * np.pi * first_lateral(file) == approx(np.sqrt(9.81 / 0.015), rel=0.02)


@pytest.mark.parametrize("options, sets, message", [
    (["--up-to", "5"], [], "leave out either it or --loaded"),
    ([], ["model.beam_length=none"], "--loaded is for a beam")])
def test_loaded_modes_are_refused(drillmc, bare, options, sets, message):
    assert message in drillmc("modes", bare, "--loaded", *options, sets=sets, status=2).stderr


def test_parts_take_the_strings_eccentricity_or_their_own(compute):
    def sway(*sets):
        halves = [f"part.{name}.{key}" for name in "ab"
                  for key in ("length=15 m", "outer_diameter=5 in", "inner_diameter=4.276 in")]
        return compute("solve", [*STEEL, *halves, "well.inclination=0 deg", "string.imperfection=0",
                                 "bit.force_limit=0", "time.duration=0.3", *sets])["shape/v"][-1]

    whole = sway("string.eccentricity=1 mm")
    upper = sway("part.a.eccentricity=1 mm")
    lower = sway("string.eccentricity=1 mm", "part.a.eccentricity=0 mm")
    assert min(abs(upper).max(), abs(lower).max()) > 1e-4
    assert upper + lower == approx(whole, abs=1e-6)


def test_a_long_beam_is_pointed_to_the_rod_and_its_set_up_stops(drillmc, bare):
    process = drillmc.start("solve", bare, sets=["string.length=3 km", "model.flexural_modes=900"])
    assert "model.beam_length = none" in process.stderr.readline()
    process.send_signal(signal.SIGUSR1)
    drillmc.finish(process, status=75, timeout=60)  # the whole set-up would take minutes


def test_check_prints_the_errors_reached(drillmc, bare):
    tables = json.loads(drillmc("check", bare, "--format", "json").stdout)["tables"]
    errors = {row["quantity"]: row["value"] for row in tables["accuracy"]["rows"]}
    assert errors.pop("tolerance") == approx(3)
    assert len(errors) == 4 and all(0 < error < 3 for error in errors.values())


def test_the_driven_frequencies_are_those_of_a_bar_held_at_one_end(drillmc, datasets):
    (drillmc.folder / "bar.ini").write_text("[string]\nlength = 100 m\n")
    drillmc("modes", "bar.ini")
    file = datasets(drillmc.folder / "bar.h5")
    for family, modulus in (("axial", 203e9), ("torsional", 203e9 / 2.6)):
        exact = np.array([1, 3, 5, 7]) * np.sqrt(modulus / 7900) / 400
        assert file[f"driven_modes/{family}"][:4] == approx(exact, rel=0.03)


@pytest.mark.parametrize("share, grows", [(1, True), (0.5, False)])
def test_a_resonance_that_still_builds_up_is_warned_of(drillmc, bare, share, grows):
    """At the first frequency of a clamped-pinned beam, unbalance makes it grow with the time."""
    critical = 15.418 / 10**2 * np.sqrt(BENDING / (7850 * AREA))
    warnings = drillmc("solve", bare, sets=[
        *PIPE, "string.length=10 m", "well.gravity=0", "bit.law=none", "drive.axial_speed=0",
        f"drive.rotation_speed={share * critical} rad/s", "string.eccentricity=1 mm",
        "time.duration=1 s", "time.startup=0 s"]).stderr
    assert ("the lateral motion has not settled" in warnings) == grows
