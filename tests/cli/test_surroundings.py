"""What lies around a command: the variables of launchers, PETSc's options, its inputs, and make."""

import json
import os
import shutil
import subprocess

import pytest

STEP = {"SLURM_JOBID": "7", "SLURM_JOB_ID": "7", "SLURM_STEPID": "0", "SLURM_STEP_ID": "0",
        "SLURM_NODELIST": "localhost", "SLURM_PROCID": "0", "SLURM_TASK_PID": "1"}


@pytest.mark.parametrize("shell", [
    {"SLURM_STEP_NUM_TASKS": "1"},
    {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PTY_PORT": "1", "PMI_RANK": "0", "PMI_SIZE": "4"},
    {},  # that of salloc
])
def test_a_shell_under_srun_runs_commands_alone(drillmc, tiny_case, shell):
    assert "sensitivity" in drillmc("--help", env={**STEP, **shell}).stdout
    assert "Estimated cost" in drillmc("check", tiny_case, env={**STEP, **shell}).stdout


def test_tasks_that_mpi_does_not_join_are_refused_once(drillmc, tiny_case):
    tasks = {**STEP, "SLURM_STEP_NUM_TASKS": "2"}
    assert "--mpi=pmix" in drillmc("run", tiny_case, env=tasks, status=2).stderr
    assert not drillmc("run", tiny_case, env={**tasks, "SLURM_PROCID": "1"}).stderr
    assert not list(drillmc.folder.iterdir())


def test_no_job_script_sets_a_size_that_would_win_over_the_user_s(drillmc):
    scripts = [path.read_text() for path in (drillmc.root / "jobs").glob("*.sbatch")]
    assert scripts and not any("#SBATCH --ntasks" in script for script in scripts)


def test_the_options_of_petsc_are_not_ours(drillmc, tiny_case):
    (drillmc.folder / ".petscrc").write_text("-log_view\n-options_left\n-unheard_of\n")
    options = {"PETSC_OPTIONS": "-info -options_view", "PETSC_OPTIONS_YAML": "malloc_view: true",
               "HOME": str(drillmc.folder)}
    done = drillmc("modes", tiny_case, "--format", "json", env=options)
    assert json.loads(done.stdout)["command"] == "modes"
    assert not done.stderr


@pytest.mark.parametrize("output, force", [
    ("horizontal_parts.csv", ["--force"]), ("horizontal_survey.csv", []), ("link.h5", ["--force"]),
    ("./horizontal.ini", ["--force"]), ("draws.csv", ["--force"]), ("a", []),
])
def test_no_input_is_replaced(drillmc, output, force):
    for path in (drillmc.root / "input").glob("horizontal*"):
        shutil.copy(path, drillmc.folder)
    (drillmc.folder / "link.h5").symlink_to("horizontal_parts.csv")
    design = "a.lock" if output == "a" else "draws.csv"
    (drillmc.folder / design).write_text("bit.flat_depth\n0.0005\n0.0006\n")
    before = {path: path.read_bytes() for path in drillmc.folder.iterdir()}
    done = drillmc("run", "horizontal.ini", "-n", 2, "-o", output, *force,
                   sets=[f"study.design={design}"], status=2)
    assert "name another results file" in done.stderr and "--force" not in done.stderr
    assert {path: path.read_bytes() for path in drillmc.folder.iterdir()} == before


@pytest.mark.parametrize("name", [
    "my well", "a;touch ran", "`touch ran`$(shell touch ran)$HOME", "Bob's \"#1\" 5%*", "-well"])
def test_make_run_takes_a_name_letter_for_letter(drillmc, name):
    """Stand-ins for mpirun and drillmc-plot print the words that they are given."""
    (drillmc.folder / "postproc").mkdir()
    show = drillmc.folder / "postproc/drillmc-plot"
    show.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    show.chmod(0o755)
    (drillmc.folder / "src").symlink_to(drillmc.root / "src")
    clean = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    done = subprocess.run(
        ["make", "-s", "-f", "src/libraries.mk", "-f", drillmc.root / "input/studies.mk", "run",
         f"BUILD={drillmc.build}", f"MPIRUN={show}", f"CASE=wells/{name}.ini"],
        cwd=drillmc.folder, env=clean, text=True, capture_output=True, check=True)
    results = f"./{name}.h5" if name.startswith("-") else f"{name}.h5"
    assert done.stdout.splitlines()[1:] == [
        "run", f"wells/{name}.ini", "-o", results, "--resume", results]
    assert not (drillmc.folder / "ran").exists()
