"""The map, against `run` and `solve` at each of its points."""

import itertools

import h5py
import numpy as np
import pytest
from scipy import stats

SPEEDS, SPINS = (10, 25, 40), (45, 70)
GRID = ["map.axial_speed=10 m/h .. 40 m/h", "map.rotation_speed=45 rpm .. 70 rpm",
        "map.points=3 2", "time.step=1e-5", "time.smooth_step=5e-5", "time.duration=0.06"]
ROUGH = GRID + ["random.bit.force_limit=gamma 20%", "random.bit.friction=beta 20%"]
POINTS = list(itertools.product(range(3), range(2)))


def at_point(i, j):
    return [f"drive.axial_speed={SPEEDS[i]} m/h", f"drive.rotation_speed={SPINS[j]} rpm"]


def best_index(drillmc):
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        return tuple(file["map"].attrs["best_index"])


@pytest.fixture(scope="module")
def studies(module_drillmc, tiny_case, datasets):
    """`studies(name)[i, j]` is a dataset of the plain study at that point."""
    files = []
    for i, j in POINTS:
        module_drillmc("run", tiny_case, "--force", sets=ROUGH + at_point(i, j))
        files.append(datasets(module_drillmc.folder / "tiny.h5"))
    return lambda name: np.array([file[name] for file in files]).reshape(3, 2, -1)


def test_nominal_map_is_the_nominal_motions(drillmc, tiny_case, datasets, studies):
    text = drillmc("map", tiny_case, "-n", 0, sets=ROUGH).stdout
    data = datasets(drillmc.folder / "tiny.h5")
    assert data["map/axial_speed"] * 3600 == pytest.approx(SPEEDS)
    assert data["map/rotation_speed"] * 30 / np.pi == pytest.approx(SPINS)
    for scalar in ("rop", "mean_velocity", "efficiency", "max_stress"):
        assert data[f"map/{scalar}"] == pytest.approx(studies(f"nominal/{scalar}")[..., 0])
        assert not data[f"map/{scalar}_error"].any()
    assert data["map/admissible"].all()
    assert best_index(drillmc) == np.unravel_index(data["map/rop"].argmax(), (3, 2))
    assert "edge of the window: widen map.axial_speed beyond 40 m/h" in text


def test_robust_map_keeps_its_risk(drillmc, tiny_case, datasets, studies):
    torque, force = studies("samples/mean_drive_torque"), studies("samples/mean_bit_force")
    most, least = np.quantile(torque, 0.7), np.quantile(force, 0.05)
    rule = f"mean_drive_torque <= {most} N.m, mean_bit_force >= {least} N"
    drillmc("map", tiny_case, sets=ROUGH + [f"map.constraint={rule}", "map.risk=25%"])
    data = datasets(drillmc.folder / "tiny.h5")
    rop, broken = studies("samples/rop"), (torque > most) | (force < least)
    assert data["map/rop"] == pytest.approx(rop.mean(-1))
    assert data["map/rop_error"] == pytest.approx(stats.sem(rop, -1))
    assert data["map/failure_probability"] == pytest.approx(broken.mean(-1))
    assert data["map/failure_probability_error"] == pytest.approx(stats.sem(broken, -1))
    admissible = broken.mean(-1) <= 0.25
    assert admissible.any() and not admissible.all()
    assert (data["map/admissible"] == admissible).all()
    best = np.where(admissible, rop.mean(-1), -np.inf).argmax()
    assert best_index(drillmc) == np.unravel_index(best, (3, 2))


@pytest.mark.parametrize("objective, goal", [("mean_bit_force", "max"), ("efficiency", "min"),
                                             ("final_bit_angular_velocity", "max")])
def test_ties_are_a_paired_t_test(drillmc, tiny_case, datasets, studies, objective, goal):
    sets = ROUGH + [f"map.objective={objective}", f"map.goal={goal}"]
    text = drillmc("map", tiny_case, sets=sets).stdout
    values = studies(f"samples/{objective}") * (1 if goal == "max" else -1)
    best = np.unravel_index(values.mean(-1).argmax(), (3, 2))
    assert best_index(drillmc) == best
    tied = [point != best and stats.ttest_rel(values[best], values[point]).pvalue >= 0.05
            for point in POINTS]
    assert list(datasets(drillmc.folder / "tiny.h5")["map/tied"].flat) == tied
    assert ("Statistically as good" in text) == any(tied)
    assert "do not prove the best point admissible" in text  # none of 16 leaves room for 19 %


def test_equal_points_tie(drillmc, tiny_case):
    sets = ROUGH + ["map.objective=whirl_direction"]
    assert "as good as the best, at 95 %: 5 points" in drillmc("map", tiny_case, sets=sets).stdout


def test_errors_come_from_the_replicates(drillmc, tiny_case, datasets):
    sets = ROUGH + ["study.sampling=sobol", "study.replicates=4"]
    drillmc("map", tiny_case, sets=sets)
    drillmc("run", tiny_case, "-o", "run.h5", sets=sets + at_point(1, 0))
    means = datasets(drillmc.folder / "run.h5")["samples/rop"].reshape(-1, 4).mean(0)
    assert datasets(drillmc.folder / "tiny.h5")["map/rop_error"][1, 0] == pytest.approx(
        stats.sem(means))


def test_no_admissible_point(drillmc, tiny_case):
    text = drillmc("map", tiny_case, "-n", 0, sets=GRID + ["string.tensile_strength=5 MPa"]).stdout
    assert "No point is admissible" in text and best_index(drillmc) == (-1, -1)


def test_best_point_inside_the_window_is_no_edge(drillmc, tiny_case, datasets):
    sets = GRID + ["map.rotation_speed=60 rpm .. 60 rpm", "map.points=3 1"]
    drillmc("map", tiny_case, "-n", 0, sets=sets)
    limit = datasets(drillmc.folder / "tiny.h5")["map/rop"][1:].mean()
    sets.append(f"map.constraint=rop <= {limit} m/s")
    assert "edge" not in drillmc("map", tiny_case, "-n", 0, "--force", sets=sets).stdout
    assert best_index(drillmc) == (1, 0)


def test_weight_on_bit_axis(drillmc, tiny_case, datasets):
    sets = ["map.weight_on_bit=5 kN .. 35 kN", "map.points=3 2", "wall.friction=0"]
    result = drillmc("map", tiny_case, "-n", 0, sets=sets, status=1)
    data = datasets(drillmc.folder / "tiny.h5")
    assert "no valid case: 2 points (35 kN and 45 rpm; " in result.stderr
    assert "never balance" in result.stderr
    assert data["map/weight_on_bit"] == pytest.approx([5e3, 20e3, 35e3])
    assert data["map/admissible"].tolist() == [[1, 1], [1, 1], [0, 0]]
    assert np.isnan(data["map/rop"][2]).all() and best_index(drillmc)[0] == 1
    assert (data["map/rop"][1] > data["map/rop"][0]).all()


def test_one_impossible_draw_bars_its_point(drillmc, tiny_case, datasets):
    sets = ["map.weight_on_bit=5 kN .. 29 kN", "map.points=2 2", "wall.friction=0",
            "random.bit.force_limit=gamma 10%", "time.duration=0.02", "map.constraint=none"]
    assert "no valid case" in drillmc("map", tiny_case, sets=sets, status=1).stderr
    data = datasets(drillmc.folder / "tiny.h5")
    assert 0 < data["map/impossible"][1, 0] == data["map/impossible"][1, 1] < 16
    assert data["map/admissible"].tolist() == [[1, 1], [0, 0]]


@pytest.mark.parametrize("sets, reason", [
    (["map.weight_on_bit=90 kN .. 95 kN"], "no point of the map"),
    (["random.drive.rotation_speed=gamma 5%"], "random.drive.rotation_speed=none"),
])
def test_hopeless_map_is_refused(drillmc, tiny_case, sets, reason):
    assert reason in drillmc("map", tiny_case, sets=sets, status=2).stderr
    assert not list(drillmc.folder.iterdir())


def test_failed_motions_bar_their_points(drillmc, tiny_case, datasets):
    sets = ["time.integrator=implicit", "time.refinements=0", "time.step=2 ms", "map.points=2 2"]
    result = drillmc("map", tiny_case, "-n", 0, sets=sets, status=1)
    data = datasets(drillmc.folder / "tiny.h5")
    assert "not admissible, since a motion did not finish" in result.stderr
    assert data["map/unfinished"].any()
    assert (data["map/admissible"] == 1 - data["map/unfinished"]).all()


def test_partial_map_uses_what_there_is(drillmc, tiny_case, datasets):
    drillmc("map", tiny_case, "-n", 2, sets=ROUGH)
    before = datasets(drillmc.folder / "tiny.h5")["map/rop"]
    text = drillmc("map", tiny_case, "-n", 4, "--partial", sets=ROUGH).stdout
    assert "Not yet computed in full" in text
    assert (datasets(drillmc.folder / "tiny.h5")["map/rop"] == before).all()


def test_ranks_and_extension_leave_the_bits_alone(drillmc, tiny_case, assert_same_bits):
    drillmc("map", tiny_case, "-n", 5, "-o", "fresh.h5", sets=ROUGH)
    drillmc("map", tiny_case, "-n", 0, sets=ROUGH)
    drillmc("map", tiny_case, "-n", 2, "--resume", sets=ROUGH, ranks=3)
    drillmc("map", tiny_case, "-n", 5, "--resume", sets=ROUGH, ranks=2)
    assert_same_bits(drillmc.folder / "fresh.h5", drillmc.folder / "tiny.h5")
