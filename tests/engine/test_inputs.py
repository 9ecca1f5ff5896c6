"""Correlated and bounded laws, and the user's own tables, on the oscillator."""

import io

import numpy as np
import pytest
from pytest import approx
from scipy import stats

BRIEF = ["time.duration=0.2 s", "output.histories=no"]
THREE = "[random]\nspring.start = lognormal 20%\n[correlation]\n"


@pytest.mark.parametrize("sampling", ["random", "lhs", "sobol"])
def test_correlated_keys_keep_their_laws(oscillator, datasets, sampling):
    oscillator.case.write_text(THREE + "spring.start  spring.load = 0,7\n"
                               "Spring.Stiffness, spring.start = -0.4\n")
    oscillator("run", "-n", 4096, sets=[*BRIEF, f"study.sampling={sampling}"])
    data = datasets(oscillator.file)
    load, start, stiffness = (data[f"parameters/spring.{key}"]
                              for key in ("load", "start", "stiffness"))
    ranks = stats.spearmanr(np.column_stack([load, start, stiffness]))[0]
    assert ranks[[0, 1, 0], [1, 2, 2]] == approx([0.7, -0.4, 0], abs=0.04)
    assert stats.kstest(stiffness, stats.gamma(400).cdf).pvalue > 0.01
    assert stats.kstest(start, stats.lognorm(np.log(1.04)**0.5, 0, 0.01 / 1.04**0.5).cdf)[1] > 0.01


def test_sensitivity_takes_correlated_keys_as_one(oscillator, datasets):
    """The reach is linear in load and start, which move it by 5 mm and 2 mm; the mass does not."""
    oscillator.case.write_text("[random]\nspring.load = normal 10%\nspring.start = normal 20%\n"
                               "spring.stiffness = gamma 5%\n"
                               "[correlation]\nspring.load spring.start = 0.8\n")
    oscillator("sensitivity", "-n", 2048, sets=[*BRIEF, "study.sampling=sobol"])
    data = datasets(oscillator.file)
    assert list(data["sensitivity/parameter"]) == [b"spring.load+spring.start", b"spring.stiffness"]
    pair = 5**2 + 2**2 - 2 * 5 * 2 * 2 * np.sin(np.pi * 0.8 / 6)
    assert data["sensitivity/reach/first"] == approx(np.array([pair, 2.5**2]) / (pair + 2.5**2),
                                                     abs=0.02)


@pytest.mark.parametrize("lines, message", [
    ("spring.load spring.start = 0.9\nspring.start spring.stiffness = 0.9",
     "case.ini:5: correlation.spring.start_spring.stiffness = 0.9: the correlations among "
     "spring.load, spring.start, spring.stiffness cannot all hold"),
    ("spring.load spring.start = 1", "not positive definite"),
    ("spring.load spring.start = 1.5", "from -1 to 1"),
    ("spring.load spring.mass = 0.5", "spring.mass is not random"),
    ("spring.load spring.strat = 0.5", "write two keys"),
    ("spring.load spring.load = 0.5", "two different keys"),
    ("spring.load spring.start = 0.5\nspring.start spring.load = 0.4", "also given at"),
])
def test_an_impossible_correlation_is_refused(oscillator, lines, message):
    oscillator.case.write_text(THREE + lines)
    assert message in oscillator("check", status=2).stderr


def test_saved_work_knows_its_correlation(oscillator):
    oscillator("run", "-n", 40, sets=BRIEF)
    assert "correlation.spring.load spring.stiffness (not set, now 0.5)" in oscillator(
        "run", "-n", 48, "--resume", sets=[*BRIEF, "correlation.spring.stiffness spring.load=0.5"],
        status=2).stderr


def draws_of(oscillator, datasets, key, *sets, n=()):
    done = oscillator("run", *n, "--force", sets=[*BRIEF, *sets])
    return datasets(oscillator.file)[f"parameters/{key}"], done.stderr


@pytest.mark.parametrize("law, theirs", [
    ("gamma 20% 350 .. 600 N/m", stats.gamma(25, scale=16)),
    ("gamma 0.1% 399.9 to 401", stats.gamma(1e6, scale=4e-4)),
    ("lognormal 50 % 350 .. 600 N/m", stats.lognorm(np.log(1.25)**0.5, 0, 400 / 1.25**0.5)),
])
def test_any_law_is_cut_to_its_bounds(oscillator, datasets, law, theirs):
    drawn, _ = draws_of(oscillator, datasets, "spring.stiffness", f"random.spring.stiffness={law}",
                        "study.sampling=lhs", n=("-n", 512))
    low, high = theirs.cdf([399.9, 401] if "to" in law else [350, 600])
    assert (np.sort(theirs.cdf(drawn)) - low) / (high - low) == approx(
        (np.arange(512) + 0.5) / 512, abs=1 / 64)


LOADS, STARTS = np.array([12.5, 8, 11, 8, 9.25]), np.array([0.01, 0.002, -0.004, 0.003, 0.02])
PLAIN = "spring.load,spring.start\n" + "".join(f"{a},{b}\n" for a, b in zip(LOADS, STARTS))


def saved_by_numpy(columns=(LOADS, STARTS), **options):
    text = io.StringIO()
    np.savetxt(text, np.column_stack(columns), **options)
    return text.getvalue()


@pytest.mark.parametrize("text", [
    PLAIN,
    saved_by_numpy(header="spring.load spring.start"),
    saved_by_numpy(header="spring.load,spring.start", delimiter=","),
    saved_by_numpy(header="made by a script\nspring.load\tspring.start", delimiter="\t"),
    saved_by_numpy(header="spring.load spring.start", comments=""),
    saved_by_numpy([LOADS], header="spring.load"),
    "," + "".join(f"{i - 1 if i else ''},{row}\n".lstrip(",")
                  for i, row in enumerate(PLAIN.splitlines())),
    PLAIN + f"\n{LOADS.sum()},{STARTS.sum():.3f}\n",
    PLAIN + f",\n{LOADS.mean():.2f},\n",
    PLAIN.replace("\n11", "\n\n11"),
], ids=range(10))
def test_a_design_runs_in_order_and_a_law_draws_from_its_rows(oscillator, datasets, text):
    (oscillator.folder / "d.csv").write_text(text)
    drawn, _ = draws_of(oscillator, datasets, "spring.load", "study.design=d.csv")
    assert list(drawn) == list(LOADS)
    drawn, _ = draws_of(oscillator, datasets, "spring.load", "random.spring.load=csv d.csv",
                        n=("-n", 64))
    assert set(drawn) == set(LOADS)


def test_rows_of_statistics_are_no_draws_and_resampling_is_not_silent(oscillator, datasets):
    (oscillator.folder / "d.csv").write_text(
        "sample,load\nA,9\nB,12\nC,10\nAverage,10.33\nStd Dev,1.53\n\nMinimum,8\n")
    drawn, said = draws_of(oscillator, datasets, "spring.load", "random.spring.load=csv d.csv",
                           n=("-n", 3))
    assert set(drawn) <= {9, 12, 10}
    assert "totals and means, as on line 5" in said and "name the file as study.design" in said


@pytest.mark.parametrize("text, options, message", [
    ("spring.lod,spring.start\n1,0\n", [], "d.csv:1: spring.lod: \"spring.lod\" is no key"),
    ("time.step\n0.001\n", [], "it is no physical quantity"),
    ("spring.load\n1\n-5\n", [], "d.csv:3: spring.load = -5"),
    (PLAIN, ["-n", 6], "study.design has only 5 rows"),
])
def test_a_design_that_cannot_run_is_refused(oscillator, text, options, message):
    (oscillator.folder / "d.csv").write_text(text)
    assert message in oscillator("run", *options, sets=["study.design=d.csv"], status=2).stderr


@pytest.mark.parametrize("written, run, warning", [(9, 5, "only 5 rows"), (2, 2, "give -n 5")])
def test_a_case_s_count_that_does_not_fit_a_design_is_warned_of(oscillator, datasets, written, run,
                                                                warning):
    (oscillator.folder / "d.csv").write_text(PLAIN)
    oscillator.case.write_text(f"[study]\nrealizations = {written}\n")
    assert warning in oscillator("run", sets=[*BRIEF, "study.design=d.csv"]).stderr
    assert len(datasets(oscillator.file)["samples/status"]) == run
