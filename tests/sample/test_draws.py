"""The laws against SciPy's, and what the samplings promise."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

TOOL = Path(os.environ.get("DRILLMC_BUILD", "build")) / "tests/sample/tool_sample"
GAMMA, BETA, LOGNORMAL, NORMAL, UNIFORM = range(5)
TAILS = np.array([2.0 ** -53, 1e-12, 1e-9, 1e-6, 1e-4])
SHARES = np.concatenate([TAILS, np.linspace(0.001, 0.999, 999), 1 - TAILS[::-1]])
SAMPLINGS = ["random", "lhs", "sobol"]


def tool(*arguments, given=b""):
    done = subprocess.run([TOOL, *map(str, arguments)], input=given, capture_output=True)
    assert done.returncode == 0, done.stderr
    return np.frombuffer(done.stdout)


def gamma(mean, dispersion):
    return stats.gamma(dispersion ** -2, scale=mean * dispersion ** 2)


def beta(mean, dispersion):
    a = mean / dispersion ** 2 * (1 / mean - dispersion ** 2 - 1)
    return stats.beta(a, a * (1 / mean - 1))


def lognormal(mean, dispersion):
    return stats.lognorm(np.log1p(dispersion ** 2) ** 0.5, scale=mean / np.hypot(1, dispersion))


def normal(mean, dispersion, lower, upper):
    std = mean * dispersion
    return stats.truncnorm((lower - mean) / std, (upper - mean) / std, mean, std)


def check_law(theirs, *law):
    values = tool("law", *law, given=SHARES.tobytes())
    assert np.isfinite(values).all() and (np.diff(values) >= -1e-15 * values[1:]).all()
    inner = slice(4, -4)  # further out SciPy's own inverses lose digits at large shapes
    assert_allclose(values[inner], theirs.ppf(SHARES[inner]), rtol=0, atol=1e-6 * theirs.std())
    assert_allclose(values[3], theirs.ppf(SHARES[3]), rtol=0, atol=1e-5 * theirs.std())


@pytest.mark.parametrize("shape", [2.01, 10, 100, 1e3, 1e4, 4e4, 4.9e4, 5.1e4, 1.9e5, 1e6])
def test_gamma(shape):
    check_law(gamma(3e4, shape ** -0.5), GAMMA, 3e4, shape ** -0.5, 0, "inf")


@pytest.mark.parametrize("shape", [0.2, 1, 10, 1e3, 1e4, 2.4e4, 4.9e4, 5.1e4, 1e6])
@pytest.mark.parametrize("mean", [1e-5, 0.01, 0.4, 0.5, 0.9, 0.999])
def test_beta(shape, mean):
    size = shape / min(mean, 1 - mean)
    dispersion = ((1 - mean) / mean / (size + 1)) ** 0.5
    check_law(beta(mean, dispersion), BETA, mean, dispersion, 0, 1)


@pytest.mark.parametrize("dispersion", [1e-3, 0.3, 2])
def test_lognormal(dispersion):
    check_law(lognormal(7, dispersion), LOGNORMAL, 7, dispersion, 0, "inf")


@pytest.mark.parametrize("bounds", [(0, np.inf), (9, 10.5), (18, 19), (0, 1)])
def test_truncated_normal(bounds):
    check_law(normal(10, 0.1, *bounds), NORMAL, 10, 0.1, *bounds)


def test_uniform():
    check_law(stats.uniform(0.19, 0.01), UNIFORM, 0.19, 0, 0.19, 0.2)


def test_sobol_points_are_scipys():
    """The polynomials reach degree 11, so 2^12 points use every start and every recurrence."""
    order = np.arange(4096)
    gray = order ^ order >> 1
    assert_array_equal(tool("sobol", 4096).reshape(4096, -1)[gray],
                       stats.qmc.Sobol(240, scramble=False).random(4096))


@pytest.fixture
def draw(tmp_path):
    """Each random key's draws, with the stiffest value last."""
    def run(laws, count, sampling="random", seed=1):
        off = dict.fromkeys(["bit.force_limit", "bit.force_rate", "bit.friction"], "none")
        lines = [f"{key} = {law}" for key, law in {**off, **laws}.items()]
        case = tmp_path / "case.ini"
        case.write_text("\n".join(["[study]", f"sampling = {sampling}", f"seed = {seed}",
                                   "[random]", *lines, ""]))
        return dict(zip(sorted(laws), tool("draws", case, count).reshape(count + 1, -1).T))
    return run


LAWS = {
    "bit.force_limit": ("gamma 1%", gamma(3e4, 0.01)),
    "bit.friction": ("beta 0.5%", beta(0.4, 0.005)),
    "string.damping": ("lognormal 30%", lognormal(0.01, 0.3)),
    "wall.friction": ("normal 50% 0.1 .. 0.6", normal(0.25, 0.5, 0.1, 0.6)),
    "well.diameter": ("uniform 190 mm .. 200 mm", stats.uniform(0.19, 0.01)),
}
TEXTS = {key: text for key, (text, _) in LAWS.items()}


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_draws_follow_their_laws_independently(draw, sampling):
    drawn = draw(TEXTS, 4096, sampling)
    shares = np.array([law.cdf(drawn[key][:-1]) for key, (_, law) in LAWS.items()])
    assert min(stats.kstest(row, "uniform").pvalue for row in shares) > 1e-3
    assert np.abs(np.corrcoef(shares) - np.eye(len(LAWS))).max() < 4 / np.sqrt(4096)
    for values in drawn.values():
        assert values[-1] >= values[:-1].max()


@pytest.mark.parametrize("sampling", ["lhs", "sobol"])
def test_every_doubling_of_a_replicate_fills_every_stratum(draw, sampling):
    for key, values in draw(TEXTS, 8 * 64, sampling).items():
        shares = LAWS[key][1].cdf(values[:-1]).reshape(64, 8)
        for size in 2, 4, 8, 16, 32, 64:
            strata = np.sort((shares[:size] * size).astype(int), axis=0)
            assert (strata.T == np.arange(size)).all()


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_a_draw_depends_on_its_key_seed_and_index_alone(draw, sampling):
    together = draw(TEXTS, 100, sampling)
    for key, text in TEXTS.items():
        assert_array_equal(draw({key: text}, 37, sampling)[key][:37], together[key][:37])
    for key, values in draw(TEXTS, 100, sampling, seed=2).items():
        assert not np.isin(values[:-1], together[key]).any()


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_a_row_of_a_file_stays_together(draw, tmp_path, sampling):
    rows = "".join(f"{0.1 * i:.1f},{100 * i}\n" for i in range(1, 9))
    (tmp_path / "rock.csv").write_text("friction,rate\n" + rows)
    (tmp_path / "wall.csv").write_text("mu,unused\n" + rows)
    drawn = draw({"bit.friction": "csv rock.csv friction", "bit.force_rate": "csv rock.csv rate",
                  "wall.friction": "csv wall.csv mu"}, 1024, sampling)
    assert_allclose(drawn["bit.force_rate"], 1000 * drawn["bit.friction"])
    assert abs(np.corrcoef(drawn["bit.friction"], drawn["wall.friction"])[0, 1]) < 0.12
    _, counts = np.unique(drawn["bit.friction"][:-1], return_counts=True)
    assert len(counts) == 8 and stats.chisquare(counts).pvalue > 1e-3
    alone = draw({"bit.friction": "csv rock.csv friction"}, 1024, sampling)
    assert_array_equal(alone["bit.friction"], drawn["bit.friction"])
