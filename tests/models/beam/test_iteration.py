"""time.iteration_test, on the paper's own integrator."""

import pytest
from pytest import approx


@pytest.fixture
def solve(drillmc, datasets):
    def run(*sets):
        done = drillmc("solve", drillmc.root / "input/paper_implicit.ini", "-o", "a.h5", "--force",
                       sets=sets)
        return datasets(drillmc.folder / "a.h5"), done.stderr

    return run


def test_a_tight_test_on_displacement_finds_the_same_motion_and_warns(solve):
    short = ["time.step=0.02 ms", "time.output_step=1 ms", "time.duration=0.05"]
    usual, quiet = solve(*short)
    tight, said = solve(*short, "time.iteration_test=displacement",
                        "time.iteration_tolerance=1e-12")
    assert tight["nominal/bit_displacement"] == approx(usual["nominal/bit_displacement"], abs=1e-8)
    assert "friction unconverged" in said and "friction unconverged" not in quiet


def test_a_loose_one_throws_the_bit_back_but_keeps_its_advance(solve):
    """Converged, the bit hardly backs off, and the two agree to a fraction of a percent."""
    loose, _ = solve("time.iteration_test=displacement", "time.iteration_tolerance=4e-6")
    assert 3600 * loose["nominal/mean_velocity"] == approx(20, rel=0.03)
    assert loose["nominal/rop"] > 1.1 * loose["nominal/mean_velocity"]
