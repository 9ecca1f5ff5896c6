"""`risk` through the command, on the oscillator: its reach is 2 load / stiffness - start."""

import time

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy import stats

NORMAL = ["time.duration=0.2 s", "random.spring.stiffness=none", "random.spring.load=normal 10%",
          "random.spring.start=normal 20%"]


def event(chance, rank=0):
    """The load gives the reach a deviation of 5 mm about its 40 mm, and the start one of 2 mm."""
    spread = np.sqrt(5**2 + 2**2 - 2 * 5 * 2 * 2 * np.sin(np.pi * rank / 6))
    return [*NORMAL, f"correlation.spring.load spring.start={rank}",
            f"risk.event=reach > {40 + spread * stats.norm.isf(chance)} mm"]


@pytest.mark.parametrize("chance, rank", [(0.3, 0), (1e-3, 0), (1e-5, -0.6), (1e-6, 0)])
def test_the_chance_and_what_leads_there(oscillator, datasets, chance, rank):
    done = oscillator("risk", sets=[*event(chance, rank), "risk.tolerance=10%"])
    assert done.stderr == ""
    data = datasets(oscillator.file)
    assert data["risk/probability"] == approx(chance, rel=0.15)
    assert data["risk/upper"] - data["risk/lower"] <= 0.2 * data["risk/probability"]
    assert data["risk/trace/n"][-1] == data["risk/realizations"] < 12000
    reach = 1e3 * (2 * data["risk/causes/spring.load"] / 400 - data["risk/causes/spring.start"])
    beyond = stats.norm.isf(chance)
    spread = (float(event(chance, rank)[-1].split()[2]) - 40) / beyond
    assert reach.mean() == approx(40 + spread * stats.norm.pdf(beyond) / chance, abs=0.15 * spread)


def test_run_gives_the_plain_estimate(oscillator, datasets):
    sets = [*NORMAL, "risk.event=reach <= 33 mm"]
    assert "`drillmc risk` seeks it out" in oscillator("run", "-n", 200, sets=sets).stdout
    data = datasets(oscillator.file)
    hits = int((data["samples/reach"] <= 0.033).sum())
    interval = stats.binomtest(hits, 200).proportion_ci(method="wilson")
    assert [data[f"risk/{name}"] for name in ("probability", "lower", "upper")] == approx(
        [hits / 200, interval.low, interval.high])
    oscillator("run", "-n", 200, "--resume", sets=[*NORMAL, "risk.event=reach > 0 mm"])
    assert datasets(oscillator.file)["risk/probability"] == 1


def test_a_kill_other_ranks_and_a_tighter_tolerance_change_no_digit(oscillator, assert_same_bits):
    sets = [*event(1e-4), "time.step=0.1 ms"]
    process = oscillator.start("risk", sets=sets)
    while sum(path.stat().st_size for path in oscillator.journals()) < 20000:
        assert process.poll() is None
        time.sleep(0.001)
    process.kill()
    oscillator.drillmc.finish(process, status=-9)
    assert "Resumed" in oscillator("risk", "--resume", sets=sets, ranks=3).stdout
    sets.append("risk.tolerance=8%")
    assert "Resumed" in oscillator("risk", "--resume", sets=sets).stdout
    oscillator("risk", "-o", "unbroken.h5", sets=sets, ranks=2)
    assert_same_bits(oscillator.file, oscillator.folder / "unbroken.h5")
    assert "another case: risk.event" in oscillator(
        "risk", "--resume", sets=[*sets, "risk.event=reach > 1 m"], status=2).stderr


def test_an_event_out_of_reach_is_said_to_be(oscillator):
    done = oscillator("risk", sets=["time.duration=0.2 s", "random.spring.stiffness=none",
                                    "risk.event=reach > 60 mm"])
    assert "no draw met the event" in done.stderr and "no nearer than 48.66 mm" in done.stderr
    with h5py.File(oscillator.file) as file:
        assert (file["risk/probability"][()], file["risk"].attrs["met"]) == (0, 0)


@pytest.mark.parametrize("sets, message", [
    ([], "there is no event"),
    (["risk.event=reach"], "write one event"),
    (["risk.event=raech > 1 mm"], "did you mean reach?"),
    (["risk.event=reach > 1 N"], "N is not a unit of reach"),
    (["risk.event=reach > 1 mm", "random.spring.load=none", "random.spring.stiffness=none"],
     "no key is random"),
])
def test_refusals(oscillator, sets, message):
    assert message in oscillator("risk", sets=sets, status=2).stderr
