"""`import drillmc`: the digits of `run`, each kind of table, other libraries, errors and Ctrl-C."""

import importlib
import os
import re
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas
import pytest
import xarray
from pytest import approx
from scipy import stats

ROOT = Path(__file__).resolve().parents[2]
WELL = ROOT / "tests/models/rod/reference.ini"
BRIEF = {"time.duration": "4 s", "model.cell": "200 m", "time.disturbance": 0,
         "time.output_step": "0.1 s"}
BOUNDS = {"bit.specific_energy": (150e6, 250e6), "wall.friction": (0.15, 0.35),
          "bit.force_ratio": (0.5, 0.7)}
UNIFORM = {f"random.{key}": f"uniform {low} .. {high}" for key, (low, high) in BOUNDS.items()}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def settings(overrides):
    return [f"{key}={value}" for key, value in overrides.items()]


@pytest.fixture(scope="module")
def package(module_drillmc):
    os.environ["DRILLMC_LIBRARY"] = str(module_drillmc.build / "libdrillmc.so.1")
    return importlib.import_module("drillmc")


@pytest.fixture(scope="module")
def well(package):
    return package.Case(WELL, BRIEF)


@pytest.mark.parametrize("model", ["rod", "beam"])
def test_evaluate_gives_the_digits_of_run(drillmc, package, tiny_case, model):
    path, overrides = (WELL, {**BRIEF, **UNIFORM}) if model == "rod" else (
        tiny_case, {"random.well.diameter": "uniform 185 .. 200 mm"})
    drillmc("run", path, "-n", 11, "-o", "a.h5", sets=settings(overrides))
    study = package.open(drillmc.folder / "a.h5")
    found = package.Case(path, overrides).evaluate(study["parameters"], channels=["drive_torque"],
                                                   threads=3)
    for name, values in study["samples"].items():
        xarray.testing.assert_equal(found[name], values)
    assert np.array_equal(found.drive_torque.astype("f4"), study["histories/drive_torque"])
    assert found.time.values == approx(study["nominal"].time.values)
    assert found.rop.units == "m s-1"


def test_a_beam_s_step_follows_a_key_that_has_no_law(drillmc, package, tiny_case):
    (drillmc.folder / "d.csv").write_text("wall.slip_speed\n1e-6\n1e-4\n")
    drillmc("run", tiny_case, sets=["study.design=d.csv", "study.realizations=2"])
    study, case = package.open(drillmc.folder / "tiny.h5"), package.Case(tiny_case)
    alone = case.evaluate({"wall.slip_speed": 1e-4})["max_stress"]
    assert list(case.evaluate(study["parameters"]).max_stress) == list(study["samples/max_stress"])
    assert case.evaluate({"wall.slip_speed": 1e-4})["max_stress"] == alone


def test_each_kind_of_table_comes_back_as_its_kind(well):
    table = {"wall.friction": [0.2, 0.3], "part.pipe.weight": 34}
    plain = well.evaluate(table)
    assert plain["mean_drive_torque"][0] < plain["mean_drive_torque"][1]
    frame = pandas.DataFrame(table, index=["low", "high"])
    pandas.testing.assert_frame_equal(well.evaluate(frame), pandas.DataFrame(plain, frame.index))
    assert well.evaluate(frame, channels="hook_load").hook_load.sel(sample="high").shape == (41,)
    for other in (well.evaluate(frame.to_numpy(), keys=list(frame)),
                  well.evaluate(frame.to_records(index=False))):
        assert list(other["steady_rop"]) == list(plain["steady_rop"])
    assert well.evaluate({"wall.friction": []})["rop"].shape == (0,)
    assert well.evaluate({})["rop"] == well.evaluate({"wall.friction": 0.25})["rop"]


def test_the_library_s_messages_are_exceptions_and_warnings(package, well, tiny_case):
    with pytest.raises(package.BadInput, match="--set: wall.friction = -1"):
        package.Case(WELL, ["wall.friction=-1"])
    for table, message in [({"wall.fricton": [1]}, "did you mean wall.friction"),
                           ({"time.step": [1]}, "no physical quantity"),
                           ({"bit.force_limit": [1]}, "no effect in this case"),
                           ({"wall.friction": [1, 2], "bit.friction": [1, 2, 3]}, "equally long"),
                           ({"wall.friction": ["a"]}, "must be numbers"),
                           (np.ones((2, 2)), "keys=")]:
        with pytest.raises(ValueError, match=message):
            well.evaluate(table)
    with pytest.raises(package.BadInput, match="changes the beam's mesh"):
        package.Case(tiny_case).evaluate({"string.length": [90]})
    with pytest.warns(package.ModelWarning, match="2 of 3 rows.*row 1: wall.friction is -1"):
        found = well.evaluate({"wall.friction": [0.2, -1, np.nan]}, channels=["hook_load"])
    assert list(found["status"]) == [0, 4, 4]
    assert list(np.isnan(found["hook_load"]).all(1)) == [False, True, True]
    with pytest.raises(package.BadInput, match="not a results file"):
        package.open(WELL)


@pytest.mark.parametrize("key, usual, odd, message", [
    ("drive.rotation_speed", 12, 120, "row 1: drive.rotation_speed = 120: .*did you mean 120 rpm"),
    ("mud.density", 1200, 1.2, "row 1: mud.density = 1.2: .* is unusual"),
    ("well.bit_depth", 3000, 9000, "a draw may take the bit to 9000 m")])
def test_a_table_draws_the_warnings_of_a_design(drillmc, package, key, usual, odd, message):
    overrides = {**BRIEF, "well.bit_depth": "3000 m"}
    well = package.Case(WELL, overrides)

    def warnings_of(*values):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            well.evaluate({key: values})
        return [str(warning.message) for warning in said]

    warnings_of(usual)  # the first call has those of the case too
    assert not any(key in text or "draw" in text for text in warnings_of(usual))
    ours, = (text for text in warnings_of(usual, odd) if re.search(message, text))
    (drillmc.folder / "d.csv").write_text(f"{key}\n{usual}\n{odd}\n")
    theirs = drillmc("check", WELL, sets=settings({**overrides, "study.design": "d.csv"})).stderr
    assert ours.rpartition(": ")[2] in " ".join(theirs.split())


def test_the_steady_loads_alone_have_the_digits_of_drag(drillmc, package):
    overrides = {**BRIEF, **UNIFORM}
    drillmc("drag", WELL, "-n", 5, sets=settings(overrides))
    study = package.open(drillmc.folder / "reference.h5")
    found = package.Case(WELL, {**overrides, "study.of": "drag"}).evaluate(study["parameters"])
    assert "pull_hook_load" in found and "peak_drive_torque" not in found
    for name, values in study["samples"].items():
        xarray.testing.assert_equal(found[name], values)


def test_ctrl_c_stops_it_and_the_case_lives_on(package):
    script = (f"import drillmc\ncase = drillmc.Case({str(WELL)!r}, {BRIEF})\n"
              "case.evaluate({'wall.friction': 0.2})\nprint(flush=True)\n"
              "try:\n    case.evaluate({'wall.friction': [0.2] * 3000000})\n"
              "except KeyboardInterrupt:\n    print(case.evaluate({})['status'])\n")
    process = subprocess.Popen([sys.executable, "-c", script], cwd=ROOT / "postproc", text=True,
                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        process.stdout.readline()
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "[0]\n"
    finally:
        process.kill()


@pytest.fixture(scope="module")
def indices(module_drillmc, datasets):
    """Of the mean torque, from `sensitivity`: first order and total, in the order of BOUNDS."""
    module_drillmc("sensitivity", WELL, "-n", 512,
                   sets=settings({**BRIEF, **UNIFORM, "study.sampling": "sobol"}))
    data = datasets(module_drillmc.folder / "reference.h5")
    order = [list(data["sensitivity/parameter"]).index(key.encode()) for key in BOUNDS]
    return np.array([data[f"sensitivity/mean_drive_torque/{kind}"][order]
                     for kind in ("first", "total")])


def test_openturns_gets_the_indices_of_sensitivity(well, indices, missing):
    try:
        import openturns as ot
    except ImportError:
        missing("python3-openturns")
    model = ot.PythonFunction(3, 1, func_sample=lambda rows: well.evaluate(
        rows, keys=list(BOUNDS))["mean_drive_torque"][:, None])
    law = ot.ComposedDistribution([ot.Uniform(*ends) for ends in BOUNDS.values()])
    design = ot.SobolIndicesExperiment(ot.LowDiscrepancyExperiment(ot.SobolSequence(), law, 512))
    rows = design.generate()
    theirs = ot.JansenSensitivityAlgorithm(rows, model(rows), 512)
    assert np.array([theirs.getFirstOrderIndices(), theirs.getTotalOrderIndices()]) == approx(
        indices, abs=0.03)


def test_a_design_in_salib_s_order_gets_them_too(drillmc, package, indices):
    """Each base point is the rows A, A with one column of B for each key, and B."""
    lows, highs = np.array(list(BOUNDS.values())).T
    a, b = np.hsplit(stats.qmc.Sobol(6, seed=1).random(512), 2)
    rows = np.stack([a, *(np.where(np.arange(3) == k, b, a) for k in range(3)), b], 1)
    np.savetxt(drillmc.folder / "d.txt", lows + rows.reshape(-1, 3) * (highs - lows),
               header=" ".join(BOUNDS))
    drillmc("run", WELL, sets=settings({**BRIEF, "study.design": "d.txt"}))
    y = package.open(drillmc.folder / "reference.h5")["samples/mean_drive_torque"].values
    y = ((y - y.mean()) / y.std()).reshape(-1, 5)
    change = y[:, 1:4] - y[:, :1]
    assert np.array([(y[:, 4:] * change).mean(0), (change**2).mean(0) / 2]) == approx(
        indices, abs=0.03)
