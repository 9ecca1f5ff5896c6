"""A model that src/ has never heard of goes through every command, and meets its closed forms.

The load is uniform about 10 N with a deviation of 1 N, and the stiffness gamma about 400 N/m with
one of 20 N/m. The mass of 1 kg starts from rest at 10 mm.
"""

import re
import subprocess
import time

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

MEAN_REACH = 2 * 10 / (400 * (1 - 0.05**2)) - 0.01  # E[1/k] = 1 / (mean (1 - dispersion^2))


def draws(data):
    return data["parameters/spring.load"], data["parameters/spring.stiffness"]


def report_of(oscillator, *files):
    """The names of the figures, and the words of the page above its case."""
    done = subprocess.run([oscillator.drillmc.root / "postproc/drillmc-plot", oscillator.file,
                           *files, "-o", "report"], cwd=oscillator.folder, capture_output=True,
                          text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    page = (oscillator.folder / "report/report.html").read_text()
    text = re.sub("<[^>]*>", " ", page[page.index("<body"):page.index('id="section-case"')])
    if not files:
        assert not re.search(r"formulation|\b(bit|string|wall|drive|modes?|conv)\b", text)
    return {path.stem for path in oscillator.folder.glob("report/*.png")}, text


def test_it_links_no_other_model(drillmc):
    symbols = subprocess.run(["nm", drillmc.build / "tests/engine/tool_oscillator"],
                             capture_output=True, text=True, check=True).stdout
    assert "dmc_study_map" in symbols
    assert not re.search("dmc_(beam|well|rom)", symbols)


def test_it_has_its_own_keys_and_refusals(oscillator):
    assert "stiffness = 400 N/m" in oscillator("check").stdout
    assert "unknown key" in oscillator("check", sets=["bit.friction=0.3"], status=2).stderr
    unstable = oscillator("run", sets=["time.step=10 ms", "spring.mass=0.005 kg"], status=2)
    assert "--set: time.step: is beyond the stability limit" in unstable.stderr
    assert "the oscillator model has no command modes" in oscillator("modes", status=2).stderr
    assert list(oscillator.folder.iterdir()) == [oscillator.case]


def test_run(oscillator, datasets):
    oscillator("run", "-n", 200, ranks=2)
    data = datasets(oscillator.file)
    load, stiffness = draws(data)
    motions = oscillator.position(data["time"], load[:, None], stiffness[:, None])
    assert_allclose(data["histories/position"], motions, rtol=1e-7)
    assert_allclose(data["statistics/position/mean"], motions.mean(axis=0), rtol=1e-7)
    assert_allclose(data["nominal/position"], oscillator.position(data["time"]), rtol=1e-11)
    assert_allclose(data["samples/final_position"], motions[:, -1], rtol=1e-11)
    assert_allclose(data["samples/reach"], 2 * load / stiffness - 0.01, rtol=2e-5)
    assert_allclose(data["samples/energy"], (load - 0.01 * stiffness)**2 / (2 * stiffness),
                    rtol=2e-4)
    assert abs(data["summary/reach/mean"] - MEAN_REACH) < data["summary/reach/half_width"]
    assert data["spectra/velocity/peak_frequency"][0] == pytest.approx(20 / (2 * np.pi), abs=0.25)
    with h5py.File(oscillator.file) as file:
        names = "model", "scalars", "main_scalars", "channels", "diagnostic_channels"
        assert [file.attrs[name] for name in names] == [
            "oscillator", "reach final_position first_force energy",
            "reach final_position first_force", "position velocity", ""]


def test_converge(oscillator, datasets):
    oscillator("converge", "-n", 1024, sets=["study.sampling=sobol"])
    data = datasets(oscillator.file)
    error = abs(data["convergence/reach/mean"][-1] - MEAN_REACH)
    assert error < data["convergence/reach/half_width"][-1] < 1e-3 * MEAN_REACH
    assert data["convergence/first_force/std"][-1] == pytest.approx(np.sqrt(1.04), rel=3e-3)
    assert data["convergence/reach/rate"] > 0.8
    assert not {"convergence/conv", "convergence/fluctuation"} & data.keys()
    figures, text = report_of(oscillator)
    assert figures == {"densities", "densities_other", "envelopes", "parameters", "intervals",
                       "settling", "histories", "spectra"}
    assert "oscillator model" in text and re.search(r"farthest position\s+40\.1", text)


def test_converge_the_model(oscillator, datasets):
    oscillator("run", "-n", 32, "-o", "draws.h5")
    oscillator("converge", "--model", "-n", 32)
    drawn = draws(datasets(oscillator.folder / "draws.h5"))
    change = oscillator.position(2, *drawn, step=5e-4) - oscillator.position(2, *drawn)
    assert_allclose(datasets(oscillator.file)["budget/final_position/effect"], [change.mean()],
                    rtol=1e-7)
    figures, text = report_of(oscillator)
    assert figures == {"budget"} and "change with twice the steps" in text


def test_sensitivity(oscillator, datasets):
    """F - k x0 is a sum of two terms, whose variances are 1 and 0.04."""
    oscillator("sensitivity", "-n", 1024, sets=["study.sampling=sobol"])
    data = datasets(oscillator.file)
    assert data["sensitivity/parameter"].tolist() == [b"spring.load", b"spring.stiffness"]
    for index in "first", "total":
        assert_allclose(data[f"sensitivity/first_force/{index}"], [1 / 1.04, 0.04 / 1.04],
                        atol=0.005)
    assert report_of(oscillator)[0] == {"sobol", "sobol_other"}


def test_map(oscillator, datasets):
    """The farthest reach with a first force of at most 11.5 N is 2 x 14 N / k - 7.5 mm."""
    oscillator("map", "-n", 0, sets=["random.spring.load=none", "map.points=5 5",
                                     "map.constraint=first_force <= 11.5 N"])
    data = datasets(oscillator.file)
    load, start = np.meshgrid(np.linspace(8, 16, 5), np.linspace(0, 0.01, 5), indexing="ij")
    assert_allclose(data["map/reach"], 2 * load / 400 - start, rtol=2e-5)
    assert np.array_equal(data["map/admissible"], load - 400 * start <= 11.5)
    with h5py.File(oscillator.file) as file:
        assert file["map"].attrs["best_index"].tolist() == [3, 3]
    figures, text = report_of(oscillator)
    assert figures == {"map", "map_other"} and re.search(r"farthest position\s+62\.5", text)


def test_two_models_share_a_report(oscillator, tiny_case):
    oscillator("run", "-n", 8)
    oscillator.drillmc("run", tiny_case, "-n", 8)
    figures, text = report_of(oscillator, "tiny.h5")
    assert figures >= {"histories", "envelopes", "spectra", "bit_axial", "envelope_bit", "static"}
    assert "farthest position" in text and "rate of penetration" in text


def test_a_kill_and_a_resume_on_other_ranks_change_no_bit(oscillator, assert_same_bits):
    slow = ["-n", 120, "--set", "time.step=0.005 ms"]
    process = oscillator.start("run", *slow)
    while sum(path.stat().st_size for path in oscillator.journals()) < 20000:
        assert process.poll() is None
        time.sleep(0.001)
    process.kill()
    oscillator.drillmc.finish(process, status=-9)
    assert not oscillator.file.exists()
    resumed = re.search(r"Resumed with (\d+)", oscillator("run", *slow, "--resume", ranks=3).stdout)
    assert 9 <= int(resumed[1]) < 120
    oscillator("run", *slow, "-o", "unbroken.h5", ranks=2)
    assert_same_bits(oscillator.file, oscillator.folder / "unbroken.h5")
