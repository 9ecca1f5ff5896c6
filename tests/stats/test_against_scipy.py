"""src/stats against NumPy and SciPy."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

TOOL = Path(os.environ.get("DRILLMC_BUILD", "build")) / "tests/stats/tool_statistics"


def ours(what, values=(), a=0, b=0):
    done = subprocess.run([TOOL, what, str(a), str(b)], input=np.asarray(values, float).tobytes(),
                          capture_output=True, check=True)
    return np.frombuffer(done.stdout)


def describe(values, probability=0.5, replicates=0):
    """Rows: the mean with its standard error and half-width; the deviation; the quantile."""
    return ours("describe", values, probability, replicates).reshape(3, 3)


@pytest.fixture
def rng():
    return np.random.default_rng(5)


@pytest.mark.parametrize("count", [2, 3, 17, 1000])
@pytest.mark.parametrize("probability", [0.025, 0.5, 0.975])
def test_moments_and_quantiles_leave_out_failed_values(rng, count, probability):
    kept = 1e6 + rng.gamma(2, size=count).round(1 if count > 100 else 9)  # narrow, with ties
    mean, std, quantile = describe(np.insert(kept, [0, 2], np.nan), probability)
    error = stats.sem(kept)
    assert_allclose(mean, [kept.mean(), error, stats.t.isf(0.025, count - 1) * error], rtol=1e-9)
    assert_allclose(std[0], kept.std(ddof=1), rtol=1e-9)
    assert_allclose(quantile[0], np.quantile(kept, probability), rtol=1e-15)


def test_degenerate_samples():
    assert np.isnan(describe([])).all()
    assert np.isnan(describe([np.nan] * 9, replicates=4)).all()
    single = describe([0.3])
    assert single[0, 0] == single[2, 0] == 0.3 and np.isnan(single).sum() == 7
    assert describe([0.1] * 100).tolist() == [[0.1, 0, 0], [0, 0, 0], [0.1, 0.1, 0.1]]


def test_a_replicated_mean_has_the_interval_of_the_replicates(rng):
    values = rng.normal(size=(32, 8)) + rng.normal(size=8)
    half_width = stats.t.isf(0.025, 7) * stats.sem(values.mean(axis=0))
    assert_allclose(describe(values.ravel(), replicates=8)[0, 2], half_width)


def bound_means(samples, replicates=0):
    """Of each row: the mean, its bounds, Student's half-width and the evident skew."""
    return ours("means", samples, samples.shape[1], replicates).reshape(-1, 5).T


@pytest.mark.parametrize("sign", [1, -1])
def test_the_far_bound_of_a_mean_solves_halls_cubic(rng, sign):
    values = sign * rng.lognormal(size=(20, 64))
    mean, lower, upper, half_width, _ = bound_means(values)
    near, far = (lower, upper)[::sign]
    skew = stats.skew(values, axis=1, bias=False) / 8
    t = (mean - far) / stats.sem(values, axis=1)
    assert_allclose(t + skew * t**2 / 3 + skew**2 * t**3 / 27 + skew / 6,
                    -sign * stats.t.isf(0.025, 63))
    assert_allclose(near, mean - sign * half_width)


@pytest.mark.parametrize("law", [stats.norm(), stats.expon(), stats.lognorm(1)])
@pytest.mark.parametrize("count, replicates, least", [(16, 0, 0.92), (64, 0, 0.94), (64, 8, 0.9)])
def test_the_bounds_of_a_mean_hold_it_despite_skew(rng, law, count, replicates, least):
    """Student's interval holds the lognormal's 86, 91 and 85 % of the time."""
    shares = rng.random((4000, count))
    if replicates:  # each has one draw in each stratum
        shares = (np.arange(count) // replicates + shares) * replicates / count
    _, lower, upper, _, _ = bound_means(law.ppf(shares), replicates)
    assert least < np.mean((lower <= law.mean()) & (law.mean() <= upper)) < 0.98


@pytest.mark.parametrize("count", [8, 16, 64])
def test_a_normal_sample_is_seldom_called_skewed(rng, count):
    assert np.mean(bound_means(rng.normal(size=(4000, count)))[4] > 0) < 0.02


def test_the_deviation_of_a_normal_sample_has_about_the_chi_square_interval(rng):
    values = rng.normal(size=4000)
    exact = values.std(ddof=1) * np.sqrt(3999 / stats.chi2.isf([0.025, 0.975], 3999))
    assert_allclose(describe(values)[1, 1:], exact, rtol=2e-3)


@pytest.mark.parametrize("count", [146, 1024, 39_000, 390_000, 2_000_000])
@pytest.mark.parametrize("probability", [0.025, 0.5, 0.975])
def test_quantile_bounds_are_the_binomial_order_statistics(rng, count, probability):
    bounds = describe(rng.permutation(count), probability)[2, 1:]
    expected = stats.binom.ppf([0.025, 0.975], count, probability) - [1, 0]
    assert_allclose(bounds, expected, atol=1 if count > 100_000 else 0)


@pytest.mark.parametrize("replicates", [0, 8])
def test_too_few_values_give_no_outer_bound(rng, replicates):
    values = rng.normal(size=145)
    assert np.isnan(describe(values, 0.025, replicates)[2]).tolist() == [False, True, False]
    assert np.isnan(describe(values, 0.975, replicates)[2]).tolist() == [False, False, True]


@pytest.mark.parametrize("hits, trials", [(0, 128), (13, 128), (5, 5)])
def test_binomial_interval(hits, trials):
    assert_allclose(ours("binomial", a=hits, b=trials)[1:],
                    stats.binomtest(hits, trials).proportion_ci(method="wilson"))


def test_density(rng):
    values = rng.gamma(3, size=500)
    x, pdf = ours("density", values).reshape(2, -1)
    width = 0.9 * min(values.std(ddof=1), stats.iqr(values) / 1.34) * 500 ** -0.2
    assert_allclose(pdf, stats.gaussian_kde(values, width / values.std(ddof=1))(x), atol=1e-12)


@pytest.mark.parametrize("values", [[5e8], [0, 0], [-1e-9] * 9, [1, 1 + 2e-16], [1, 1 + 2e-12],
                                    [0] * 99 + [1], [*np.linspace(0, 1, 99), 1e6]])
def test_any_density_has_unit_area_on_a_rising_grid(values):
    x, pdf = ours("density", values).reshape(2, -1)
    assert (np.diff(x) > 0).all()
    assert np.trapz(pdf, x) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("count", [2, 51, 4096, 5001, 100_003])
def test_periodogram(rng, count):
    values = 7 + np.sin(0.3 * np.arange(count)) + rng.normal(size=count)
    _, power = signal.periodogram(values, 500, "hann")
    assert_allclose(ours("periodogram", values, 0.002), 10 * np.log10(power), atol=1e-6)


def test_a_constant_signal_has_a_finite_spectrum():
    assert (ours("periodogram", [0.1] * 50, 0.002) == -400).all()


@pytest.mark.parametrize("count, reach, window", [(300, 2, 5), (300, 25, 51), (10, 25, 9)])
def test_smoothing(rng, count, reach, window):
    values = rng.normal(size=count)
    assert_allclose(ours("smooth", values, reach), signal.savgol_filter(values, window, 3),
                    atol=1e-9)


@pytest.mark.parametrize("most", [0, 4, 64])
def test_peaks(rng, most):
    values = rng.normal(size=400).cumsum()
    peaks, _ = signal.find_peaks(values, prominence=3)
    assert len(peaks) > 4
    assert ours("peaks", values, 3, most).tolist() == sorted(peaks, key=lambda i: -values[i])[:most]


def test_the_size_needed_gives_the_interval_asked_for(rng):
    values = rng.normal(size=4096)
    rate, for_mean, for_std = ours("settle", values, 0.3)
    sizes = np.arange(2, 1000)
    widths = stats.t.isf(0.025, sizes - 1) * values.std(ddof=1) / np.sqrt(sizes)
    assert for_mean == sizes[widths <= 0.3][0]
    assert rate == pytest.approx(0.5, abs=0.08)
    assert for_std == pytest.approx((1.96 / 0.1) ** 2 / 2, rel=0.1)


def test_scrambled_points_settle_faster():
    points = np.hstack([stats.qmc.Sobol(1, seed=seed).random(256) for seed in range(8)]).ravel()
    assert ours("settle", points, 1e-3, 8)[0] == pytest.approx(1.5, abs=0.15)
    for half_width in 1e-2, 1e-3:
        size = int(ours("settle", points, half_width, 8)[1])
        assert describe(points[:size], replicates=8)[0, 2] <= half_width
        assert describe(points[:size // 2], replicates=8)[0, 2] > half_width
    size = int(ours("settle", points, 1, 8)[2])
    _, lower, upper = describe(points[:size], replicates=8)[1]
    assert np.log(upper / lower) / 2 <= 0.1


def test_indices_agree_with_openturns(rng):
    openturns = pytest.importorskip("openturns")
    rows = 20_000
    a, b = rng.uniform(-np.pi, np.pi, (2, rows, 3))
    design = np.vstack([a, b] + [np.where(np.arange(3) == i, b, a) for i in range(3)])
    y = np.sin(design[:, 0]) * (1 + 0.1 * design[:, 2] ** 4) + 7 * np.sin(design[:, 1]) ** 2
    theirs = openturns.JansenSensitivityAlgorithm(design, y[:, None], rows)
    base, other, *mixed = y.reshape(5, rows)
    for i in range(3):
        first, total, _ = ours("indices", [base, other, base, mixed[i]]).reshape(3, 3)
        assert first[0] == pytest.approx(theirs.getFirstOrderIndices()[i], abs=0.02)
        assert total[0] == pytest.approx(theirs.getTotalOrderIndices()[i], rel=0.02)


def test_a_result_that_varies_by_round_off_has_no_indices(rng):
    assert np.isnan(ours("indices", 1 + 1e-15 * rng.normal(size=400))).all()
