"""check, modes, static and solve, against closed forms and SciPy."""

import shutil

import h5py
import numpy as np
import pytest
import xarray
from scipy import optimize, signal

LENGTH, DENSITY, YOUNGS = 100, 7900, 203e9
AREA, I4 = np.pi * (0.08**2 - 0.05**2), np.pi / 4 * (0.08**4 - 0.05**4)
SHEAR = 6 / 7 * YOUNGS / 2.6
AXIAL_WAVE, TWIST_WAVE = np.sqrt(YOUNGS / DENSITY), np.sqrt(SHEAR / DENSITY)
FINE = ["model.elements=500"]


def test_modes_names_the_families(drillmc, tiny_case):
    rows = [line.split() for line in drillmc("modes", tiny_case, sets=FINE).stdout.splitlines()]
    modes = {(row[1], int(row[2])): float(row[3]) for row in rows if row and row[0].isdigit()
             and len(row) == 4}
    assert len(modes) == 44
    assert modes["axial", 0] == 0
    assert modes["axial", 1] == pytest.approx(AXIAL_WAVE / (2 * LENGTH), rel=1e-5)
    assert modes["torsional", 1] == pytest.approx(TWIST_WAVE / (2 * LENGTH), rel=1e-5)
    assert modes["flexural_v", 11] == modes["flexural_w", 11] == pytest.approx(4.750808, rel=2e-5)


def test_first_frequencies_count_the_drive(report, column, tiny_case):
    many = FINE + ["model.axial_modes=100", "model.torsional_modes=100"]
    held = column(report("modes", tiny_case, sets=many), "families", "first_frequency")
    assert held["axial"] == pytest.approx(AXIAL_WAVE / (4 * LENGTH), rel=3e-3)
    assert held["torsional"] == pytest.approx(TWIST_WAVE / (4 * LENGTH), rel=3e-3)

    spring = 2e4
    soft = many + [f"drive.torsional_stiffness={spring} N.m/rad", "drive.axial_force=40 kN"]
    first = column(report("modes", tiny_case, "--force", sets=soft), "families", "first_frequency")
    root = optimize.brentq(lambda b: b * np.tan(b) - spring * LENGTH / (2 * I4 * SHEAR), 0, 1.5)
    assert first["torsional"] == pytest.approx(root * TWIST_WAVE / (2 * np.pi * LENGTH), rel=1e-3)
    assert first["axial"] == pytest.approx(AXIAL_WAVE / (2 * LENGTH), rel=1e-4)


def test_survey_finds_every_mode_and_their_density(drillmc, tiny_case, datasets):
    drillmc("modes", tiny_case, "--up-to", "rod", sets=FINE)
    data = datasets(drillmc.folder / "tiny.h5")
    frequency, family = data["survey/frequency"], data["survey/family"]
    assert len(data["modes/frequency"]) == 44
    assert frequency.max() <= 4 * AXIAL_WAVE / LENGTH
    assert list(np.bincount(family)[:2]) == [8, 14]
    assert frequency[family == 2][[12, 38, 67]] == pytest.approx([6.589, 57.468, 171.489], rel=2e-4)

    x = data["survey/x"]
    for rod in (0, 1):
        for order, shape in enumerate(data["survey/shape"][family == rod]):
            assert shape * shape[0] == pytest.approx(np.cos(order * np.pi * x / LENGTH), abs=1e-6)
    for order, shape in enumerate(data["survey/shape"][family == 2]):
        assert np.count_nonzero(np.diff(np.signbit(shape[1:-1]))) == order

    edges = np.linspace(0, 4, 9)
    assert data["survey/density/frequency"] == pytest.approx(edges[:-1] + 0.25)
    for code, name in enumerate(["axial", "torsional", "flexural"]):
        counts, _ = np.histogram(frequency[family == code] * LENGTH / AXIAL_WAVE, edges)
        assert data[f"survey/density/{name}"] == pytest.approx(counts / 0.5)


def test_survey_stops_at_its_frequency(report, tiny_case):
    rows = report("modes", tiny_case, "--up-to", "0.03Hz")["tables"]["survey"]["rows"]
    assert [(row["family"], row["frequency"]) for row in rows] == [("axial", 0), ("torsional", 0)]


def test_static_reports_its_file(drillmc, report, column, tiny_case, datasets):
    values = column(report("static", tiny_case, sets=FINE), "static", "value")
    data = datasets(drillmc.folder / "tiny.h5")
    assert values["weight"] == pytest.approx(DENSITY * AREA * 9.81 * LENGTH / 1e3)
    assert values["wall_force"] == pytest.approx(84.12, rel=1e-3)
    assert values["wall_force"] == pytest.approx(data["static/wall_force"].sum() / 1e3)
    assert values["mid_deflection"] == pytest.approx(1e3 * data["static/w"][250])
    assert values["bit_displacement"] == pytest.approx(1e3 * data["static/u"][-1])
    assert data["static/gap"] == pytest.approx(0.015)
    assert list(data["static/wall_force"] > 0) == list(-data["static/w"] > data["static/gap"])


@pytest.fixture(scope="module")
def motion(module_drillmc, tiny_case, datasets):
    sets = ["model.formulation=published", "model.elements=100", "time.duration=3",
            "output.probes=0 m, 50 m, 100 m", "output.shape_step=30 ms"]
    printed = module_drillmc("solve", tiny_case, sets=sets).stdout
    return datasets(module_drillmc.folder / "tiny.h5"), printed


def test_probes_and_shape_agree_with_the_channels(motion):
    data, _ = motion
    time = data["time"]
    close = {"rel": 1e-9, "abs": 1e-12}
    assert data["probes/u"][2] == pytest.approx(data["nominal/bit_displacement"], **close)
    assert data["probes/twist_rate"][2] == pytest.approx(data["nominal/bit_angular_velocity"],
                                                         **close)
    assert data["probes/w_rate"][1] == pytest.approx(data["nominal/mid_deflection_velocity"],
                                                     **close)
    assert data["probes/twist"][0] == pytest.approx(2 * np.pi * time, abs=1e-6)
    assert data["probes/twist_rate"][1] == pytest.approx(data["nominal/mid_angular_velocity"])
    radial = np.hypot(data["probes/v"][1], data["probes/w"][1])
    assert data["probes/radial_displacement"][1] == pytest.approx(radial)
    assert data["nominal/mid_radial_displacement"] == pytest.approx(radial)

    assert list(data["shape/time"]) == list(time[::15])
    assert data["shape/w"][0] == pytest.approx(data["static/w"], **close)
    for field in ("u", "v", "w", "twist"):
        assert data[f"shape/{field}"][:, [0, 50, 100]] == pytest.approx(
            data[f"probes/{field}"][:, ::15].T, **close)


def test_shocks_add_up_over_time_and_length(motion):
    data, printed = motion
    total = data["nominal/shocks"].sum()
    assert total == data["nominal/node_shocks"].sum() > 0
    assert data["nominal/node_shocks"][[0, -1]].tolist() == [0, 0]
    assert f"node by node: {total:.0f}." in printed


def test_bit_force_and_torque_follow_the_bit_law(motion):
    data, _ = motion
    speed, spin = data["nominal/bit_velocity"][1:], data["nominal/bit_angular_velocity"][1:]
    force = 30e3 * np.expm1(-400 * np.maximum(speed, 0))
    torque = 0.4 * force * 0.095 * (np.tanh(spin) + 2 * spin / (1 + spin**2))
    for name, law in (("bit_force", force), ("bit_torque", torque)):
        assert np.std(data[f"nominal/{name}"][1:] - law) < 0.02 * np.std(law)


@pytest.mark.parametrize("name", ["bit_velocity", "bit_angular_velocity", "mid_deflection_velocity",
                                  "mid_angular_velocity", "shocks"])
def test_spectra_equal_scipy(module_drillmc, motion, name):
    data, printed = motion
    values = data[f"nominal/{name}"] * (500 if name == "shocks" else 1)
    frequency, power = signal.periodogram(values, fs=500, window="hann")
    level = data[f"spectra/{name}/periodogram"]
    with h5py.File(module_drillmc.folder / "tiny.h5") as file:
        window = file["spectra"].attrs["smoothing_window"]
    assert data["spectra/frequency"] == pytest.approx(frequency)
    assert level == pytest.approx(10 * np.log10(power), abs=1e-4)
    assert data[f"spectra/{name}/smooth"] == pytest.approx(signal.savgol_filter(level, window, 3),
                                                           abs=1e-6)
    candidates = signal.find_peaks(level, prominence=10)[0]
    main = []
    for k in candidates[np.argsort(-level[candidates])]:
        if k > 1 and all(abs(k - other) >= window for other in main) and len(main) < 4:
            main.append(k)
    peaks = data[f"spectra/{name}/peak_frequency"]
    assert peaks == pytest.approx(frequency[main])
    assert list(data[f"spectra/{name}/peak_level"]) == list(level[main])
    assert [name, f"{peaks[0]:.2f}"] in [line.split()[:2] for line in printed.splitlines()]


@pytest.mark.parametrize("formulation, name, frequency", [
    ("objective", "bit_angular_velocity", 7.4),  # the torsional swing
    ("published", "shocks", 1),  # a package a turn: a line too narrow for the smooth curve
])
def test_main_peak(drillmc, tiny_case, datasets, formulation, name, frequency):
    drillmc("solve", tiny_case, sets=["time.duration=10", f"model.formulation={formulation}"])
    peaks = datasets(drillmc.folder / "tiny.h5")[f"spectra/{name}/peak_frequency"]
    assert peaks[0] == pytest.approx(frequency, abs=0.1)


@pytest.mark.parametrize("line", ["modes --up-to 30", "static", "solve --set output.probes=70m,20m",
                                  "map -n 2 --set map.points=2,2"])
def test_xarray_opens_every_group(drillmc, tiny_case, line):
    command, *options = line.split()
    drillmc(command, tiny_case, *options)
    path, names = drillmc.folder / "tiny.h5", []
    with h5py.File(path) as file:
        file.visit(names.append)
        groups = [name for name in names if isinstance(file[name], h5py.Group)]
    assert groups
    for group in groups:
        with xarray.open_dataset(path, group=group, engine="h5netcdf") as data:
            for variable in data.variables.values():
                assert {"units", "long_name"} <= variable.attrs.keys()


def test_solve_is_the_nominal_of_run(drillmc, tiny_case, datasets):
    drillmc("solve", tiny_case, "-o", "solve.h5", ranks=2)
    drillmc("run", tiny_case, "-o", "run.h5")
    study = datasets(drillmc.folder / "run.h5")
    for name, values in datasets(drillmc.folder / "solve.h5").items():
        assert values.tobytes() == study[name].tobytes(), name


def test_shortest_motion_has_no_spectra(drillmc, tiny_case, datasets):
    drillmc("solve", tiny_case, sets=["time.duration=2 ms"])
    data = datasets(drillmc.folder / "tiny.h5")
    assert len(data["time"]) == 2 and "spectra/frequency" not in data


def test_failed_motion_is_kept_up_to_the_failure(drillmc, tiny_case, datasets):
    sets = ["time.integrator=implicit", "time.refinements=0", "time.step=2 ms"]
    assert "did not finish" in drillmc("solve", tiny_case, sets=sets, status=1).stderr
    data = datasets(drillmc.folder / "tiny.h5")
    assert np.isfinite(data["shape/w"][0]).all() and np.isnan(data["shape/w"][-1]).all()
    assert np.isnan(data["nominal/rop"]) and np.isnan(data["nominal/mid_angular_velocity"][-1])


def test_motion_too_large_for_the_disk_is_refused_at_once(drillmc, tiny_case):
    sets = ["time.duration=19000", "output.shape_step=2 ms", "model.elements=500",
            "output.probes=" + ", ".join(f"{x} m" for x in range(64))]
    needed = 9.5e6 * (4 * 501 + 9 * 64) * 8
    if shutil.disk_usage(drillmc.folder).free > needed:
        pytest.skip("this disk would hold it")
    assert " GB" in drillmc("solve", tiny_case, sets=sets, status=2).stderr
    assert not list(drillmc.folder.iterdir())


def test_check_prints_a_case_that_resolves_to_itself(drillmc, tiny_case):
    def resolved(*arguments):
        return drillmc("check", *arguments).stdout.partition(" modes in the basis")[0][:-2]

    text = resolved(tiny_case, "--set", "string.length=300 ft", "-n", 7, "--seed", 5)
    assert "realizations = 7" in text and "seed = 5" in text and "91.44 m" in text
    assert not list(drillmc.folder.iterdir())
    (drillmc.folder / "again.ini").write_text(text)
    assert resolved("again.ini") == text


def test_check_foretells_the_step_and_the_file(drillmc, report, column, tiny_case):
    sets = ["time.duration=1", "study.realizations=64"]
    forecast = report("check", tiny_case, sets=sets)
    drillmc("run", tiny_case, sets=sets)
    path = drillmc.folder / "tiny.h5"
    model = column(forecast, "model", "value")
    with h5py.File(path) as file:
        assert model["step"] == file.attrs["step"] < model["stability_limit"]
        assert model["modes"] == len(file["modes/frequency"])
    assert column(forecast, "cost", "file_size")["run"] * 1e6 == pytest.approx(
        path.stat().st_size, rel=0.3)


@pytest.mark.parametrize("command, sets", [
    ("map", ["study.realizations=2", "map.points=5 5"]),
    ("run", ["study.realizations=8", "time.duration=3", "output.envelopes=no"])])
def test_check_foretells_a_file_without_histories(drillmc, report, column, tiny_case, command,
                                                  sets):
    forecast = column(report("check", tiny_case, sets=sets), "cost", "file_size")[command]
    drillmc(command, tiny_case, sets=sets)
    assert 0.5 < 1e6 * forecast / (drillmc.folder / "tiny.h5").stat().st_size < 2
