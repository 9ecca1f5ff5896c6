"""A posterior as a law, and the errors of a record."""

import shutil

import h5py
import numpy as np
import pytest
import xarray
from pytest import approx
from scipy import stats

PRIOR = "random.wall.friction=normal 20%"
EXACT = ["calibrate.model_error=0", "calibrate.noise=4%"]
DEPTHS = np.linspace(1000, 3000, 9)


def pulls(level, name="rig.csv", depths=DEPTHS, friction=0.28, scatter=0.02, bias=0):
    rng = np.random.default_rng(5)
    loads = friction * level.weight * DEPTHS * rng.normal(1, scatter, len(DEPTHS)) + bias
    kept = np.isin(DEPTHS, depths)
    return level.record(name, [("pull", *row) for row in zip(DEPTHS[kept], loads[kept])]), loads


def test_risk_plain_draws_and_the_evidence_have_their_closed_forms(level):
    record, loads = pulls(level)
    level("calibrate", PRIOR, record, *EXACT, n=2)
    slopes, variances = level.weight * DEPTHS, (0.04 * loads)**2
    precision = 1 / 0.05**2 + np.sum(slopes**2 / variances)
    exact = stats.norm((0.25 / 0.05**2 + np.sum(slopes * loads / variances)) / precision,
                       precision**-0.5)
    evidence = stats.multivariate_normal(0.25 * slopes, 0.05**2 * np.outer(slopes, slopes)
                                         + np.diag(variances)).logpdf(loads)
    with h5py.File(level.folder / "a.h5") as file:
        assert file["calibration"].attrs["log_evidence"] == approx(evidence, abs=0.3)
    event = f"risk.event=pull_hook_load > {exact.isf(2e-3) * slopes[-1]} N"
    plain = level("drag", "study.posterior=a.h5", "study.sampling=sobol", event, "drag.points=1",
                  "output.histories=no", n=16384, output="b.h5")
    sought = level("risk", "study.posterior=a.h5", event, "risk.tolerance=10%", output="b.h5")
    assert sought["risk/probability"] == approx(plain["risk/probability"], rel=0.2)
    assert sought["risk/probability"] == approx(2e-3, rel=0.5)
    rows = level("risk", "study.design=a.posterior.csv", event, output="b.h5", n=2)
    assert "no tail beyond themselves" in str(rows["said"]["warnings"])
    assert "under 1e-6" not in str(rows["said"]["warnings"])
    chains = xarray.open_dataset(level.folder / "a.posterior.nc", group="posterior")
    assert chains["wall.friction"].dims == ("chain", "draw")
    assert float(chains["wall.friction"].std()) == approx(exact.std(), rel=0.08)


@pytest.mark.parametrize("first, law", [(DEPTHS[:5], PRIOR), (DEPTHS[::2], PRIOR + " over 900 m")])
def test_two_records_in_turn_give_what_both_give_at_once(level, first, law):
    priors = [law, "random.drive.block_weight=uniform 0 .. 30 kN"]
    both = level("calibrate", *priors, pulls(level, bias=1e4)[0], n=2)
    level("calibrate", *priors, pulls(level, "1.csv", first, bias=1e4)[0], n=2, output="1.h5")
    second = pulls(level, "2.csv", np.setdiff1d(DEPTHS, first), bias=1e4)[0]
    in_turn = level("calibrate", "study.posterior=1.h5", second, n=2, output="2.h5")
    for key in ("wall.friction", "drive.block_weight"):
        ours, theirs = (found[f"particles/posterior/{key}"] for found in (in_turn, both))
        assert ours.mean() == approx(theirs.mean(), abs=0.2 * theirs.std())
        assert ours.std() == approx(theirs.std(), rel=0.12)


def test_the_hole_is_forgotten_away_from_its_record_and_the_string_is_not(level):
    record = pulls(level, depths=DEPTHS[:5], bias=1e4)[0]
    learnt = level("calibrate", PRIOR, "random.drive.block_weight=uniform 0 .. 200 kN", record,
                   *EXACT, n=2)
    assert "study.posterior=a.h5" in str(learnt["said"]["warnings"])
    near = learnt["particles/posterior/wall.friction"]
    for depth, memory in ((1500, 200), (2200, 200), (3000, 200), (3000, 1000)):
        found = level("drag", "study.posterior=a.h5", f"well.bit_depth={depth} m",
                      f"study.memory={memory} m", "study.sampling=lhs", n=1024, output="b.h5")
        kept = np.exp(-np.maximum(np.arange(depth) - 2000, 0) / memory)  # in each metre
        friction = found["parameters/wall.friction"]
        assert friction.mean() == approx(0.25 + kept.mean() * (near.mean() - 0.25), abs=1e-3)
        assert friction.var() == approx(kept.mean()**2 * near.var()
                                        + (0.05 * np.sqrt(1 - kept**2).mean())**2, rel=0.1)
        assert found["nominal/pull_hook_load"] == approx(
            np.median(found["samples/pull_hook_load"]), rel=3e-3)
        assert found["parameters/drive.block_weight"].std() == approx(
            learnt["particles/posterior/drive.block_weight"].std(), rel=0.1)
    drag = found["histories/pull_hook_load"][:, 1] - found["parameters/drive.block_weight"]
    assert drag.std() == approx(2000 * level.weight * near.std(), rel=0.1)
    rows = ["study.design=a.posterior.csv"]
    assert "1000 m from this bit" in str(level("drag", *rows, output="b.h5")["said"]["warnings"])
    assert not level("drag", *rows, "well.bit_depth=1900 m", output="b.h5")["said"]["warnings"]


def test_the_rock_is_forgotten_on_both_sides_of_where_it_was_drilled(level):
    record = level.record("rig.csv", [("drill", depth, 20) for depth in (1900, 2000)],
                          "operation,bit depth (m),rop (m/h)")
    level("calibrate", "random.bit.specific_energy=normal 20%", record, *EXACT, n=2)
    found = level("drag", "study.posterior=a.h5", "study.sampling=lhs", n=256, output="b.h5")
    depth, lower, upper = (found[f"along/bit.specific_energy/{name}"]
                           for name in ("depth", "lower", "upper"))
    kept = np.exp(-np.maximum(np.abs(depth - 1950) - 50, 0) / 200)
    learnt = (upper - lower)[kept == 1].mean()
    assert learnt < 20e6
    assert upper - lower == approx(np.hypot(kept * learnt, np.sqrt(1 - kept**2) * 78.4e6), rel=0.12)


def test_a_study_on_a_posterior_records_it_and_spares_it(level, assert_same_bits):
    level("calibrate", PRIOR, "random.mud.density=uniform 0 .. 99 kg/m3", pulls(level)[0],
          "calibrate.particles=32", n=2)
    sets = ["study.posterior=a.h5", "random.mud.density=none"]
    assert "parameters/mud.density" not in level("drag", *sets, n=8, output="b.h5")
    with h5py.File(level.folder / "b.h5") as file:
        (level.folder / "again.ini").write_text(file.attrs["case"])
    level.drillmc("drag", "again.ini", ranks=2)
    assert_same_bits(level.folder / "b.h5", level.folder / "again.h5")
    refused = level.drillmc("drag", "level.ini", "-o", "a.h5", "--force", sets=sets, status=2)
    assert "a.h5" in refused.stderr
    refused = level.drillmc("check", "level.ini", sets=["study.posterior=b.h5"], status=2)
    assert "holds no posterior" in refused.stderr


def test_one_wild_point_is_named_and_does_not_rule(level):
    record, loads = pulls(level)
    clean = level("calibrate", PRIOR, record, n=2)["particles/posterior/wall.friction"]
    loads[4] /= 10
    record = level.record("rig.csv", [("pull", *row) for row in zip(DEPTHS, loads)])
    found = level("calibrate", PRIOR, record, n=2)
    friction = found["particles/posterior/wall.friction"]
    assert friction.mean() == approx(clean.mean(), abs=0.3 * clean.std())
    assert friction.std() == approx(clean.std(), rel=0.3)
    said = str(found["said"]["warnings"])
    assert "pull at 2000 m" in said and "no draw explains" not in said


def test_a_sensors_offset_is_learnt(level):
    found = level("calibrate", PRIOR, "random.offset.hook_load=normal p10 -80 p90 80 kN",
                  pulls(level, scatter=0.002, bias=60e3)[0], n=2)
    assert found["particles/posterior/offset.hook_load"].mean() == approx(60e3, abs=6e3)
    assert found["particles/posterior/wall.friction"].mean() == approx(0.28, abs=0.006)


def test_a_misfit_in_rop_widens_its_own_band_alone_and_leaves_it_positive(level):
    rops = [3, 30, 5, 22, 4, 40]
    record = level.record("rig.csv", [*(("pull", depth, 0.25 * level.weight * depth, "")
                                        for depth in DEPTHS),
                                      *(("drill", 3000, "", rop) for rop in rops)],
                          "operation,bit depth (m),hook load (N),rop (m/h)")
    found = level("calibrate", PRIOR, "random.bit.specific_energy=lognormal 100%", record,
                  "calibrate.particles=128", n=2)
    lower, upper = found["calibration/lower"], found["calibration/upper"]
    assert np.all(upper[:9] / lower[:9] < 1.06)
    assert np.all(lower[9:] > 0) and np.all(upper[9:] / lower[9:] > 3)


def test_a_record_of_the_upper_lateral_leaves_room_for_a_rougher_toe(drillmc, datasets):
    """The friction was 0.22 down to 14,000 ft, and 0.29 below."""
    for name in ("horizontal.ini", "horizontal_parts.csv", "horizontal_survey.csv"):
        shutil.copy(drillmc.root / "input" / name, drillmc.folder)
    drillmc("calibrate", "horizontal.ini", "-n", 2, sets=[
        f"calibrate.record={drillmc.root}/tests/commands/shallow.csv", "time.duration=1 s"])
    drillmc("drag", "horizontal.ini", "-o", "b.h5", sets=["study.posterior=horizontal.h5"])
    found = datasets(drillmc.folder / "b.h5")
    lower, upper = (found[f"drag/rotate/torque_{end}"] / 1355.818 for end in ("lower", "upper"))
    assert lower[-1] < 21.4 < upper[-1]
    assert upper[30] - lower[30] < 0.05 * upper[30]  # at 12,400 ft
