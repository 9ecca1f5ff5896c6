"""A mud motor under the reference lateral: sliding, rocking and rotating."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

LATERAL = Path(__file__).with_name("lateral.ini")
RPM = np.pi / 30
MOTOR = ["bit.friction=0.6", "motor.speed_ratio=0.29 rev/gal", "mud.flow_rate=500 gpm",
         "motor.rated_torque=2.4 kN.m", "motor.stall_torque=3.6 kN.m"]
SLIDING = [*MOTOR, "drive.rotation_speed=0"]


def steady(drillmc, *sets):
    text = drillmc("static", LATERAL, "--force", "--format", "csv", "--table", "steady",
                   sets=sets).stdout
    return {row[0]: float(row[1]) for row in (line.split(",") for line in text.splitlines()[1:])}


def test_static_meets_a_separate_implementation(drillmc):
    found = steady(drillmc, *SLIDING, "motor.rated_pressure=40 bar")
    assert [found[name] for name in ("rop", "bit_speed", "wind_up", "bit_force")] == approx(
        [6.05, 130.7, 13.8, 50], rel=1e-3)
    assert found["motor_pressure"] == approx(40 * found["bit_torque"] / 2.4)


@pytest.mark.parametrize("model", [[], ["drive.axial_speed=6.05 m/h"],
                                   ["model.beam_length=60 m", "time.duration=60 s"]])
def test_so_does_a_motion(verdict, stored, model):
    found, file = verdict("solve", *SLIDING, *model), stored()
    assert [file[f"nominal/{name}"] for name in ("steady_rop", "mean_bit_speed", "wind_up")] == (
        approx([6.05 / 3600, 130.7 * RPM, 13.8], rel=3e-3))
    assert file["nominal/bit_angular_velocity"][-1] == approx(130.7 * RPM, rel=3e-3)
    assert file["nominal/bit_rotation"][-1] - file["nominal/bit_rotation"][0] == approx(
        130.7 * RPM * file["time"][-1], rel=3e-3)
    assert found["stall"]["level"] == found["toolface"]["level"] == "fine"
    assert "no_progress" not in found and "nominal/motor_pressure" not in file


def test_the_speeds_add_and_drag_has_the_same_slide(drillmc, verdict, stored):
    found = steady(drillmc, *MOTOR)
    motor = 145 * (1 - (found["bit_torque"] / 3.6)**(np.log(0.15) / np.log(2.4 / 3.6)))
    assert found["bit_speed"] == approx(60 + motor)
    verdict("drag", *MOTOR)
    assert stored()["nominal/slide_hook_load"] == approx(103.4e3, abs=200)


@pytest.mark.parametrize("command", ["static", "solve"])
def test_a_stall_and_an_empty_hook_are_findings(verdict, command):
    found = verdict(command, *SLIDING, "drive.weight_on_bit=70 kN", "wall.friction=0.15")
    assert found["stall"]["level"] == found["no_progress"]["level"] == "bad"
    assert verdict(command, *SLIDING, "wall.friction=0.28")["lock_up"]["level"] == "bad"


def test_a_map_admits_no_point_at_which_the_motor_stalls(drillmc, stored):
    drillmc("map", LATERAL, "-n", 0, "-o", "a.h5", sets=[
        *MOTOR, "map.weight_on_bit=50 .. 80 kN", "map.rotation_speed=60 rpm", "map.points=2 1",
        "model.cell=100 m"])
    assert stored()["map/admissible"].ravel().tolist() == [1, 0]


def test_a_motor_off_bottom_is_named_as_unused(verdict):
    found = verdict("static", *MOTOR[1:], "bit.law=none", "drive.axial_speed=0")
    assert "stall" not in found and any("motor.speed_ratio" in text for text in found["warnings"])


def test_the_string_sticks_while_the_motor_keeps_the_bit_turning(verdict, stored):
    found = verdict("solve", *MOTOR, "drive.rotation_speed=20 rpm", "wall.static_ratio=1.5",
                    "motor.rated_torque=10 kN.m", "motor.stall_torque=15 kN.m",
                    "string.damping=0.1")
    file = stored()
    late = file["time"] > file["time"][-1] / 2
    assert np.abs(file["nominal/string_angular_velocity"][late]).min() < 1e-9
    assert file["nominal/bit_angular_velocity"][late].min() > 100 * RPM
    assert found["string_stick_slip"]["level"] == "bad" and found["stick_slip"]["level"] == "fine"


def test_rocking_brings_more_weight_until_it_reaches_the_motor(drillmc, verdict, stored):
    def slide(*sets):
        found = verdict("solve", *sets, case=drillmc.root / "input/motor.ini")
        assert found["warnings"] == []
        return found["toolface"]["level"], stored()

    (drillmc.folder / "far.csv").write_text(
        "time (s),rotation_speed (rpm)\n0,0\n2,30\n38,30\n42,-30\n78,-30\n80,0\n")
    level, plain = slide()
    late = -plain["nominal/bit_force"][plain["time"] > 150]
    assert level == "fine" and late.max() > 1.2 * late.min(), "the weight comes in jerks"
    level, rocked = slide(f"drive.schedule={drillmc.root}/input/motor_rocking.csv",
                          "drive.repeat=yes")
    assert rocked["nominal/mean_hook_load"] == approx(plain["nominal/mean_hook_load"], rel=1e-4)
    assert level == "fine"
    assert rocked["nominal/mean_bit_force"] > 1.25 * plain["nominal/mean_bit_force"]
    np.testing.assert_allclose(
        np.interp([2, 7, 292, 297], rocked["time"], rocked["nominal/drive_angular_velocity"]),
        np.array([10, -10, 10, -10]) * RPM)
    level, far = slide("drive.schedule=far.csv", "drive.repeat=yes", "drive.axial_speed=40 ft/h",
                       "time.start=steady")
    assert level == "bad" and far["nominal/toolface_swing"] == approx(
        np.ptp(far["nominal/toolface"][far["time"] >= 150]), rel=0.01)


@pytest.mark.parametrize("speed", [50, 200])
def test_the_rock_is_harder_by_the_rate_exponent(drillmc, verdict, stored, speed):
    sets = [f"drive.rotation_speed={speed} rpm", "bit.rate_exponent=0.4", "string.damping=0.5"]
    found = steady(drillmc, *sets)
    depth = (1e3 * found["bit_force"] - 40e3) / (0.6 * 200e6 * (speed / 100)**0.4 * 0.10795)
    assert depth > 0 and found["rop"] == approx(
        60 * speed * max(depth, 1e3 * found["bit_force"] / (
            0.6 * 200e6 * (speed / 100)**0.4 * 0.10795 + 80e6)), rel=1e-9)
    verdict("solve", *sets)
    assert 3600 * stored()["nominal/steady_rop"] == approx(found["rop"], rel=0.01)


def test_a_draw_of_the_motor_is_that_motor(drillmc, stored):
    keys = ["motor.speed_ratio", "motor.rated_torque", "motor.droop", "mud.flow_rate"]
    sets = [*SLIDING, "time.duration=30 s", "model.cell=100 m"]
    drillmc("run", LATERAL, "-n", 5, "-o", "a.h5",
            sets=[*sets, *(f"random.{key}=uniform 5%" for key in keys)])
    file = stored()
    drillmc("solve", LATERAL, "-o", "a.h5", "--force",
            sets=[*sets, *(f"{key}={file['parameters/' + key][3]!r}" for key in keys)])
    assert np.ptp(file["samples/mean_bit_speed"]) > 5 * RPM
    assert file["samples/steady_rop"][3] == stored()["nominal/steady_rop"]


def test_calibrate_finds_the_rock_below_a_motor_at_each_flow(drillmc, stored):
    (drillmc.folder / "rig.csv").write_text(
        "WOB (kN),RPM,flow in (gpm),ROP (m/h)\n" + "50,0,500,6.05\n50,0,400,4.84\n" * 2)
    drillmc("calibrate", LATERAL, "-n", 16, "-o", "a.h5", sets=[
        *SLIDING, "bit.specific_energy=140 MPa", "random.bit.specific_energy=lognormal 40%",
        "calibrate.record=rig.csv", "calibrate.model_error=1%", "calibrate.particles=64",
        "time.duration=1 s", "model.cell=300 m"])
    assert np.median(stored()["posterior/bit.specific_energy"]) == approx(200e6, rel=0.01)


def test_many_scattered_points_do_not_draw_a_fit_low(drillmc, stored):
    scatter = np.tile([0.92, 1.08], 30)
    (drillmc.folder / "rig.csv").write_text(
        "WOB (kN),RPM,ROP (m/h)\n" + "".join(f"50,0,{6.05 * share}\n" for share in scatter))
    drillmc("calibrate", LATERAL, "-n", 16, "-o", "a.h5", sets=[
        *SLIDING, "well.bit_depth=2700", "random.bit.specific_energy=lognormal 40%",
        "calibrate.record=rig.csv", "calibrate.particles=128", "time.duration=1 s",
        "model.cell=300 m"])
    assert 3600 * stored()["calibration/median"][0] == approx(6.05, rel=0.05)


@pytest.mark.parametrize("sets, message", [
    (["motor.speed_ratio=0.29 rev/gal"], "needs mud.flow_rate and motor.rated_torque"),
    (["motor.rated_torque=2 kN.m"], "give motor.speed_ratio"),
    ([*MOTOR, "motor.stall_torque=2 kN.m"], "motor.stall_torque"),
    ([*MOTOR, "motor.droop=80%"], "more than a straight line"),
    ([*MOTOR[1:], "bit.law=paper"], "cannot have a motor")])
def test_a_motor_that_cannot_be_is_refused(drillmc, sets, message):
    assert message in drillmc("check", LATERAL, sets=sets, status=2).stderr


def test_a_part_that_is_a_motor_in_name_alone_draws_a_warning(verdict):
    assert "give motor.speed_ratio" in verdict("check", "part.collars.kind=motor")["warnings"][0]
    assert verdict("check", "part.collars.kind=motor", *MOTOR)["warnings"] == []
