"""The cases of input/measured against what was measured in those wells.

Calibrating a start-up at its own settings takes a quarter of a minute. So it is calibrated here
with fewer particles, and well_b.csv and well_c.csv hold draws of what `drillmc calibrate`
gives at its own. Make them again when the rod's physics changes.
"""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

HERE = Path(__file__).resolve().parent
MEASURED = HERE.parents[1] / "input/measured"
TOLERANCES = {"mean": 0.05, "period": 0.05, "deviation": 0.08, "peak": 0.08}
DOWNHOLE = [(12, 32, 213), (33, 50, 200)]  # well B's peaks in rpm, which no calibration sees


def period(torques, step):
    power = np.abs(np.fft.rfft(torques - torques.mean(1, keepdims=True), 2**14))
    return 2**14 * step / power.argmax(1)


@pytest.mark.parametrize("well", ["well_b", "well_c"])
def test_a_stored_posterior_gives_the_measured_start_up(drillmc, datasets, well):
    drillmc("run", MEASURED / f"{well}.ini", sets=[f"study.design={HERE / well}.csv"])
    data = datasets(drillmc.folder / f"{well}.h5")
    time = data["time"]
    with open(MEASURED / f"{well}_features.csv") as file:
        rows = [row for row in csv.reader(file) if row[0] in TOLERANCES]
    assert len(rows) == 7
    for kind, _, start, end, value in rows:
        torques = data["histories/drive_torque"][:, (float(start) <= time) & (time <= float(end))]
        found = {"mean": torques.mean(1) / 1e3, "deviation": torques.std(1) / 1e3,
                 "peak": torques.max(1) / 1e3, "period": period(torques, time[1])}[kind]
        assert np.median(found) == approx(float(value.split()[0]), rel=TOLERANCES[kind]), kind
    for start, end, rpm in DOWNHOLE if well == "well_b" else ():
        peaks = data["histories/bit_angular_velocity"][:, (start <= time) & (time <= end)]
        lower, median, upper = np.quantile(peaks.max(1) * 30 / np.pi, [0.025, 0.5, 0.975])
        assert median == approx(rpm, rel=0.15)
        assert 0.8 * rpm < lower < rpm < upper < 1.4 * rpm


@pytest.mark.parametrize("well, measured", [
    ("well_b", [13370, 5800, 3.83, 1280, 12790, 5750, 4, 1240, 27200]),
    ("well_c", [19910, 9690, 14.9, 3120, 19210, 10560, 10.3, 2720, 37800]),
])
def test_a_coarse_calibration_gives_the_measured_start_up(drillmc, datasets, well, measured):
    """Stick-slip is chaotic, so the bounds leave room for the scatter of so few particles."""
    drillmc("calibrate", MEASURED / f"{well}.ini", "-n", 128, sets=["calibrate.particles=128"])
    data = datasets(drillmc.folder / f"{well}.h5")
    assert data["calibration/measured"] == approx(measured)
    assert (data["calibration/lower"] < measured).all()
    assert (data["calibration/upper"] > measured).all()
    ratios = data["calibration/median"] / measured
    windows, first_peak = ratios[:-1].reshape(2, 4), ratios[-1]
    assert windows[:, :3] == approx(1, abs=0.08), "mean, deviation and period"
    assert windows[:, 3] == approx(1, abs=0.5), "ripple"
    assert first_peak == approx(1, abs=0.12)
    if well == "well_b":
        peaks = np.array(DOWNHOLE)[:, 2] * np.pi / 30
        assert data["forecast/median"] == approx(peaks, rel=0.2)
        assert (data["forecast/lower"] < peaks).all() and (peaks < data["forecast/upper"]).all()


def test_the_hook_loads_of_volve_give_its_friction(drillmc):
    done = drillmc("calibrate", MEASURED / "volve.ini", "--format", "json")
    tables = json.loads(done.stdout)["tables"]
    friction, = tables["posterior"]["rows"]
    assert [friction[name] for name in ("lower", "median", "upper")] == approx([0.2, 0.29, 0.38],
                                                                               abs=0.02)
    for row in tables["calibration"]["rows"]:
        assert row["median"] == approx(row["measured"], rel=0.04)
