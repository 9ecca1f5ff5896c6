"""`run`: its results against NumPy, and their independence of ranks and of n."""

import h5py
import numpy as np
import pytest
import xarray
from scipy import stats

N = 64
# A hole that is narrower than the tube in about a third of the draws.
SOME_IMPOSSIBLE = "random.well.diameter=uniform 145 mm .. 190 mm"


@pytest.fixture(scope="module")
def study(module_drillmc, tiny_case):
    module_drillmc("run", tiny_case, "-n", N, "--set", "study.envelope=90%")
    return module_drillmc.folder / "tiny.h5"


def assert_statistics_are_numpys(file):
    finished = file["samples/status"][()] == 0
    tails = [(1 - file.attrs["envelope"]) / 2, (1 + file.attrs["envelope"]) / 2]
    pairs = [("histories", "statistics"), ("samples", "summary")]
    for values, name, group in [(file[a][name], name, b) for a, b in pairs for name in file[b]]:
        x = values[()][finished].astype(np.float64)
        expected = [x.mean(axis=0), x.std(axis=0, ddof=1), *np.quantile(x, tails, axis=0)]
        for statistic, wanted in zip(["mean", "std", "lower", "upper"], expected):
            np.testing.assert_allclose(file[group][name][statistic][()], wanted, rtol=0,
                                       atol=1e-13 * np.abs(x).max(), err_msg=name)


@pytest.mark.parametrize("ranks", [2, 3, 64])
def test_the_rank_count_changes_no_bit(drillmc, tiny_case, study, assert_same_bits, ranks):
    done = drillmc("run", tiny_case, "-n", N, "--set", "study.envelope=90%", ranks=ranks)
    assert_same_bits(drillmc.folder / "tiny.h5", study)
    assert done.stdout.count("half_width (95 %)") == 1
    assert [path.name for path in drillmc.folder.iterdir()] == ["tiny.h5"]


def test_a_path_that_mpi_io_cannot_take_works(drillmc, tiny_case, study, assert_same_bits):
    path = drillmc.folder / ("d" * 250) / "at 12:30.h5"
    path.parent.mkdir()
    drillmc("run", tiny_case, "-n", N, "--set", "study.envelope=90%", "-o", path, ranks=3)
    assert_same_bits(path, study)


@pytest.mark.parametrize("n, ranks", [(16, None), (1, 3)])
def test_a_smaller_study_is_the_start_of_a_larger(drillmc, tiny_case, study, datasets, n, ranks):
    drillmc("run", tiny_case, "-n", n, ranks=ranks)
    small, large = datasets(drillmc.folder / "tiny.h5"), datasets(study)
    names = [name for name in large
             if name.split("/")[0] in ("parameters", "samples", "histories", "convergence")
             and name != "histories/time"]
    assert len(names) > 30
    for name in names:
        assert small[name].tobytes() == large[name][:n].tobytes(), name


def test_statistics_equal_numpys(study):
    with h5py.File(study) as file:
        assert_statistics_are_numpys(file)
        assert file["histories/bit_velocity"].dtype == np.float32
        conv = np.sqrt(np.cumsum(file["samples/square_norm"]) / np.arange(1, N + 1))
        np.testing.assert_allclose(file["convergence/conv"], conv, rtol=1e-14)
        np.testing.assert_allclose(file["summary/rop/half_width"][()],
                                   stats.t.ppf(0.975, N - 1) * stats.sem(file["samples/rop"]))
        x, pdf = file["densities/rop/x"], file["densities/rop/pdf"]
        assert np.sum(pdf) * (x[1] - x[0]) == pytest.approx(1, 1e-3)
        # The histories are those of the realizations whose scalars lie beside them.
        assert np.array_equal(file["histories/bit_velocity"][:, -1],
                              file["samples/final_bit_velocity"][()].astype(np.float32))


def test_statistics_over_several_slabs_equal_numpys(drillmc, tiny_case):
    """Two ranks take 32 MB of histories at a time; this has 45."""
    drillmc("run", tiny_case, "-n", 251, "--set", "time.output_step=2e-5 s", ranks=2)
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        assert sum(channel.nbytes for channel in file["histories"].values()) > 40e6
        assert_statistics_are_numpys(file)


def test_a_stored_draw_reruns_its_realization(drillmc, tiny_case, study):
    with h5py.File(study) as file:
        sets = [f"{key}={draws[37]!r}" for key, draws in file["parameters"].items()]
        sets.append(f"time.step={file.attrs['step']!r}")
        expected = file["samples/efficiency"][37]
        assert np.sum(np.isclose(file["samples/efficiency"], expected, rtol=1e-9, atol=0)) == 1
    drillmc("solve", tiny_case, sets=sets)
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        assert file["nominal/efficiency"][()] == pytest.approx(expected, rel=1e-9)


def test_xarray_opens_every_group_with_named_axes_and_units(study):
    groups = ["/"]
    with h5py.File(study) as file:
        file.visititems(lambda name, item: groups.append(name)
                        if isinstance(item, h5py.Group) else None)
        assert (file.attrs["format"], file.attrs["format_version"]) == ("drillmc", 2)
    shapes = {}
    for group in groups:
        with xarray.open_dataset(study, group=group, engine="h5netcdf",
                                 decode_timedelta=False) as opened:
            for name, variable in opened.variables.items():
                assert variable.attrs["units"] and variable.attrs["long_name"], (group, name)
                shapes[f"{group}/{name}"] = variable.dims
    assert shapes["histories/bit_velocity"] == ("sample", "time")
    assert shapes["statistics/drive_force/upper"] == ("time",)
    assert shapes["parameters/bit.friction"] == ("sample",)
    assert shapes["densities/rop/pdf"] == ("x",)
    assert not any("phony" in axis for axes in shapes.values() for axis in axes)


def test_failed_realizations_are_counted_and_left_out(drillmc, tiny_case):
    done = drillmc("run", tiny_case, "-n", 24, "--set", SOME_IMPOSSIBLE, ranks=2, status=1)
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        narrow = file["parameters/well.diameter"][()] <= 0.160
        assert 0 < narrow.sum() < 24
        assert np.array_equal(file["samples/status"][()] != 0, narrow)
        assert (file.attrs["failed"], file.attrs["finished"]) == (narrow.sum(), (~narrow).sum())
        assert np.isnan(file["samples/rop"][()][narrow]).all()
        assert_statistics_are_numpys(file)
    assert done.stderr.count(f"{narrow.sum()} of 24 realizations did not finish") == 1
    drillmc("run", tiny_case, "-n", 24, "--set", SOME_IMPOSSIBLE, "--resume", status=1)


@pytest.mark.parametrize("output, words", [
    ("missing/a.h5", "No such file or directory"),
    (".", "is a folder"),
    ("x" * 300, "File name too long"),
])
def test_an_unwritable_path_is_refused_before_any_work(drillmc, tiny_case, output, words):
    done = drillmc("run", tiny_case, "-n", 50000, "-o", output, "--force", status=2)
    assert words in done.stderr
    assert not list(drillmc.folder.iterdir())


def test_a_study_that_cannot_fit_is_refused_before_any_work(drillmc, tiny_case):
    """Its histories would take 720 TB."""
    done = drillmc("run", tiny_case, "-n", 4000000, "--set", "time.duration=10000 s", status=2)
    assert "GB" in done.stderr and "-n" in done.stderr
    assert not list(drillmc.folder.iterdir())
