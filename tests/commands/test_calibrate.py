"""`calibrate` on records whose truth is known, in the forms that rigs export, and its design."""

import datetime
import json
import signal
import time

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy import stats

WEIGHT = 7900 * np.pi * (0.08**2 - 0.05**2) * 9.81  # of the default tube, N/m
LEVEL = """\
[string]
length = 1000 m
damping = 0.3 1/s
[model]
beam_length = none
cell = 100 m
[wall]
static_ratio = 1.5
[bit]
law = none
[drive]
axial_speed = 0
block_weight = 300 kN
[time]
duration = 20 s
[study]
realizations = 64
[calibrate]
record = rig.csv
particles = 64
"""
STEADY = ["time.duration=0.1 s", "calibrate.model_error=0", "calibrate.noise=2%",
          "string.damping=0", "wall.static_ratio=1"]
GENERIC = {"DRILLMC_KERNEL": "generic"}
FRICTION = "random.wall.friction=uniform 0.1 .. 0.4"
TURNING = [FRICTION, "drive.schedule=rig.csv", "calibrate.windows=6 .. 20 s"]


@pytest.fixture
def well(drillmc):
    """A level hole, in which a trip takes friction x weight. `well(TEXT)` writes its record."""
    (drillmc.folder / "a.ini").write_text(LEVEL)
    return lambda text: (drillmc.folder / "rig.csv").write_text(text, encoding="utf-8")


def trips(*loads):
    return "operation,bit depth (m),hook load (N)\n" + "".join(
        f"{operation},{depth},{load}\n" for operation, depth, load in loads)


def test_a_linear_gaussian_case_gives_its_closed_form(drillmc, well, datasets):
    slopes, loads = WEIGHT * np.array([500, 1000, -800]), np.array([450e3, 590e3, 80e3])
    well(trips(*zip(("pull", "POOH", "Slack-off"), (500, 1000, 800), loads)))
    drillmc("calibrate", "a.ini", "-n", 2048, sets=[
        *STEADY, "calibrate.particles=512", "random.wall.friction=normal 20%",
        "random.drive.block_weight=normal 5%"])
    data = datasets(drillmc.folder / "a.h5")
    drawn = np.array([data["posterior/wall.friction"], data["posterior/drive.block_weight"]])

    design = np.column_stack([slopes, np.ones(3)]) / (0.02 * loads[:, None])
    prior = np.diag([0.05**-2, 15e3**-2])
    covariance = np.linalg.inv(prior + design.T @ design)
    mean = covariance @ (prior @ [0.25, 300e3] + design.T @ np.full(3, 1 / 0.02))
    spread = np.sqrt(covariance.diagonal())
    assert (drawn.mean(1) - mean) / spread == approx([0, 0], abs=0.1)
    assert np.cov(drawn) / np.outer(spread, spread) == approx(
        covariance / np.outer(spread, spread), abs=0.1)
    assert data["calibration/measured"] == approx(loads)
    row = np.array([slopes[1], 1])
    assert data["calibration/upper"][1] - data["calibration/median"][1] == approx(
        1.96 * np.hypot(np.sqrt(row @ covariance @ row), 0.02 * loads[1]), rel=0.03)


def test_the_intervals_are_the_particles_however_few_draws_are_run(drillmc, well, datasets):
    """One load with a noise of 15 %: a normal law, cut off at the ends of the uniform prior."""
    load = 300e3 + 0.3 * 1000 * WEIGHT
    well(trips(("pull", 1000, load)))
    sets = [*STEADY, "calibrate.noise=15%", "calibrate.particles=1024",
            "random.wall.friction=uniform 0.05 .. 0.6"]
    few, more = (json.loads(drillmc("calibrate", "a.ini", "-n", n, "-o", f"{n}.h5", "--format",
                                    "json", sets=sets).stdout)["tables"] for n in (2, 40))
    spread = 0.15 * load / (1000 * WEIGHT)
    law = stats.truncnorm(-0.25 / spread, 0.3 / spread, 0.3, spread)
    row, = few["posterior"]["rows"]
    assert [row["lower"], row["median"], row["upper"]] == approx(law.ppf([0.025, 0.5, 0.975]),
                                                                 abs=0.015)
    assert (few["posterior"], few["calibration"]) == (more["posterior"], more["calibration"])
    data = datasets(drillmc.folder / "2.h5")
    particles = data["particles/posterior/wall.friction"]
    assert len(particles) == 1024 and list(data["posterior/wall.friction"]) == list(particles[:2])
    assert np.loadtxt(drillmc.folder / "2.posterior.csv", skiprows=1) == approx(particles[:2])


def test_steady_points_that_are_resumed_keep_the_kernel_and_the_digits(
        drillmc, well, assert_same_bits):
    well(trips(("pull", 1000, 300e3 + 0.3 * 1000 * WEIGHT)))
    sets = [*STEADY, FRICTION]
    drillmc("calibrate", "a.ini", "-o", "whole.h5", sets=sets, env=GENERIC)
    stopped = drillmc.start("calibrate", "a.ini", sets=sets, env=GENERIC,
                            through=drillmc.imitating(STOP_RANK=0))
    drillmc.wait_until(lambda: drillmc.stopped_among([stopped.pid]), stopped)
    stopped.terminate()
    stopped.send_signal(signal.SIGCONT)
    drillmc.finish(stopped, status=75)
    assert [path.name[:9] for path in drillmc.folder.glob("*.saved/*.journal")] == ["tempering"]
    drillmc("calibrate", "a.ini", "--resume", sets=sets)
    assert_same_bits(drillmc.folder / "a.h5", drillmc.folder / "whole.h5")
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file.attrs["kernel"] == "generic"


def test_a_lost_design_is_written_again_from_the_finished_file(drillmc, well):
    well(trips(("pull", 1000, 300e3 + 0.3 * 1000 * WEIGHT)))
    sets = [*STEADY, FRICTION, "random.drive.block_weight=normal 5%", "study.realizations=9"]
    drillmc("calibrate", "a.ini", sets=sets)
    before = {path: path.read_bytes() for path in drillmc.folder.iterdir()}
    (drillmc.folder / "a.posterior.csv").unlink()
    assert "written again" in drillmc("calibrate", "a.ini", "--resume", sets=sets, ranks=2).stdout
    assert {path: path.read_bytes() for path in drillmc.folder.iterdir()} == before


def test_rate_of_penetration_against_weight_and_speed_gives_the_rock(drillmc, well, datasets):
    """Over the flats' 40 kN, the weight is force_ratio x energy x bit radius x depth of cut."""
    well("WOB (kN),RPM,ROP (m/h)\n" + "".join(
        f"{wob},{rpm},{(wob - 40) * 1e3 / (0.6 * 150e6 * 0.095) * rpm * 60}\n"
        for wob, rpm in ((80, 60), (100, 120), (140, 90))))
    drillmc("calibrate", "a.ini", sets=[
        *STEADY, "bit.law=cutting", "drive.weight_on_bit=100 kN", "wall.friction=0",
        "random.bit.specific_energy=lognormal 50%"])
    energy = datasets(drillmc.folder / "a.h5")["posterior/bit.specific_energy"]
    assert np.median(energy) == approx(150e6, rel=0.01)


def test_it_says_what_the_record_did_not_inform_and_when_nothing_fits(drillmc, well):
    well(trips(("pull", 1000, 300e3 + 0.3 * 1000 * WEIGHT)))
    sets = [*STEADY, FRICTION, "random.string.youngs_modulus=normal 3%"]
    done = drillmc("calibrate", "a.ini", "--format", "json", sets=sets)
    rows = json.loads(done.stdout)["tables"]["posterior"]["rows"]
    assert {row["key"]: row["informed"] for row in rows} == {"wall.friction": "yes",
                                                             "string.youngs_modulus": "no"}
    assert "no draw explains" not in done.stderr

    well(trips(("pull", 1000, 900e3)))
    done = drillmc("calibrate", "a.ini", "--force", sets=sets)
    assert "no draw explains the record" in done.stderr
    assert "pushes wall.friction to the upper end of its prior" in done.stderr
    with h5py.File(drillmc.folder / "a.h5") as file:
        assert file["calibration"].attrs["explained"] == 0


@pytest.fixture(scope="module")
def start_up(module_drillmc, datasets):
    """Time, rpm and kN.m of that well at a friction of 0.3, with noise, at uneven times."""
    folder = module_drillmc.folder
    (folder / "a.ini").write_text(LEVEL)
    (folder / "ramp.csv").write_text("time (s),rpm\n0,0\n2,30\n")
    module_drillmc("solve", "a.ini", sets=["calibrate.record=none", "drive.schedule=ramp.csv",
                                           "wall.friction=0.3"])
    data, random = datasets(folder / "a.h5"), np.random.default_rng(1)
    times = np.r_[0, np.flatnonzero(random.random(400) < 0.8)[1:] / 20, 20]
    torque = np.interp(times, data["time"], data["nominal/drive_torque"]) / 1e3
    return times, np.minimum(15 * times, 30), (torque + random.normal(0, 0.2, len(times))).round(3)


def clean(record):
    return "time (s),rotation_speed (rpm),drive_torque (kN.m)\n" + "".join(
        f"{t},{rpm:g},{torque}\n" for t, rpm, torque in zip(*record))


def test_a_record_over_time_gives_its_friction_on_any_ranks_and_after_a_kill(
        drillmc, well, start_up, datasets, assert_same_bits):
    well(clean(start_up))
    sets = [*TURNING, "time.step=0.5 ms"]
    drillmc("calibrate", "a.ini", "-o", "whole.h5", sets=sets, ranks=3)
    data = datasets(drillmc.folder / "whole.h5")
    lower, upper = np.quantile(data["posterior/wall.friction"], [0.05, 0.95])
    assert 0.26 < lower < 0.3 < upper < 0.34
    assert np.array_equal(data["posterior/wall.friction"], data["parameters/wall.friction"])
    assert data["record/drive_torque/measured"] == approx(1e3 * start_up[2])

    process = drillmc.start("calibrate", "a.ini", sets=sets)
    while sum(path.stat().st_size for path in drillmc.folder.glob("a.h5.saved/*temper*")) < 5000:
        assert process.poll() is None
        time.sleep(0.001)
    process.kill()
    drillmc.finish(process, status=-9)
    assert "Resumed" in drillmc("calibrate", "a.ini", "--resume", sets=sets, ranks=2).stdout
    assert_same_bits(drillmc.folder / "a.h5", drillmc.folder / "whole.h5")
    assert (drillmc.folder / "a.posterior.csv").read_text() == (
        drillmc.folder / "whole.posterior.csv").read_text()


def exports(record):
    """The same record as rigs write it, with the settings that each needs."""
    rows = list(zip(*record))
    start = datetime.datetime(2025, 3, 9, 23, 59, 50)

    def stamp(t, form):
        return (start + datetime.timedelta(seconds=t)).strftime(form)[:-3]

    yield "Well 7\n\nDateTime,SRPM,TQA,SPP\n,rpm,kN.m,bar\n" + "".join(
        f"{stamp(t, '%Y-%m-%dT%H:%M:%S.%f')}Z,{rpm:g},{torque},210\n"
        f"{stamp(t + 0.01, '%Y-%m-%dT%H:%M:%S.%f')}Z,-999.25,-999.25,210\n"
        for t, rpm, torque in rows), []
    yield "\ufeffZeit;Drehzahl [rpm];Moment [N.m]\r\n" + "".join(
        f"{stamp(t, '%H:%M:%S.%f')};{rpm:g};{1e3 * torque:.1f}\r\n".replace(".", ",")
        for t, rpm, torque in rows), [
        "calibrate.columns=time: Zeit, rotation_speed: Drehzahl, drive_torque: Moment"]
    yield "time_s\tsurface_rpm\tmotor_torque_kNm\n" + "".join(
        f"{1741564790 + t:.2f}\t{rpm:g}\t{torque}\n{1741564790.02 + t:.2f}\t\tNaN\n"
        for t, rpm, torque in rows), []
    yield "Date time,RPM,Torque (kN.m)\n" + "".join(
        f"{45725.9999 + t / 86400:.10f},{rpm:g},{torque}\n" for t, rpm, torque in rows), []


def test_a_rig_s_export_gives_what_a_clean_file_does(drillmc, well, start_up, datasets):
    found = []
    for text, sets in [(clean(start_up), []), *exports(start_up)]:
        well(text)
        drillmc("calibrate", "a.ini", "-n", 16, "--force",
                sets=[*TURNING, *sets, "calibrate.particles=16"])
        found.append(datasets(drillmc.folder / "a.h5"))
    for data in found[1:]:
        for name in ("record/drive_torque/time", "calibration/measured", "nominal/drive_torque"):
            assert data[name] == approx(found[0][name], rel=1e-6, abs=1e-6)


def test_the_posterior_is_a_design_for_other_commands_and_depths(drillmc, well, datasets):
    well(trips(("pull", 1000, 300e3 + 0.3 * 1000 * WEIGHT)))
    drillmc("calibrate", "a.ini", sets=[*STEADY, FRICTION])
    friction = datasets(drillmc.folder / "a.h5")["posterior/wall.friction"]
    deeper = [*STEADY, "study.design=a.posterior.csv", "well.bit_depth=1500 m"]
    drillmc("drag", "a.ini", "-o", "drag.h5", sets=deeper)
    assert datasets(drillmc.folder / "drag.h5")["histories/pull_hook_load"][:, -1] == approx(
        300e3 + friction * 1500 * WEIGHT)
    drillmc("run", "a.ini", "-o", "run.h5", sets=deeper)
    assert np.array_equal(datasets(drillmc.folder / "run.h5")["parameters/wall.friction"], friction)
    drillmc("map", "a.ini", "-o", "map.h5", sets=[
        *deeper, "map.points=1 1", "map.axial_speed=0", "map.rotation_speed=60 rpm"])
    assert datasets(drillmc.folder / "map.h5")["map/mean_drive_torque"][0, 0] == approx(
        datasets(drillmc.folder / "run.h5")["summary/mean_drive_torque/mean"])


OVER_TIME = "time (s),torque (kN.m)\n" + "".join(f"{t},{20 + t % 3}\n" for t in range(21))


@pytest.mark.parametrize("text, sets, message", [
    (OVER_TIME, ["calibrate.record=none", FRICTION], "there is nothing to match"),
    (OVER_TIME, [], "no key is random"),
    (OVER_TIME.replace(" (kN.m)", ""), [FRICTION], "rig.csv:2: drive_torque = 20: the column has"),
    (OVER_TIME.replace("torque", "Moment"), [FRICTION], "calibrate.columns = drive_torque: TITLE"),
    (OVER_TIME, [FRICTION, "calibrate.windows=5 .. 30 s"], "which ends 20 s after its start"),
    (OVER_TIME, [FRICTION, "calibrate.windows=5 .. 8 s"], "only 4 values of drive_torque"),
    (OVER_TIME, [FRICTION, "calibrate.match=rop"], "this kind of record can match drive_torque"),
    (OVER_TIME, [FRICTION, "time.duration=10 s"], "the motion ends at 10 s"),
    (trips(("circulate", 900, 4e5)), [FRICTION], "rig.csv:2: the operation must be pull, run"),
])
def test_a_record_that_cannot_be_used_is_refused(drillmc, well, text, sets, message):
    well(text)
    assert message in drillmc("calibrate", "a.ini", sets=sets, status=2).stderr
    assert sorted(path.name for path in drillmc.folder.iterdir()) == ["a.ini", "rig.csv"]
