"""converge, converge --model, sensitivity and the stopping rule, through the command."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

SAMPLINGS = ["random", "lhs", "sobol"]


def half_width(values, replicates=0):
    if 0 < replicates < len(values):
        values = values.reshape(-1, replicates).mean(axis=0)
    return stats.t.isf(0.025, len(values) - 1) * stats.sem(values)


@pytest.fixture
def study(drillmc, tiny_case, datasets):
    """Runs a command on the tiny case and returns the datasets of `NAME.h5`."""
    def run(name, *arguments, **options):
        drillmc(arguments[0], tiny_case, "-o", f"{name}.h5", *arguments[1:], **options)
        return datasets(drillmc.folder / f"{name}.h5")
    return run


def test_converge_gives_the_statistics_of_each_first_n(study):
    found = study("a", "converge", "-n", 40, ranks=2)
    sizes = found["convergence/n"].astype(int)
    assert sizes.tolist() == [2, 4, 8, 16, 32, 40]
    assert_allclose(found["convergence/conv_at_n"], found["convergence/conv"][sizes - 1])
    torque = found["histories/drive_torque"].astype(float)
    for level, n in enumerate(sizes):
        values = found["samples/efficiency"][:n]
        expected = {"mean": values.mean(), "half_width": half_width(values),
                    "std": values.std(ddof=1), "lower": np.quantile(values, 0.025),
                    "upper": np.quantile(values, 0.975), "lower_lower": np.nan}
        for name, value in expected.items():
            assert_allclose(found[f"convergence/efficiency/{name}"][level], value, err_msg=name)
        assert_allclose(found["convergence/drive_torque/fluctuation"][level],
                        torque[:n].var(axis=0, ddof=1).mean() ** 0.5)
    before, now = (np.quantile(torque[:n], [0.025, 0.975], axis=0) for n in sizes[-2:])
    change = (np.mean((now - before) ** 2) / np.mean((now[1] - now[0]) ** 2)) ** 0.5
    assert_allclose(found["convergence/drive_torque/envelope_change"][-1], change)
    assert found["convergence/envelope_change"][-1] >= change * (1 - 1e-9)


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_an_extended_study_has_the_bits_of_a_fresh_one(study, assert_same_bits, tmp_path, sampling):
    sets = [f"study.sampling={sampling}"]
    study("grown", "converge", "-n", 12, sets=sets)
    study("grown", "converge", "-n", 32, "--resume", sets=sets, ranks=3)
    found = study("fresh", "converge", "-n", 32, sets=sets)
    assert_same_bits(tmp_path / "grown.h5", tmp_path / "fresh.h5")
    assert_allclose(found["convergence/rop/half_width"][-1],
                    half_width(found["samples/rop"], 0 if sampling == "random" else 8))


@pytest.mark.parametrize("sampling, replicates, looks", [("random", 0, [32, 40, 48, 56, 64, 80]),
                                                         ("sobol", 8, [32, 64])])
def test_a_target_stops_at_the_first_look_that_meets_it(study, sampling, replicates, looks):
    sets = [f"study.sampling={sampling}"]
    values = study("all", "run", "-n", looks[-1], sets=sets)["samples/efficiency"]
    shares = [half_width(values[:n], replicates) / values[:n].mean() for n in looks]
    tolerance = 1.001 * min(shares)
    stop = next(n for n, share in zip(looks, shares) if share <= tolerance)
    assert stop > looks[0]
    sets += ["study.target=efficiency", f"study.tolerance={100 * tolerance}%"]
    for ranks in 1, 3:
        found = study(f"on{ranks}", "run", "-n", 1000, sets=sets, ranks=ranks)
        assert_array_equal(found["samples/efficiency"], values[:stop])


def test_the_budget_equals_runs_of_the_finer_models(study):
    laws = ["random.wall.linear_stiffness=gamma 10%", "time.step=2e-5", "time.smooth_step=8e-5"]
    found = study("budget", "converge", "--model", "-n", 8, sets=laws, ranks=2)
    base = study("base", "run", "-n", 8, sets=laws)
    counts = 2 * np.bincount(base["modes/family"])
    finer = {
        b"step": ["time.step=1e-5", "time.smooth_step=4e-5"],
        b"modes": [f"model.{family}_modes={count}"
                   for family, count in zip(["axial", "torsional", "flexural"], counts)],
        b"elements": ["model.elements=100", "wall.linear_stiffness=5e9",
                      "wall.cubic_stiffness=5e15", "wall.damping=5e5"],
    }
    assert found["budget/refinement"].tolist() == list(finer)
    assert_allclose(found["budget/rop/sampling_error"], half_width(base["samples/rop"]))
    for i, (name, sets) in enumerate(finer.items()):
        changes = study(name.decode(), "run", "-n", 8, sets=laws + sets)["samples/rop"]
        changes -= base["samples/rop"]
        assert_allclose(found["budget/rop/effect"][i], changes.mean())
        assert_allclose(found["budget/rop/half_width"][i], half_width(changes))


def test_sensitivity_credits_only_the_parameters_that_act(study, assert_same_bits, tmp_path):
    (tmp_path / "rock.csv").write_text("mu,rate\n0.399,399\n0.4,400\n0.401,402\n")
    sets = ["study.sampling=sobol", "time.duration=0.05",
            "random.string.tensile_strength=lognormal 20%",
            f"random.bit.friction=csv {tmp_path}/rock.csv mu",
            f"random.bit.force_rate=csv {tmp_path}/rock.csv rate"]
    study("grown", "sensitivity", "-n", 8, sets=sets)
    study("grown", "sensitivity", "-n", 64, "--resume", sets=sets, ranks=2)
    found = study("fresh", "sensitivity", "-n", 64, sets=sets)
    assert_same_bits(tmp_path / "grown.h5", tmp_path / "fresh.h5")
    assert found["sensitivity/parameter"].tolist() == [
        b"bit.force_limit", b"bit.force_rate+bit.friction", b"string.tensile_strength"]
    for index in "first", "total":
        assert found[f"sensitivity/rop/{index}"][2] == 0
        assert found[f"sensitivity/stress_ratio/{index}_lower"][2] > 0.5
        assert found[f"sensitivity/stress_ratio/{index}_upper"][2] > 0.99
        assert found[f"sensitivity/stress_ratio/{index}_upper"][:2].max() < 0.05
    assert found["sensitivity/rop/total"].sum() == pytest.approx(1, abs=0.25)
    assert found["sensitivity/rop/chaos"] < 1e-3


def test_chaos_is_not_credited_to_the_rock(study):
    found = study("a", "sensitivity", "-n", 32, ranks=2, sets=[
        "model.formulation=published", "time.duration=4", "random.bit.force_limit=none",
        "random.bit.force_rate=none", "random.bit.friction=beta 0.05%"])
    # So small a scatter of friction explains nothing, so chaos is near 1 and the total near 0. The
    # textbook total would be 1. Several scalars are averaged, as 32 rows say little of each.
    scalars = ["rop", "final_bit_velocity", "final_bit_angular_velocity", "mean_drive_force",
               "mean_drive_torque", "stick_slip_index", "peak_lateral_acceleration", "whirl_rate"]
    chaos, total = (np.mean([found[f"sensitivity/{scalar}/{name}"] for scalar in scalars])
                    for name in ["chaos", "total"])
    assert chaos > 0.5 > total


@pytest.mark.parametrize("command", [["converge"], ["converge", "--model"], ["sensitivity"]])
def test_one_realization_is_refused(drillmc, tiny_case, command):
    assert "at least 2" in drillmc(*command, tiny_case, "-n", 1, status=2).stderr
    assert not list(drillmc.folder.iterdir())


def test_sensitivity_needs_a_random_key(drillmc, tiny_case):
    sets = [f"random.bit.{key}=none" for key in ["force_limit", "force_rate", "friction"]]
    assert "no key is random" in drillmc("sensitivity", tiny_case, sets=sets, status=2).stderr


def test_the_fluctuation_is_the_modal_norm_about_the_mean(study):
    """With no load the string spins rigidly, so q is proportional to the drawn rotation speed and
    the fluctuation is conv times that speed's deviation over its root mean square."""
    found = study("a", "converge", "-n", 8, sets=[
        *(f"random.bit.{key}=none" for key in ["force_limit", "force_rate", "friction"]),
        "bit.force_limit=0", "well.gravity=0", "drive.axial_speed=0", "time.duration=0.4",
        "random.drive.rotation_speed=uniform 20%"])
    speeds = found["parameters/drive.rotation_speed"]
    share = speeds.std(ddof=1) / np.mean(speeds ** 2) ** 0.5
    assert found["convergence/fluctuation"][-1] == pytest.approx(
        share * found["convergence/conv"][-1], rel=0.01)


def test_a_partial_study_converges_over_what_it_has(study):
    study("a", "converge", "-n", 16)
    found = study("a", "converge", "-n", 256, "--partial")
    assert found["convergence/n"].tolist() == [2, 4, 8, 16]


SKEWED = ["random.string.damping=lognormal 150%", "string.damping=1"]


def test_a_skewed_mean_gets_longer_bounds_and_a_warning(drillmc, tiny_case, datasets):
    done = drillmc("converge", tiny_case, "-n", 32, sets=SKEWED)
    assert "too few for the skew of" in done.stderr and "mean_upper" in done.stdout
    found = datasets(drillmc.folder / "tiny.h5")
    mean, lower, upper, half = (found[f"summary/mean_drive_torque/{name}"]
                                for name in ("mean", "mean_lower", "mean_upper", "half_width"))
    assert_allclose([half, mean - lower], half_width(found["samples/mean_drive_torque"]))
    assert upper - mean > 1.3 * half
    assert found["convergence/mean_drive_torque/mean_upper"][-1] == upper

    tolerance = f"study.tolerance={110 * half / mean:f}%"
    done = drillmc("run", tiny_case, "-n", 32, "-o", "stop.h5",
                   sets=[*SKEWED, "study.target=mean_drive_torque", tolerance])
    assert "has not met study.tolerance at the cap of 32 realizations, as it is sk" in done.stderr
