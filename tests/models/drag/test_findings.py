"""A finding is the worst over every draw, operation, depth and instant."""

import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

HERE = Path(__file__).resolve().parent
LATERAL = HERE / "lateral.ini"
OFF_BOTTOM = ["bit.law=none", "drive.axial_speed=0"]
HUMP = [f"well.survey={HERE}/hump.csv", "well.bit_depth=4500", "hole.casing.bottom=500",
        "wall.friction=0.35"]


def schedule(drillmc, text):
    (drillmc.folder / "plan.csv").write_text(f"time (s),rotation_speed (rpm)\n{text}\n")
    return "drive.schedule=plan.csv"


@pytest.mark.parametrize("points", [1, 50, 400])
def test_a_string_that_stops_on_the_way_down_is_locked_though_it_would_run_at_the_bottom(
        verdict, stored, points):
    fine = verdict("drag", *HUMP, "drag.points=2000") and stored()
    crossing = fine["drag/depth"][np.argmax(~(fine["drag/run/hook_load"] >= 0))]
    found = verdict("drag", *HUMP, f"drag.points={points}")["lock_up"]
    assert stored()["nominal/run_hook_load"] > 0 and 1080 < crossing < 1170
    assert found["level"] == "bad" and stored()["nominal/reach"] == approx(crossing, abs=3)
    assert f"only to {stored()['nominal/reach']:.0f} m" in found["text"]


def test_drag_finds_the_buckling_of_its_draws(verdict, stored):
    """The string buckles from a friction of 0.07 on, which the case's own value is under."""
    sets = ["wall.friction=0.065", "hole.casing.friction=0.08"]
    assert verdict("drag", *sets)["buckling"]["level"] == "fine"
    found = verdict("drag", *sets, "random.wall.friction=beta 40%", words=["-n", 64])
    friction = stored()["parameters/wall.friction"]
    chance = found["buckling"]["probability"]
    assert np.mean(friction > 0.075) <= chance <= np.mean(friction > 0.065)
    assert found["buckling"]["level"] == "bad" and found["warnings"] == []
    assert (f"in realization {friction.argmax()}, in pipe at 2400 m, when running in with the bit "
            "at 6000 m") in found["buckling"]["text"]


@pytest.mark.parametrize("command", ["solve", "static", "check"])
@pytest.mark.parametrize("setting", ["drive.rotation_speed=0", "drive.weight_on_bit=0",
                                     "drive.axial_speed=0"])
def test_a_bit_that_drills_nothing_is_found(verdict, command, setting):
    assert verdict(command, setting, "model.cell=100 m")["no_progress"]["level"] == "bad"


def test_drilling_and_being_off_bottom_are_not(verdict):
    assert "no_progress" not in {**verdict("static"), **verdict("static", *OFF_BOTTOM)}


@pytest.mark.parametrize("duration", ["auto", "400 s"])
def test_buckling_is_judged_at_the_worst_instant(verdict, stored, duration):
    """With the longer duration the heave is over before the steady time."""
    found = verdict("solve", *OFF_BOTTOM, f"drive.schedule={HERE}/heave.csv",
                    f"time.duration={duration}", "output.shape_step=0.1 s")["buckling"]
    file = stored()
    upright = file["shape/x"] <= 2400
    compression = -file["shape/tension"][:, upright].min()
    assert found["level"] == "bad" and compression > 200e3
    assert file["nominal/buckling_margin"] == approx(8.5e3 - compression, rel=0.05)
    when = file["shape/time"][file["shape/tension"][:, upright].min(1).argmin()]
    assert float(re.search(r"([\d.]+) s after", found["text"])[1]) == approx(when, abs=0.3)


@pytest.mark.parametrize("plan", [
    (HERE / "speed_up.csv").read_text().partition("\n")[2],
    "0,0\n10,160\n120,160\n150,40\n200,40", "0,0\n10,40\n120,40\n121,160\n200,160",
    "0,0\n10,100\n140,100\n160,0\n200,0"], ids=["faster", "slower", "at once", "stopping"])
def test_a_change_of_the_set_speed_is_no_stick_slip(drillmc, verdict, plan):
    found = verdict("solve", schedule(drillmc, plan), "string.damping=0.5")
    assert found["stick_slip"]["level"] == "fine"


@pytest.mark.parametrize("plan", ["0,0\n5,40\n200,40", "0,0\n5,40\n150,40\n160,200\n200,200",
                                  "0,0\n5,-40\n200,-40"], ids=["even", "ended", "backward"])
def test_stick_slip_under_a_schedule_is_still_found(drillmc, verdict, plan):
    found = verdict("solve", schedule(drillmc, plan), "wall.static_ratio=1.5", "string.damping=0.1",
                    *OFF_BOTTOM)
    assert found["stick_slip"]["level"] == "bad"


@pytest.mark.parametrize("command", ["drag", "static", "solve"])
def test_a_bit_that_is_wider_than_the_casing_is_found(verdict, command):
    sets = ["well.diameter=9.5 in", "model.cell=100 m"]
    found = verdict(command, *sets)["bit_size"]
    assert found["level"] == "bad" and f"{(8.835 - 9.5) * 25.4:.4g} mm" in found["text"]
    assert "bit_size" not in verdict(command, *sets, "limits.bit_clearance=-1 in")


def test_each_limit_is_a_key(verdict):
    strict = verdict("solve", "limits.stick_slip_index=0", "limits.buckling_margin=30 kN",
                     "limits.stress_ratio=20%", "limits.rop=5 m/h", "model.cell=100 m")
    assert {strict[name]["level"] for name in ("stick_slip", "buckling", "stress",
                                               "no_progress")} == {"bad"}
    assert verdict("drag", *HUMP, "limits.shortfall=4000 m")["lock_up"]["level"] == "fine"


def test_scripts_that_ask_for_one_table_are_still_alerted(drillmc):
    done = drillmc("drag", LATERAL, "--format", "csv", "--table", "loads", sets=HUMP)
    assert "alert: Lock-up while running in is expected" in done.stderr


def test_a_message_has_one_system_of_units(drillmc):
    sets = ["well.bit_depth=19800 ft", "model.cell=900 ft",
            "random.well.diameter=uniform 6 .. 9 in"]
    for system, other in (("field", r"\d (m|mm|kN)\b"), ("metric", r"\d (ft|in|klbf)\b")):
        said = drillmc("check", LATERAL, "--units", system, sets=sets).stderr
        messages = [line.split(": ", 4)[-1] for line in said.splitlines()]
        assert len(messages) >= 3 and not re.search(f"{other}|[\x02?]", "\n".join(messages))


RANDOM = "random.wall.friction=beta 15%"


def test_risk_of_a_steady_load_agrees_with_plain_sampling(drillmc, stored):
    sets = [RANDOM, "risk.event=pull_hook_load > 1200 kN", "output.histories=no", "drag.points=1"]
    drillmc("drag", LATERAL, "-n", 8000, "-o", "a.h5", sets=sets)
    plain = stored()
    assert plain["risk/probability"] == np.mean(plain["samples/pull_hook_load"] > 1200e3) > 0
    drillmc("risk", LATERAL, "-o", "a.h5", "--force", sets=sets)
    assert plain["risk/lower"] < stored()["risk/probability"] < plain["risk/upper"]


def test_every_study_has_the_steady_loads_of_drag(drillmc, stored):
    sets = [RANDOM, "model.cell=200 m", "time.duration=2 s"]
    drillmc("drag", LATERAL, "-n", 8, "-o", "a.h5", sets=sets)
    loads = stored()["samples/pull_hook_load"]
    drillmc("run", LATERAL, "-n", 8, "-o", "a.h5", "--force", sets=sets)
    assert np.array_equal(stored()["samples/pull_hook_load"], loads)
    drillmc("map", LATERAL, "-n", 8, "-o", "a.h5", "--force", sets=[
        *sets, "map.points=2 2", f"map.constraint=pull_hook_load <= {np.median(loads)} N"])
    assert (stored()["map/failure_probability"] == 0.5).all()
    drillmc("sensitivity", LATERAL, "-n", 128, "-o", "a.h5", "--force",
            sets=[RANDOM, "random.bit.specific_energy=lognormal 20%", "study.of=drag"])
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file["sensitivity/pull_hook_load/total"][()] == approx([0, 1], abs=0.2)


@pytest.mark.parametrize("law", ["part.collars.length=uniform 30%", "mud.density=uniform 10%",
                                 "hole.casing.bottom=uniform 5%", "part.pipe.weight=uniform 5%"])
def test_a_draw_of_the_well_itself_has_the_loads_of_that_well(drillmc, stored, law):
    drillmc("drag", LATERAL, "-n", 5, "-o", "a.h5", sets=[f"random.{law}", "well.bit_depth=5000"])
    file, key = stored(), law.partition("=")[0]
    drillmc("drag", LATERAL, "-o", "a.h5", "--force",
            sets=[f"{key}={file[f'parameters/{key}'][3]!r}", "well.bit_depth=5000"])
    for name in ("pull_hook_load", "rotate_torque", "drag_buckling_margin"):
        assert file[f"samples/{name}"][3] == stored()[f"nominal/{name}"]
