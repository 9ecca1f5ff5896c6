"""What releases 1.0.0 (format 1) and 1.1 (format 2) stored opens, plots, resumes and extends."""

import subprocess

import h5py
import pytest

FORMAT_1 = ["run", "converge", "budget", "sensitivity", "robust_map", "nominal_map", "no_histories",
            "sobol_damping", "tally_csv"]
FORMAT_2 = ["rod_run", "rod_design", "rod_budget", "rod_sensitivity", "rod_map", "rod_risk", "drag",
            "steady_calibration", "timed_calibration", "beam_converge", "joined_run"]
NO_STUDIES = ["rod_check", "rod_static", "rod_modes", "beam_static", "joined_solve", "joined_modes"]


def only(*names):
    return pytest.mark.parametrize("study", names, indirect=True)


def test_every_stored_study_is_tested(archives):
    assert sorted(archives) == sorted([*FORMAT_1, *FORMAT_2, "nominal_drag", *NO_STUDIES])


@only(*FORMAT_1, *FORMAT_2, "nominal_drag")
def test_resuming_a_finished_study_changes_no_byte(study):
    study.lay_out("finished")
    before = study.snapshot()
    assert "nothing to do" in study.run("--resume").stdout
    assert study.snapshot() == before


@only("run", "budget", "robust_map", *FORMAT_2)
def test_an_interrupted_study_resumes(study):
    """From the very bytes that the release left; the tests below mark them first."""
    study.lay_out("interrupted")
    stored = study.stored_records()
    # Its sweeps of steady loads are all that was saved, and no kernel computed those.
    study.run("--resume", kernel="generic" * (study.stored.name == "steady_calibration"))
    study.assert_kept(stored)
    study.assert_tells_what_changed(stored)
    study.assert_matches("finished")


@only("steady_calibration")
def test_sweeps_of_steady_loads_leave_the_forecast_the_kernel_of_a_new_study(study):
    study.lay_out("interrupted")
    study.run("--resume")
    study.run("-o", "new.h5")
    with h5py.File(study.file) as resumed, h5py.File(study.folder / "new.h5") as new:
        assert resumed.attrs["kernel"] == new.attrs["kernel"] != "scalar"


@only("steady_calibration")
def test_a_lost_design_is_written_again(study):
    study.lay_out("finished")
    before = study.snapshot()
    (study.folder / "case.posterior.csv").unlink()
    study.run("--resume")
    assert study.snapshot() == before


@only(*FORMAT_1, "rod_run", "drag")
def test_an_interrupted_study_resumes_on_two_ranks_and_computes_nothing_twice(study):
    study.lay_out("interrupted")
    stored = study.stored_records(marked=True)
    study.run("--resume", ranks=2)
    study.assert_kept(stored)
    study.assert_matches("finished")


@only(*FORMAT_1, "rod_run")
def test_an_interrupted_study_gives_partial_results_and_then_resumes(study):
    study.lay_out("interrupted")
    stored = study.stored_records(marked=True)
    study.run("--partial")
    study.assert_kept(stored)
    with h5py.File(study.file) as file:
        assert file.attrs["partial"] == 1
        assert file.attrs["finished"] == sum(len(records) for _, records in stored)
    if (study.stored / "partial").exists():
        study.assert_matches("partial")
    study.run("--resume")
    study.assert_kept(stored)
    study.assert_matches("finished")


@only("run", "budget", "sobol_damping", "drag")
def test_stored_partial_results_are_completed(study):
    study.lay_out("partial")
    stored = study.stored_records(marked=True)
    study.run("--resume")
    study.assert_kept(stored)
    study.assert_matches("finished")


@only(*FORMAT_1, *FORMAT_2, "nominal_drag")
def test_a_finished_study_extends_and_computes_nothing_twice(study):
    study.lay_out("finished")
    stored = study.stored_records(marked=True) if study.n else []  # with -n 0 there are no draws
    study.extend()
    if stored:
        study.assert_kept(stored)
        study.assert_tells_what_changed(stored)
    study.assert_matches("extended")


@only("sobol_damping", "no_histories")
def test_a_study_that_was_resumed_still_extends_as_it_began(study):
    """The second job finds only what today's drillmc wrote, which must pass the old draws on."""
    study.lay_out("interrupted")
    stored = study.stored_records(marked=True)
    study.run("--resume")
    study.extend(ranks=2)
    study.assert_kept(stored)
    study.assert_matches("extended")


@pytest.mark.parametrize("study, state, key, value", [
    ("run", "interrupted", "bit.friction", "0.41"),
    ("run", "finished", "bit.friction", "0.41"),
    ("converge", "finished", "model.formulation", "published"),
    ("budget", "interrupted", "model.elements", "42"),
    ("sensitivity", "finished", "study.seed", "2"),
    ("robust_map", "interrupted", "map.points", "2 3"),
    ("sobol_damping", "finished", "random.string.damping_ratio", "uniform 20%"),
    ("tally_csv", "interrupted", "part.collar.length", "11 m"),
    ("rod_run", "interrupted", "hole.casing.friction", "0.21"),
    ("drag", "finished", "drag.speed", "0.4 m/s"),
], indirect=["study"])
def test_a_changed_key_is_refused(study, state, key, value):
    study.lay_out(state)
    before = study.snapshot()
    assert key in study.extend(sets=[f"{key}={value}"], status=2).stderr
    assert study.snapshot() == before


@pytest.mark.parametrize("study, table, old, new, key", [
    ("tally_csv", "cores.csv", "0.45", "0.46", "random.bit.friction"),
    ("rod_run", "survey.csv", "700,40", "700,41", "well.survey"),
    ("steady_calibration", "rig.csv", "650", "651", "calibrate.record"),
], indirect=["study"])
def test_a_changed_table_is_refused(study, table, old, new, key):
    study.lay_out("interrupted")
    path = study.folder / table
    path.write_text(path.read_text().replace(old, new))
    assert key in study.run("--resume", status=2).stderr


@only(*FORMAT_2, "nominal_drag", *NO_STUDIES)
def test_a_stored_case_gives_the_same_tables_and_datasets(study):
    study.lay_out()
    again = [] if study.command == ["check"] else ["--force"]
    if study.stored.name == "steady_calibration":  # whose fit was drawn low
        again += ["--set", "calibrate.errors=shared"]
    study.assert_prints_its_tables(*(study.run("--format", form, *again, kernel="generic").stdout
                                     for form in ("json", "csv")))
    if again:
        study.assert_matches("finished")


@pytest.mark.parametrize("study, figures", [
    ("run", ["densities", "envelope_bit", "spectra_bit", "static"]),
    ("robust_map", ["map"]),
    ("drag", ["drag"]),
    ("rod_risk", ["causes", "chance"]),
    ("timed_calibration", ["posterior"]),
], indirect=["study"])
def test_stored_results_plot(study, figures):
    study.lay_out("finished")
    done = subprocess.run([study.drillmc.root / "postproc/drillmc-plot", study.file],
                          capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    written = {path.name for path in (study.folder / "case_report").iterdir()}
    assert written >= {"report.html", *(f"{figure}.png" for figure in figures)}
