"""What `calibrate` takes from a record beside its loads, and what `check` says of the columns."""

import json

import h5py
import numpy as np
import pytest
from pytest import approx

# In a level hole a trip takes friction x weight, and turning takes that times the tube's radius.
WEIGHT, RADIUS, BLOCK = 7900 * np.pi * (0.08**2 - 0.05**2) * 9.81, 0.08, 300e3
LEVEL = """\
[string]
length = 1000 m
damping = 0.3 1/s
[well]
survey = level.csv
[model]
cell = 100 m
[wall]
static_ratio = 1
[bit]
law = none
[drive]
axial_speed = 0
block_weight = 300 kN
[random]
wall.friction = uniform 0.1 .. 0.5
[study]
realizations = 16
[calibrate]
record = rig.csv
particles = 32
model_error = 1%
"""
STILL = ["string.damping=0", "time.disturbance=0"]


@pytest.fixture
def well(drillmc):
    (drillmc.folder / "a.ini").write_text(LEVEL)
    (drillmc.folder / "level.csv").write_text("MD (m),Inc (deg),Azi (deg)\n0,90,0\n2000,90,0\n")
    return lambda text: (drillmc.folder / "rig.csv").write_text(text)


def table(titles, *columns):
    rows = zip(*np.broadcast_arrays(*columns))
    return titles + "\n" + "".join(",".join(f"{x:.7g}" for x in row) + "\n" for row in rows)


@pytest.fixture
def calibrate(drillmc, datasets):
    def run(*sets):
        done = drillmc("calibrate", "a.ini", "--force", sets=[*STILL, *sets])
        data = datasets(drillmc.folder / "a.h5")
        assert "no draw explains" not in done.stderr
        return np.median(data["posterior/wall.friction"]), data, done.stderr
    return run


@pytest.fixture
def check(drillmc):
    def run(*sets):
        done = drillmc("check", "a.ini", "--format", "json", sets=sets)
        tables = json.loads(done.stdout)["tables"]
        return {name: found["rows"] for name, found in tables.items()}, done.stderr
    return run


def test_each_window_is_matched_at_its_own_depth_and_mud_however_late(well, calibrate, drillmc):
    time = np.arange(30000)
    depth, mud = np.where(time < 20000, 600, 1500), 1200
    torque = 0.3 * WEIGHT * (1 - mud / 7900) * RADIUS * depth
    torque[28010] = 0
    well(table("time (s),DMEA (m),BITDEP (m),Mud weight (kg/m3),RPMA,TORQUE_MAX (N.m),TQA (N.m)",
               time, 1600, depth, mud, 90, 2 * torque, torque))
    friction, data, said = calibrate("calibrate.windows=9000 .. 9030 s, 28000 .. 28030 s")
    assert friction == approx(0.3, rel=0.01)
    assert "as on line 28012" in said
    assert data["time"][-1] == approx(90)
    assert data["nominal/bit_angular_velocity"][-1] == approx(90 * np.pi / 30, rel=0.01)
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file["record"].attrs["start"] + data["record/drive_torque/time"][-1] == 9030
        assert "calibrate.record\tBITDEP (m)\tbit_depth\tm\n" in file.attrs["columns"]
        assert "calibrate.record\tTORQUE_MAX (N.m)\t\t\n" in file.attrs["columns"]


def test_a_late_window_follows_the_schedule_from_where_it_starts(well, calibrate):
    time = np.arange(0, 9000, 2)
    rpm = np.interp(time, [0, 8000, 8002, 8040, 8042], [30, 30, 120, 120, 0])
    well(table("time (s),rpm,torque (N.m)", time, rpm, 0.3 * WEIGHT * RADIUS * 1000 * (rpm > 0)))
    friction, data, _ = calibrate("drive.schedule=rig.csv", "time.start=steady",
                                  "calibrate.windows=7900 .. 7990 s")
    assert friction == approx(0.3, rel=0.01)
    assert data["nominal/bit_angular_velocity"] == approx(np.pi, rel=0.01)


def test_the_record_s_weight_on_bit_gives_the_bit_s_torque(well, calibrate, check):
    """The bit's force is force_ratio x energy x radius x depth of cut, and its torque that times
    radius / (2 force_ratio). The wall takes the share of its friction that lies along the hole."""
    force = 60e3 / (1 + 0.3 * WEIGHT * 1000 / (2 * np.pi * RADIUS) / (0.6 * 150e6 * 0.095))
    bit = force * 0.095 / (2 * 0.6)
    well(table("time (s),WOB (kN),torque (N.m)", np.arange(40), 60,
               0.3 * WEIGHT * RADIUS * 1000 + bit))
    drilling = ["bit.law=cutting", "bit.flat_force=0", "drive.weight_on_bit=200 kN"]
    assert calibrate(*drilling)[0] == approx(0.3, rel=0.01)
    columns = check(*drilling, "calibrate.columns=wob: none")[0]["columns"]
    assert {row["title"]: row["read_as"] for row in columns}["WOB (kN)"] == "not used"


def test_weights_may_have_a_column_for_each_operation(well, calibrate):
    depth = np.array([500, 1000, 1800])
    drag = 0.3 * WEIGHT * depth
    well(table("Depth (m),P/U weight (N),Slack-off (N),Rot. wt (N),Off-bottom torque (N.m)",
               depth, 2 * BLOCK + drag, 2 * BLOCK - drag, 2 * BLOCK, drag * RADIUS))
    friction, data, _ = calibrate("drive.block_weight=600 kN")
    assert friction == approx(0.3, rel=0.01) and len(data["calibration/measured"]) == 12


def test_a_trip_with_rotation_is_reaming(well, calibrate):
    """Friction opposes the sliding, of which only a share is then along the hole."""
    share = 0.3 / np.hypot(0.3, 2 * np.pi * RADIUS)
    well("operation,bit depth (m),speed (m/s),rpm,hook load (N)\n" + "".join(
        f"{word},1000,0.3,{rpm},{BLOCK + part * 300 * WEIGHT}\n"
        for word, rpm, part in [("P/U weight", 60, share), ("", 0, 1), ("RIH.", 60, -share)]))
    assert calibrate()[0] == approx(0.3, rel=0.01)


def test_check_shows_the_columns_of_a_long_log_and_what_calibrate_costs(well, check):
    time = np.arange(0, 20000, 2)
    rpm = np.where((time > 9000) & (time < 9500), 60, 40 * (time // 100 % 3))
    well(table("Time s,Average Rotary Speed rpm,Average Surface Torque kN.m,Gamma", time, rpm,
               20 + np.sin(time), 7))
    tables, said = check()
    assert [list(row.values())[1:] for row in tables["columns"][3:]] == [
        ["Time s", "time", "s"], ["Average Rotary Speed rpm", "rotation_speed", "rpm"],
        ["Average Surface Torque kN.m", "drive_torque", "kN.m"], ["Gamma", "not used", ""]]
    assert "only the steadiest stretch is matched, from 9240 to 9480 s" in said
    hours = {row["command"]: row["core_hours"] for row in tables["cost"]}
    assert hours["calibrate"] > hours["run"]


@pytest.mark.parametrize("title, values, message", [
    ("WOB (kN)", 50, "its weight_on_bit of 50 kN is not used, since the case has no bit"),
    ("Bit depth", 700, '"Bit depth" has no unit, and is not used'),
    ("Drehzahl (rpm)", 90, '"Drehzahl (rpm)" is not used; if it is the rotation_speed'),
    ("Hookload max (kN)", 90, '"Hookload max (kN)" is not used; if it is the hook_load'),
    ("HKLD (kN)", -999.25, '"HKLD (kN)" has only gaps or zeros'),
    ("Hole depth (m)", 700, "the bit is taken to be at the bottom"),
    ("rpm", np.linspace(30, 120, 20), "its rotation_speed changes")])
def test_a_column_that_bears_on_the_answer_is_used_or_named(well, check, title, values, message):
    well(table(f"time (s),torque (kN.m),{title}", np.arange(20), 20, values))
    assert message in check()[1]


def test_a_long_record_of_few_samples_is_matched_whole(well, check):
    well(table("time (s),torque (kN.m)", np.arange(30) * 50, 20))
    tables, said = check()
    assert "steadiest" not in said
    assert {row["key"]: row["value"] for row in tables["case"]}["time.duration"] == "1450 s"


def test_a_log_past_the_survey_is_refused(well, drillmc):
    well(table("time (s),torque (kN.m),DBTM (m)", np.arange(20), 20, 2500))
    assert "lies past the survey" in drillmc("check", "a.ini", status=2).stderr
