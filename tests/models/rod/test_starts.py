"""Whether the verdict says that stick-slip hangs on the start, and whether it then does."""

import h5py
import numpy as np
import pytest

EDGE = "drive.rotation_speed=190 rpm"
TRIED = ("stick_slip_growth", "hard_start_index", "latent_index")


def study(drillmc, command, *options, sets):
    drillmc(command, drillmc.root / "input/horizontal.ini", "--force", *options, sets=sets)
    with h5py.File(drillmc.folder / "horizontal.h5") as file:
        group = file["samples" if command == "run" else "nominal"]
        return ({name: group[name][()] for name in group},
                {name: dict(found.attrs) for name, found in file["answer"].items()})


def test_the_trials_foretell_the_motions_from_any_start(drillmc):
    runs = [study(drillmc, "run", "-n", 8, sets=[EDGE, f"time.disturbance={share}%"])
            for share in (5, 25, 50, 100)]
    (gentle, _), *_, (hard, _) = runs
    for scalars, findings in runs:
        assert findings["hangs_on_start"]["level"] == "watch"
        assert all(np.array_equal(scalars[name], gentle[name]) for name in TRIED)
    assert gentle["hard_start_index"] == pytest.approx(hard["stick_slip_index"], rel=0.08)
    hangs = (gentle["stick_slip_index"] < 0.5) & (hard["stick_slip_index"] > 0.5)
    assert np.sum(hangs != (gentle["latent_index"] > 0.5)) <= 1 < np.sum(hangs)


@pytest.mark.parametrize("sets, expected", [
    ([], {"self_starting"}),
    ([EDGE], {"hangs_on_start"}),
    ([EDGE, "time.disturbance=5%"], {"hangs_on_start"}),
    (["drive.tuning=soft", EDGE], set()),
    (["drive.rotation_speed=0", "time.duration=10"], set())])
def test_one_motion_says_which_kind_it_has(drillmc, sets, expected):
    assert study(drillmc, "solve", sets=sets)[1].keys() & {
        "self_starting", "hangs_on_start"} == expected


def test_a_bit_that_cannot_be_tried_says_so(drillmc):
    scalars, findings = study(drillmc, "solve", sets=["bit.law=regenerative", "time.duration=1"])
    assert "hangs on the start is not judged" in findings["stick_slip"]["text"]
    assert not scalars.keys() & set(TRIED)
