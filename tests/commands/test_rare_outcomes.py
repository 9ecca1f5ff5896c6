"""A study says so when it is too small for what is asked of it."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

RARE = Path(__file__).with_name("rare.ini")


@pytest.mark.parametrize("target, tolerance, reason", [
    ("stuck_fraction", "0.1%", "it can jump"),
    ("stick_slip_index", "90%", "it can jump"),
    ("mean_drive_force", "1%", "every draw gave the same value"),
])
def test_a_rule_is_not_met_by_what_has_not_happened(drillmc, target, tolerance, reason):
    done = drillmc("run", RARE, "-n", 32, sets=[f"study.target={target}",
                                                f"study.tolerance={tolerance}"])
    assert "met study.tolerance at 32" not in done.stdout
    assert f"has not met study.tolerance at the cap of 32 realizations, as {reason}" in done.stderr


def test_a_range_needs_draws_beyond_its_ends_and_a_density_its_domain(drillmc, datasets):
    done = drillmc("converge", RARE, "-n", 32, sets=["study.envelope=99.98%"])
    assert "32 realizations cannot support a 99.98 % range" in done.stderr
    assert "-n 9999 or more" in done.stderr
    assert np.isnan(datasets(drillmc.folder / "rare.h5")["convergence/stuck_fraction/needed"])

    done = drillmc("run", RARE, "-n", 40, "--force", sets=["bit.friction=0.38"])
    assert "cannot support" not in done.stderr + done.stdout
    data = datasets(drillmc.folder / "rare.h5")
    assert 0.2 < (data["samples/stuck_fraction"] == 0).mean() < 0.8
    for name in ("stuck_fraction", "stick_slip_index"):
        x, pdf = data[f"densities/{name}/x"], data[f"densities/{name}/pdf"]
        assert x[0] == 0
        assert ((pdf[1:] + pdf[:-1]) * np.diff(x)).sum() / 2 == approx(1, abs=1e-3)
