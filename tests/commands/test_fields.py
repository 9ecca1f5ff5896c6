"""Keys that vary along the hole: fields, and the rock of formations."""

import os

import numpy as np
import pytest
from pytest import approx
from scipy import stats

FIELD = "random.wall.friction=normal 15% over 500 m"


@pytest.mark.parametrize("law, length", [("normal", 10), ("lognormal", 300), ("normal", 20000)])
def test_the_variance_of_the_drag_has_its_closed_form(level, law, length):
    found = level("drag", f"random.wall.friction={law} 15% over {length} m", n=4096)
    drag = found["samples/pull_hook_load"]
    expected = level.covariance(3000, 3000, 0.15 * 0.25, length)
    assert drag.var() == approx(expected, rel=0.07)  # three standard errors
    assert drag.mean() == approx(0.25 * 3000 * level.weight, abs=3.5 * np.sqrt(expected / 4096))
    assert drag == approx(found["parameters/wall.friction"] * 3000 * level.weight, rel=1e-6)


def test_a_field_is_the_same_whatever_the_depth_the_cell_and_the_ranks(level, assert_same_bits):
    keys = [FIELD, "random.bit.friction=beta 20% over 3 m", "study.sampling=sobol"]
    deep = level("drag", *keys, n=16)
    level("drag", *keys, n=16, ranks=2, output="b.h5")
    assert_same_bits(level.folder / "a.h5", level.folder / "b.h5")
    shallow = level("drag", *keys, "well.bit_depth=2000 m", n=16)
    for name in ("pull_hook_load", "drill_torque"):
        assert shallow[f"samples/{name}"] == approx(deep[f"histories/{name}"][:, 1], rel=1e-6)
    for cell in (100, 300):
        turning = level("run", FIELD, "study.sampling=sobol", "bit.law=none", "time.disturbance=0",
                        f"model.cell={cell} m", "drive.axial_speed=0", "time.duration=30 s",
                        n=16)
        assert turning["samples/mean_drive_torque"] == approx(deep["samples/rotate_torque"],
                                                              rel=1e-4)


def test_a_field_keeps_to_its_own_interval(level):
    found = level("drag", "hole.casing.bottom=1000 m", "hole.casing.friction=0.2", FIELD,
                  "random.well.tortuosity=uniform 0 .. 2 deg/30m over 50 m", n=32)
    curves = found["histories/pull_hook_load"]
    assert curves[:, 0] == approx(0.2 * 1000 * level.weight, rel=1e-6)
    assert np.all(curves[:, 2] > level.weight * (200 + 2000 * found["parameters/wall.friction"]))


def test_an_endless_field_has_the_draws_of_a_number(level):
    loads = [level("drag", f"random.well.tortuosity=gamma p10 1 p90 3 deg/30m{over}",
                   f"random.wall.friction=beta 20%{over}", n=16)["samples/pull_hook_load"]
             for over in ("", " over 1e6 km")]
    assert loads[1] == approx(loads[0], rel=3e-3)


def test_the_rock_has_its_law_and_its_correlation_at_the_bit(level):
    draws = [level("drag", "random.bit.specific_energy=lognormal 40% over 4 m", "drag.points=1",
                   f"well.bit_depth={depth} m", n=2048)["parameters/bit.specific_energy"]
             for depth in (100, 104)]
    spread = np.sqrt(np.log1p(0.4**2))
    law = stats.lognorm(spread, scale=100e6 * np.exp(-spread**2 / 2))
    assert stats.kstest(draws[0], law.cdf).pvalue > 0.01
    assert np.corrcoef(np.log(draws))[0, 1] == approx(np.exp(-1), abs=0.06)


def test_sobols_points_gain_on_a_field_and_it_is_one_factor(level):
    error = [level("drag", FIELD, f"study.sampling={sampling}", n=512)["samples/pull_hook_load"]
             .reshape(-1, 8).mean(axis=0).std() for sampling in ("random", "sobol")]
    assert error[1] < error[0] / 3
    found = level("sensitivity", FIELD, "study.of=drag", "random.drive.block_weight=uniform 0 .. "
                  "150 kN", n=512)
    field = level.covariance(3000, 3000, 0.15 * 0.25, 500)
    share = field / (field + 150e3**2 / 12)
    assert found["sensitivity/pull_hook_load/total"] == approx([1 - share, share], abs=0.1)


def test_risk_steers_a_field(level):
    limit = 750 * level.weight + stats.norm.isf(1e-4) * np.sqrt(
        level.covariance(3000, 3000, 0.15 * 0.25, 500))
    found = level("risk", FIELD, f"risk.event=pull_hook_load > {limit} N")
    assert found["risk/probability"] == approx(1e-4, rel=0.25)


def test_a_calibrated_field_is_the_kriged_one_also_below_its_record(level):
    depths, noise = np.array([500, 1000, 1500, 2000.]), 0.01
    loads = level.weight * np.array([110, 250, 400, 560])
    record = level.record("rig.csv", [("pull", *row) for row in zip(depths, loads)])
    level("calibrate", FIELD, record, "calibrate.model_error=0", f"calibrate.noise={noise}", n=2)
    curves = level("drag", "study.posterior=a.h5", n=2048, output="b.h5")
    wanted = np.array([1000, 2000, 3000.])

    def between(first, second):
        return level.covariance(first[:, None], second, 0.15 * 0.25, 500)

    gain = between(wanted, depths) @ np.linalg.inv(
        between(depths, depths) + np.diag((noise * loads)**2))
    mean = 0.25 * level.weight * wanted + gain @ (loads - 0.25 * level.weight * depths)
    spread = np.sqrt(np.diag(between(wanted, wanted) - gain @ between(depths, wanted)))
    found = curves["histories/pull_hook_load"]
    assert (found.mean(axis=0) - mean) / spread == approx(0, abs=0.2)
    assert found.std(axis=0) == approx(spread, rel=0.12)
    band = curves["along/wall.friction/upper"] - curves["along/wall.friction/lower"]
    assert band[30] < 0.6 * band[-1] and band[-1] == approx(2 * 1.96 * 0.0375, rel=0.2)


@pytest.mark.skipif("DRILLMC_REPEATS" not in os.environ, reason="a trial takes two seconds")
def test_the_band_at_the_bottom_holds_a_true_field(level):
    trials, held = int(os.environ["DRILLMC_REPEATS"]), 0
    field = "random.wall.friction=lognormal 20% over 500 m"
    truth = level("drag", field, "study.seed=77", "drag.points=9", n=trials, output="truth.h5")
    for trial, torques in enumerate(truth["histories/rotate_torque"]):
        read = torques[:6] * np.random.default_rng(trial).normal(1, 0.02, 6)
        record = level.record("rig.csv",
                              zip(["rotate"] * 6, truth["statistics/rotate_torque/depth"], read),
                              "operation,bit depth (m),torque (N.m)")
        level("calibrate", field, record, f"study.seed={trial}", n=2)
        band = level("drag", "study.posterior=a.h5", n=256, output="b.h5")
        held += (band["drag/rotate/torque_lower"][-1] < torques[-1]
                 < band["drag/rotate/torque_upper"][-1])
    print(f"held {held} of {trials}")
    assert stats.binomtest(int(held), trials, 0.95, alternative="less").pvalue > 0.002


def test_formations_give_the_rock_its_means(level):
    rocks = ["formation.chalk.top=2500 m", "formation.chalk.friction=0.8",
             "formation.shale.top=1500 m", "formation.shale.specific_energy=50 MPa"]
    curve = level("drag", *rocks)["drag/drill/torque"]
    for point, rock in enumerate([[], ["bit.specific_energy=50 MPa"], ["bit.friction=0.8"]]):
        assert curve[point] == approx(level("drag", *rock)["drag/drill/torque"][point], rel=1e-9)
    steady = ["random.bit.specific_energy=lognormal 30%", "time.disturbance=0",
              "well.bit_depth=2000 m"]
    in_shale = level("run", *rocks, *steady, n=8)["samples/rop"]
    assert in_shale == approx(level("run", *steady, "bit.specific_energy=50 MPa", n=8)
                              ["samples/rop"], rel=1e-6)


@pytest.mark.parametrize("settings, words", [
    (["random.mud.density=uniform 1 .. 2 sg over 10 m"], "one number for the whole well"),
    (["random.wall.friction=beta 10% over 1 mm"], "0.5"),
    ([FIELD, "random.bit.friction=beta 9%", "correlation.wall.friction bit.friction=0.5"],
     "is a field"),
    (["formation.a.top=5 m", "formation.b.top=5 m"], "the same top"),
    (["formation.a.friction=0.5"], "needs a top"),
    (["study.posterior=level.ini"], "no posterior in"),
])
def test_what_cannot_be_is_refused(level, settings, words):
    assert words in level.drillmc("check", "level.ini", sets=settings, status=2).stderr
