"""Programs and scripts that were written for earlier releases run with today's library.

The caller of 1.0.0 keeps its options and its error just before a forbidden page, so the library
dies if it touches a byte beyond either struct as 1.0.0 declared it. Those of 1.1 are the same.
"""

import hashlib
import json
import math
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import h5py
import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
OK, BAD_INPUT, STOPPED = 0, 2, 75
N = 16


class Rank:
    """What one rank of the caller saw, and the files that it wrote."""

    def __init__(self, folder):
        self.folder, self.lines = folder, defaultdict(list)
        for line in (folder / "seen.txt").read_text().splitlines():
            name, _, value = line.partition(": ")
            self.lines[name].append(value)

    def status(self, step):
        return int(self.lines[f"{step} status"][0])

    def progress(self, step):
        """Rows of (done, saved, total), while realizations ran."""
        rows = [line.split(maxsplit=3) for line in self.lines[f"{step} progress"]]
        return [tuple(map(float, row[:3])) for row in rows if row[3] == "realizations"]

    def open(self, name):
        return h5py.File(self.folder / f"{name}.h5")


@pytest.fixture(scope="module")
def ranks(module_drillmc, tiny_case):
    module_drillmc(tiny_case, program="tests/released/release_1_0/caller", ranks=2,
                   env={"DRILLMC_KERNEL": "generic"})
    return [Rank(module_drillmc.folder / f"rank{rank}") for rank in range(2)]


@pytest.fixture
def seen(ranks):
    return ranks[0]


@pytest.mark.parametrize("release, digest", [
    ("release_1_0", "7eb80cb26484734ca4a01edb9cd17a30026ea064e636ef8d8bb56d18872ed878"),
    ("release_1_1", "c5c45922886fdb381f4857ba11df2af7dde2440b8919202337b9c7d438fa6d07"),
])
def test_the_header_is_the_released_one(release, digest):
    assert hashlib.sha256((HERE / release / "drillmc.h").read_bytes()).hexdigest() == digest


def test_each_rank_works_on_the_communicator_it_gave(ranks):
    for rank, seed in zip(ranks, (11, 12)):
        with rank.open("run") as file:
            assert file.attrs["ranks"] == 1
            assert f"\nseed = {seed}\n" in file.attrs["case"]
            assert file.attrs["command_line"] == "a caller of 1.0.0"


def test_an_error_has_its_status_and_message(seen):
    assert seen.status("missing") == BAD_INPUT
    status, message = seen.lines["missing error"][0].split(maxsplit=1)
    assert int(status) == BAD_INPUT and "missing.ini" in message


def test_the_engine_lists_its_modes(seen):
    before, *modes, after = (line.split() for line in seen.lines["mode"])
    for frequency, family in (before, after):
        assert math.isnan(float(frequency)) and family == "NULL"
    families = ["axial", "torsional", "flexural_v", "flexural_w"]
    with seen.open("run") as file:
        assert [families.index(family) for _, family in modes] == list(file["modes/family"])
        assert [float(frequency) for frequency, _ in modes] == pytest.approx(
            file["modes/frequency"][()], rel=1e-9, abs=1e-9)


def test_a_study_stops_and_goes_on(seen):
    assert seen.status("time_limit") == seen.status("stop") == STOPPED
    assert seen.status("partial") == seen.status("resume") == OK
    assert any("partial" in warning for warning in seen.lines["partial warning"])
    done, saved, total = seen.progress("resume")[-1]
    assert 0 < saved < done == total == N


def test_only_force_replaces_a_file(seen):
    assert (seen.status("again"), seen.status("force")) == (BAD_INPUT, OK)
    assert seen.progress("force")[-1] == (N, 0, N)


def test_the_report_holds_the_file_s_numbers(seen):
    assert seen.lines["resume rop"] == seen.lines["force rop"]
    rop, units = seen.lines["force rop"][0].split()
    with seen.open("run") as file:
        assert units == "m/h"
        assert float(rop) == pytest.approx(3600 * np.mean(file["samples/rop"]), rel=1e-12)
    assert seen.lines["static rop"][0].lstrip("-") == "nan NULL"


def test_model_asks_for_the_error_budget(seen):
    with seen.open("budget") as budget, seen.open("converge") as plain:
        assert "budget" in budget and "budget" not in plain


def test_up_to_bounds_the_modes(seen):
    rod_cutoff = 4 * math.sqrt(203e9 / 7900) / 100
    for name, limit in (("up_to", 40), ("rod", rod_cutoff)):
        with seen.open(name) as file:
            assert file["survey"].attrs["up_to"] == pytest.approx(limit)
            assert 0.8 * limit < max(file["survey/frequency"]) < 1.01 * limit


def test_every_command_is_carried_out(seen):
    assert seen.status("check") == seen.status("defaults") == OK
    for command in ("solve", "static", "converge", "sensitivity", "map"):
        assert seen.status(command) == OK
        with seen.open(command) as file:
            assert file.attrs["command"] == command


@pytest.mark.parametrize("study", ["steady_calibration"], indirect=True)
def test_a_caller_of_1_1_gets_the_numbers_that_1_1_stored(study, archives):
    study.lay_out()
    case = study.folder / "case.ini"  # as 1.1 fitted it, which drew the fit a little low
    case.write_text(case.read_text().replace("[calibrate]", "[calibrate]\nerrors = shared"))
    done = study.drillmc("case.ini", program="tests/released/release_1_1/caller",
                         env={"DRILLMC_KERNEL": "generic"})
    (study.folder / "seen.txt").write_text(done.stdout)
    lines = Rank(study.folder).lines

    def numbers(name):
        return np.array(lines[name][0].split(), float)

    assert lines["row"][:2] == ["0 finished"] * 2 and lines["row"][2].split()[0] != "0"
    assert "part.collars.length" in " ".join(lines["evaluate warning"])
    with h5py.File(study.stored / "finished/case.h5") as old:
        assert numbers("interval") == pytest.approx(old["time"][1])
        for name in old.attrs["scalars"].split():
            assert study.is_corrected(name) or numbers(name)[0] == pytest.approx(
                old["nominal"][name][()], nan_ok=True), name
            assert np.isnan(numbers(name)[2])
        for name in old.attrs["channels"].split():
            assert numbers(name) == pytest.approx(old["nominal"][name][()]), name
            assert lines[f"{name} units"] == [old["nominal"][name].attrs["units"]]
        assert numbers("calibrate") == pytest.approx(np.median(old["posterior/wall.friction"]))
    with h5py.File(archives["drag"][0] / "finished/case.h5") as old:
        assert 1e3 * numbers("drag") == pytest.approx(old["drag/pull/hook_load"][-1])
    modes = json.loads((archives["joined_modes"][0] / "tables.json").read_text())["tables"]["modes"]
    assert numbers("modes-loaded") == pytest.approx(modes["rows"][0]["frequency"])
    assert numbers("mean_drive_torque")[0] < 9e3 and 0.05 < numbers("risk") < 0.5


@pytest.mark.parametrize("study", ["rod_run"], indirect=True)
def test_a_script_of_1_1_runs(study):
    study.lay_out("finished")
    with h5py.File(study.file) as file:
        scalars = file.attrs["scalars"].split()
    done = subprocess.run(
        [sys.executable, HERE / "release_1_1/script.py", *filter(study.is_corrected, scalars)],
        cwd=study.folder, capture_output=True, text=True, timeout=300,
        env={**os.environ, "PYTHONPATH": study.drillmc.root / "postproc",
             "DRILLMC_LIBRARY": study.drillmc.build / "libdrillmc.so.1",
             "DRILLMC_KERNEL": "generic"})
    assert done.returncode == 0, done.stderr
    assert "refused:" in done.stdout and "wall.fiction" in done.stdout
