"""`track` on logs that were made from the steady loads, and whose truth is known."""

import csv
import json
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from rig_log import BLOCK, CASE, STATES, Log, Plan  # noqa: E402

QUANTITIES = ("rotate_hook_load", "rotate_torque", "pull_hook_load", "run_hook_load",
              "drill_torque", "rop", "slide_rop")
SIDES = ("lower", "median", "upper")
FRICTION_UP, OTHER_ROCK, STICK_SLIP = 2, 4, 8
STEP = 8
QUICK = ["time.duration=2 s", "model.cell=200 m", "drag.points=1"]


def track(drillmc, record, *options, sets=(), draws=0, **how):
    return drillmc("track", CASE, "-o", "well.h5", "-n", draws, *options,
                   sets=[f"track.record={record}", *sets], **how)


@pytest.fixture(scope="module")
def whole(module_drillmc, datasets):
    """Connections, slides, a trip, noise, a harder rock, and a friction that steps up."""
    log = Log(module_drillmc.build / "drillmc",
              Plan(stands=13, slides=True, frictions={0: 0.22, STEP: 0.3}, trip_after=10,
                   rocks={0: 200e6, 4: 400e6}))
    done = track(module_drillmc, log.write(module_drillmc.folder / "log.csv"), "--format", "json",
                 draws=8, sets=[*log.plan.sets, *QUICK, "track.planned_depth=5000 m"])
    return log, datasets(module_drillmc.folder / "well.h5"), json.loads(done.stdout)


@pytest.fixture(scope="module")
def short(module_drillmc):
    return Log(module_drillmc.build / "drillmc", Plan(stands=3, slides=True, interval=10, seed=2))


def test_it_finds_every_state_and_stand(whole):
    log, data, _ = whole
    assert data["stands/to"] == pytest.approx(log.truth["to"], abs=0.01)
    assert data["stands/from"][1:] == pytest.approx(log.truth["to"][:-1], abs=0.01)
    assert np.array_equal(data["states/time"], log.rows["time"])
    # A row at a change of state has a speed between the two.
    true = log.rows["state"]
    within = (true == np.roll(true, 1)) & (true == np.roll(true, -1))
    assert set(true[within]) == set(range(1, len(STATES)))
    assert np.array_equal(data["states/state"][within], true[within])


def test_it_picks_each_stands_values(whole):
    log, data, _ = whole
    slid = np.arange(log.plan.stands) % 3 != 2
    assert np.array_equal(np.isfinite(data["stands/slide_rop/measured"]), slid)
    assert np.array_equal(np.isfinite(data["stands/slide_rop/median"]), slid)
    for name, share in zip(QUANTITIES, (0.005, 0.04, 0.008, 0.008, 0.01, 0.01, 0.01)):
        has = slid | (name != "slide_rop")
        picked = data[f"stands/{name}/measured"]
        assert picked[has] == pytest.approx(log.truth[name][has], rel=share)
    assert data["stands/weight_on_bit"] == pytest.approx(log.truth["weight"], rel=0.015)
    assert data["stands/rotation_speed"] == pytest.approx(log.truth["rpm"] * np.pi / 30, rel=0.002)


def test_the_bands_hold_and_the_changes_are_flagged(whole):
    _, data, _ = whole
    measured, lower, upper = (np.concatenate([data[f"stands/{name}/{side}"] for name in QUANTITIES])
                              for side in ("measured", "lower", "upper"))
    assert 0.9 <= ((lower <= measured) & (measured <= upper))[np.isfinite(measured)].mean() <= 0.99
    for flag, stand in ((FRICTION_UP, STEP), (OTHER_ROCK, 4)):
        flagged = set(np.flatnonzero(data["stands/flags"] & flag))
        assert flagged and flagged <= {stand, stand + 1}
    for stand, friction in ((STEP - 1, 0.22), (-1, 0.3)):
        lower, upper = (data[f"stands/friction/{side}"][stand] for side in ("lower", "upper"))
        assert lower < friction < upper < 1.5 * lower


def test_it_scores_itself_beside_the_last_stand(whole, module_drillmc):
    _, data, printed = whole
    measured, median = data["stands/rop/measured"], data["stands/rop/median"]
    with h5py.File(module_drillmc.folder / "well.h5") as file:
        scores = dict(file["stands/rop"].attrs)
        assert file["answer/friction"].attrs["level"] == "watch"
        assert "cannot show" in file["answer/logged_stick_slip"].attrs["lead"]
    assert scores["error"] == pytest.approx(np.median(abs(median / measured - 1)[2:]))
    assert scores["last_stand_error"] == pytest.approx(
        np.median(abs(measured[1:-1] / measured[2:] - 1)))
    assert scores["error"] < scores["last_stand_error"]
    assert "last_stand_coverage" in json.dumps(printed)
    with open(module_drillmc.folder / "well.stands.csv") as file:
        listed = [float(row["rop_median (ft/h)"]) for row in csv.DictReader(file)]
    assert listed == pytest.approx(median * 3600 / 0.3048)


def test_the_posterior_has_the_truth_and_feeds_drag(whole, module_drillmc, datasets):
    log, data, _ = whole
    assert np.median(data["posterior/drive.block_weight"]) == pytest.approx(BLOCK, rel=0.005)
    module_drillmc("drag", CASE, "-o", "drag.h5", "-n", 16,
                   sets=["study.posterior=well.h5", f"well.bit_depth={log.truth['to'][-1] - 4} m",
                         "drag.points=1"])
    loads = datasets(module_drillmc.folder / "drag.h5")
    for name in ("pull_hook_load", "run_hook_load"):
        assert np.median(loads[f"samples/{name}"]) == pytest.approx(log.truth[name][-1], rel=0.015)
    assert data["ahead/depth"][-1] == 5000 and data["ahead/planned/reach"].max() == 5000
    assert data["ahead/pull_hook_load/median"][-1] > 1.05 * log.truth["pull_hook_load"][-1]


def test_a_stands_values_do_not_change_its_forecast(short, drillmc, datasets):
    own, found = short.rows["stand"] == 1, []
    for factor in (0, 1):
        short.write(drillmc.folder / "log.csv", hook=short.rows["hook"] * (1 + 0.04 * factor * own),
                    torque=short.rows["torque"] * (1 + 0.3 * factor * own))
        track(drillmc, "log.csv", "--force", sets=short.plan.sets)
        found.append(datasets(drillmc.folder / "well.h5"))
    for path in (f"stands/{name}/{side}" for name in QUANTITIES for side in SIDES):
        assert np.array_equal(found[0][path][:2], found[1][path][:2])
    before, after = (data["stands/rotate_torque/measured"][1] for data in found)
    assert after == pytest.approx(1.3 * before, rel=1e-3)
    assert found[1]["stands/rotate_torque/median"][2] > found[0]["stands/rotate_torque/median"][2]


def test_a_log_that_grows_is_killed_and_changes_ranks(whole, module_drillmc, drillmc,
                                                      assert_same_bits):
    log, path = whole[0], drillmc.folder / "log.csv"
    sets = [*log.plan.sets, *QUICK, "track.planned_depth=5000 m"]
    log.write(path, log.end_of(3) + 250)
    path.write_text(path.read_text() + "1")  # a row that is being written
    track(drillmc, path, sets=sets)
    log.write(path)
    job = drillmc.start("track", CASE, "-o", "well.h5", "-n", 8, "--resume",
                        sets=[f"track.record={path}", *sets])
    drillmc.wait_until(lambda: any(journal.stat().st_size > 20000 for journal
                                   in drillmc.folder.glob("well.h5.saved/stands*")), job)
    job.kill()
    drillmc.finish(job, -9)
    done = track(drillmc, path, "--resume", draws=8, sets=sets, ranks=2)
    assert "Resumed with 4 of the" in done.stdout and "realizations already done" in done.stdout
    assert_same_bits(drillmc.folder / "well.h5", module_drillmc.folder / "well.h5")
    assert not (drillmc.folder / "well.h5.saved").exists()

    kept = (drillmc.folder / "well.h5").read_bytes()
    for change, words in (({"end": log.end_of(5)}, "fewer stands"),
                          ({"torque": 1.1 * log.rows["torque"]}, "differ")):
        log.write(path, **change)
        assert words in track(drillmc, path, "--resume", sets=sets, status=2).stderr
    assert (drillmc.folder / "well.h5").read_bytes() == kept


@pytest.mark.parametrize("without", [("hole", "flow"), ("bit", "wob"), ("block",), ("hook",)])
def test_channels_may_be_missing(short, drillmc, datasets, without):
    track(drillmc, short.write(drillmc.folder / "log.csv", without=without), sets=short.plan.sets)
    data = datasets(drillmc.folder / "well.h5")
    assert data["stands/to"] == pytest.approx(short.truth["to"], abs=0.1)
    assert data["stands/rop/measured"] == pytest.approx(short.truth["rop"], rel=0.02)
    lost = short.truth["rotate_hook_load"] - short.truth["drill_hook_load"]
    assert data["stands/weight_on_bit"] == pytest.approx(
        lost if "wob" in without else short.truth["weight"], rel=0.08)


def test_the_bits_speed_and_a_filled_gap(short, drillmc, datasets):
    rows = {name: values.copy() for name, values in short.rows.items()}
    rows["rpm"] += 0.06 * rows["flow"]
    first = short.end_of(0) - 8  # from the make-up spike into the next stand
    for name in ("hook", "torque", "wob", "rpm", "flow"):
        rows[name][first:first + 30] = np.linspace(rows[name][first], rows[name][first + 29], 30)
    short.write(drillmc.folder / "log.csv", **rows)
    assert "as 0.06 rev/L" in track(drillmc, "log.csv", sets=["track.rotation=bit"]).stderr
    data = datasets(drillmc.folder / "well.h5")
    assert np.array_equal(np.flatnonzero(data["states/state"] == 0), range(first + 1, first + 29))
    assert data["stands/to"] == pytest.approx(short.truth["to"], abs=0.1)
    assert data["stands/drill_torque/measured"] == pytest.approx(short.truth["drill_torque"],
                                                                 rel=0.02)
    assert data["stands/slide_rop/measured"][:2] == pytest.approx(short.truth["slide_rop"][:2],
                                                                  rel=0.02)


def test_short_moves_are_passed_over(short, drillmc, datasets):
    lifted = short.rows["hole"] - short.rows["bit"]
    excess = np.maximum(lifted - 4, 0) * 0.9
    short.write(drillmc.folder / "log.csv", short.end_of(0) - 25, bit=short.rows["bit"] + excess,
                block=short.rows["block"] - excess)
    track(drillmc, "log.csv", sets=short.plan.sets)
    data = datasets(drillmc.folder / "well.h5")
    assert STATES.index("pulling") in data["states/state"]
    assert np.isnan(data["stands/pull_hook_load/measured"]).all()


def test_a_driller_who_holds_the_rop(drillmc, datasets):
    log = Log(drillmc.build / "drillmc", Plan(stands=12, held_rop=0.01, interval=10, scatter=6))
    track(drillmc, log.write(drillmc.folder / "log.csv"))
    data = datasets(drillmc.folder / "well.h5")
    assert data["departures/rop_held"][1] == pytest.approx(1, abs=0.15)
    assert data["stands/rop/median"][-2:] == pytest.approx(0.01, rel=0.04)


def test_a_fast_log_shows_stick_slip(drillmc, datasets):
    log = Log(drillmc.build / "drillmc", Plan(stands=1, interval=1, swing=6))
    track(drillmc, log.write(drillmc.folder / "log.csv"), sets=QUICK)
    data = datasets(drillmc.folder / "well.h5")
    # The bit's speed swings by the torque over the impedance of the 5 in pipe, less a little for
    # the heavy-weight pipe.
    impedance = np.pi / 32 * (5**4 - 4.276**4) * 0.0254**4 * np.sqrt(79.6e9 * 9570)
    index = 6e3 / impedance / data["stands/rotation_speed"][0]
    assert data["stands/stick_slip_index"][0] == pytest.approx(index, rel=0.15)
    assert data["stands/flags"][0] & STICK_SLIP and "posterior/bit.fade_speed" in data


def test_a_table_of_weights_and_a_log_by_depth(short, drillmc, datasets):
    truth, path = short.truth, drillmc.folder / "table.csv"
    loads = [truth[f"{name}_hook_load"] for name in ("pull", "run", "rotate")]
    np.savetxt(path, np.column_stack([truth["to"], *loads]), delimiter=",", comments="",
               header="Depth (m),Pick-up (N),Slack-off (N),Rotating (N)")
    track(drillmc, path)
    data = datasets(drillmc.folder / "well.h5")
    assert data["stands/run_hook_load/measured"] == pytest.approx(loads[1])
    assert data["stands/pull_hook_load/median"][2] == pytest.approx(loads[0][2], rel=0.01)

    columns = [truth[name].repeat(60) for name in ("weight", "rpm", "drill_torque", "rop")]
    np.savetxt(path, np.column_stack([3600 + np.arange(180) / 2, *columns]), delimiter=",",
               comments="", header="Depth (m),WOB (N),RPM,Torque (N.m),ROP (m/s)")
    track(drillmc, path, "--force")
    data = datasets(drillmc.folder / "well.h5")
    assert data["stands/to"] == pytest.approx([3629.5, 3659.5, 3689.5])
    assert data["stands/rop/measured"] == pytest.approx(truth["rop"])


@pytest.mark.parametrize("how, setting, words", [
    ({}, "track.record=none", "name the rig's file as track.record"),
    ({"without": ("bit", "hole")}, "", "track.columns = bit_depth: TITLE"),
    ({"without": ("flow",)}, "track.rotation=bit", "needs a speed and a flow"),
    ({}, "track.planned_depth=9000 m", "the survey ends at")])
def test_refusals(short, drillmc, how, setting, words):
    path = short.write(drillmc.folder / "log.csv", **how)
    assert words in track(drillmc, path, sets=setting.splitlines(), status=2).stderr
    assert list(drillmc.folder.iterdir()) == [path]
