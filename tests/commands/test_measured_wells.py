"""The cases of input/measured against what was measured in those wells.

Calibrating a start-up takes minutes, so well_b.csv and well_c.csv hold the first draws of what
`drillmc calibrate` gave for those cases. Make them again when the rod's physics changes.
"""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

HERE = Path(__file__).resolve().parent
MEASURED = HERE.parents[1] / "input/measured"
TOLERANCES = {"mean": 0.08, "period": 0.06, "deviation": 0.15}


def period(torques, step):
    power = np.abs(np.fft.rfft(torques - torques.mean(1, keepdims=True), 2**14))
    return 2**14 * step / power.argmax(1)


@pytest.mark.parametrize("well", ["well_b", "well_c"])
def test_a_posterior_gives_the_measured_start_up(drillmc, datasets, well):
    drillmc("run", MEASURED / f"{well}.ini", sets=[f"study.design={HERE / well}.csv"])
    data = datasets(drillmc.folder / f"{well}.h5")
    time = data["time"]
    with open(MEASURED / f"{well}_features.csv") as file:
        rows = [row for row in csv.reader(file) if row[0] in TOLERANCES]
    assert len(rows) == 6
    for kind, _, start, end, value in rows:
        torques = data["histories/drive_torque"][:, (float(start) <= time) & (time <= float(end))]
        found = {"mean": torques.mean(1) / 1e3, "deviation": torques.std(1) / 1e3,
                 "period": period(torques, time[1])}[kind]
        assert np.median(found) == approx(float(value.split()[0]), rel=TOLERANCES[kind]), kind
    if well == "well_b":  # the downhole tool's peaks, which no calibration has seen
        for start, end, rpm in ((12, 32, 213), (33, 50, 200)):
            peaks = data["histories/bit_angular_velocity"][:, (start <= time) & (time <= end)]
            lower, upper = np.quantile(peaks.max(1) * 30 / np.pi, [0.025, 0.975])
            assert 0.8 * rpm < lower < rpm < upper < 1.4 * rpm


def test_every_row_of_a_table_of_features_is_matched(drillmc, datasets):
    drillmc("calibrate", MEASURED / "well_b.ini", "-n", 16,
            sets=["calibrate.particles=16", "model.cell=200 m", "calibrate.model_error=50%"])
    data = datasets(drillmc.folder / "well_b.h5")
    assert data["calibration/measured"] == approx(
        [13370, 5800, 3.83, 1280, 12790, 5750, 4, 1240, 27200])
    assert len(data["forecast/median"]) == 2


def test_the_hook_loads_of_volve_give_its_friction(drillmc):
    done = drillmc("calibrate", MEASURED / "volve.ini", "-n", 40, "--format", "json")
    tables = json.loads(done.stdout)["tables"]
    friction, = tables["posterior"]["rows"]
    assert 0.15 < friction["lower"] < 0.25 < friction["upper"] < 0.4
    for row in tables["calibration"]["rows"]:
        assert row["median"] == approx(row["measured"], rel=0.04)
