"""Studies that release 1.0.0 wrote open, plot, resume and extend. make_format_1.py describes them.

Later releases may add datasets, scalars, notes and warnings, so only what 1.0.0 wrote is compared.
"""

import functools
import json
import shutil
import struct
import subprocess
import tarfile
import zlib
from fnmatch import fnmatch
from pathlib import Path

import h5py
import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
STUDIES = ["run", "converge", "budget", "sensitivity", "robust_map", "nominal_map", "no_histories",
           "sobol_damping", "tally_csv"]
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1"}  # spares a lone process its daemon

# Format 1: the size of a journal's header, and a record's scalars and channels in their order.
HEADER = 64
SCALARS = [
    "rop", "mean_velocity", "efficiency", "max_stress", "square_norm", "final_bit_velocity",
    "final_bit_angular_velocity", "stress_ratio", "mean_drive_force", "mean_drive_torque",
    "mean_bit_force", "stick_slip_index", "stuck_fraction", "peak_lateral_acceleration",
    "whirl_rate", "whirl_direction", "specific_energy", "buckling_margin", "helical_margin",
    "max_slope",
]
# Release 1.0.0 had these wrong: a density under zero, and a count that trusted an unseen jump.
CORRECTED = {"densities/stuck_fraction/x", "densities/stuck_fraction/pdf",
             "convergence/stuck_fraction/needed", "convergence/stick_slip_index/needed"}
CHANNELS = [
    "bit_displacement", "bit_velocity", "bit_rotation", "bit_angular_velocity", "mid_deflection",
    "mid_deflection_velocity", "drive_force", "drive_torque", "modal_sketch",
]
RECORD = [("checksum", "<u4"), ("status", "<u4"), ("item", "<i8"), *((s, "<f8") for s in SCALARS)]
OUTPUT_TIMES = 11
NOT_RUN = 5


class Study:
    """One stored study, and a folder in which today's drillmc takes it up."""

    def __init__(self, drillmc, stored):
        self.drillmc, self.stored = drillmc, stored
        self.folder, self.file = drillmc.folder, drillmc.folder / "case.h5"
        recipe = json.loads((stored / "study.json").read_text())
        self.command, self.n, self.larger = recipe["command"], recipe["n"], recipe["larger"]
        has_histories = self.command in (["run"], ["converge"])
        histories = [(name, "<f4", OUTPUT_TIMES) for name in CHANNELS if has_histories]
        self.record = np.dtype(RECORD + histories)

    def lay_out(self, state):
        for part in ("case", state):
            shutil.copytree(self.stored / part, self.folder, dirs_exist_ok=True)

    def run(self, *arguments, n=None, ranks=None, **options):
        """The stored work names the kernel, so DRILLMC_KERNEL is left empty."""
        return self.drillmc(*self.command, "case.ini", "-n", self.n if n is None else n, *arguments,
                            ranks=ranks, env={"DRILLMC_KERNEL": "", **({} if ranks else ALONE)},
                            **options)

    def snapshot(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def mark(self, records):
        """Turns the last bit of each `rop` and mends the checksum. Computing the realization again
        would turn it back. CRC-32 is linear, so the checksum changes alike for every record."""
        change = np.zeros(1, self.record)
        change["rop"].view("<u8")[:] = 1
        body = change.tobytes()[4:]
        records["rop"].view("<u8")[:] ^= np.uint64(1)
        records["checksum"] ^= np.uint32(zlib.crc32(body) ^ zlib.crc32(bytes(len(body))))

    def journal_records(self, mark):
        for path in sorted(self.folder.glob("case.h5.saved/*.journal")):
            data = bytearray(path.read_bytes())
            assert struct.unpack_from("<8sI", data) == (b"DRILLMCJ", 1)
            records = np.frombuffer(data, self.record, offset=HEADER)
            if mark:
                self.mark(records)
                path.write_bytes(data)
            yield path.name.split("-")[0], records

    def file_records(self, mark):
        with h5py.File(self.file, "r+" if mark else "r") as file:
            for campaign, group in file["saved"].items():
                records = np.zeros(len(group["item"]), self.record)
                for name in self.record.names:
                    records[name] = (file["histories"] if name in CHANNELS else group)[name][()]
                done = records["status"] != NOT_RUN
                if mark:
                    self.mark(records)
                    for name in ("rop", "checksum"):
                        stored = group[name][()]
                        stored[done] = records[name].astype(stored.dtype)[done]
                        group[name][...] = stored
                yield campaign, records[done]

    def stored_records(self, mark=False):
        """(campaign, records) of all the realizations that the folder holds whole."""
        found = list(self.journal_records(mark))
        if self.file.exists() and self.stored.name != "no_histories":
            found += self.file_records(mark)
        assert sum(len(records) for _, records in found) >= 4
        return found

    def assert_kept(self, stored_records):
        with h5py.File(self.file) as file:
            for campaign, records in stored_records:
                for name in self.record.names[1:]:
                    if name in CHANNELS and self.stored.name == "no_histories":
                        continue
                    path = f"histories/{name}" if name in CHANNELS else f"saved/{campaign}/{name}"
                    now = read(file, path)[records["item"]].astype(records[name].dtype)
                    assert now.tobytes() == records[name].tobytes(), f"/{path} was not kept"

    def assert_matches(self, state):
        """Every dataset of the file that 1.0.0 left in that state, and its counts."""
        with h5py.File(self.stored / state / "case.h5") as old, h5py.File(self.file) as new:
            for name in ("command", "formulation", "sampling", "kernel", "partial", "realizations",
                         "finished", "failed"):
                assert new.attrs[name] == old.attrs[name], name
            assert new.attrs["step"] == pytest.approx(old.attrs["step"], rel=1e-12)
            expected = stored_datasets(self.stored / state / "case.h5")
            errors = {name: error(values, read(new, name)) for name, values in expected.items()
                      if name not in CORRECTED}
        same_rounding = all(found < 1e-14 for name, found in errors.items()
                            if name.startswith(("saved/", "nominal/")))
        wrong = {name: found for name, found in errors.items()
                 if not found <= tolerance(name, expected[name], same_rounding)}
        assert not wrong


def read(file, name):
    """By h5py's low-level calls, which are several times faster on hundreds of small datasets."""
    dataset = h5py.h5d.open(file.id, name.encode())
    if dataset.dtype.kind not in "fiu":
        return np.asarray(file[name][()])
    values = np.empty(dataset.shape, dataset.dtype)
    dataset.read(h5py.h5s.ALL, h5py.h5s.ALL, values)
    return values


@functools.lru_cache(maxsize=None)
def stored_datasets(path):
    """Without the records' checksums, which depend on the format."""
    names = []

    def note(name, info):
        if info.type == h5py.h5o.TYPE_DATASET and not fnmatch(name.decode(), "saved/*/checksum"):
            names.append(name.decode())

    with h5py.File(path) as file:
        h5py.h5o.visit(file.id, note, info=True)
        return {name: read(file, name) for name in names}


def largest(values):
    return float(np.abs(values[np.isfinite(values)]).max(initial=0)) or 1.0


def error(old, new):
    """The largest difference, over the largest value. All but finite reals must be equal."""
    if old.shape != new.shape or old.dtype.kind != "f":
        return 0 if old.tolist() == new.tolist() else np.inf
    finite = np.isfinite(old)
    if not np.array_equal(old[~finite], new[~finite], equal_nan=True):
        return np.inf
    return np.abs(new[finite] - old[finite]).max(initial=0) / largest(old)


def tolerance(name, old, same_rounding):
    """Another BLAS rounds the modes differently. That moves these motions by up to 5e-6, and their
    small spreads by far more. Where the realizations have not moved, nothing else may."""
    group = name.split("/")[0]
    if group == "parameters":
        return 1e-12
    if same_rounding or group in ("modes", "static", "time"):
        return 1e-8
    if group in ("saved", "samples", "histories", "nominal", "shape"):
        return 5e-5
    if fnmatch(name, "sensitivity/*/chaos*"):  # a share of the variance that is next to nothing
        return 1e-5 / largest(old)
    return 2e-2


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("format_1")
    with tarfile.open(HERE / "format_1.tar.xz") as packed:
        packed.extraction_filter = getattr(tarfile, "data_filter", None)
        packed.extractall(folder)
    assert sorted(path.name for path in folder.iterdir()) == sorted(STUDIES)
    return folder


@pytest.fixture(params=STUDIES)
def study(request, drillmc, archive):
    return Study(drillmc, archive / request.param)


def only(*names):
    return pytest.mark.parametrize("study", names, indirect=True)


def test_resuming_a_finished_study_changes_no_byte(study):
    study.lay_out("finished")
    before = study.snapshot()
    assert "nothing to do" in study.run("--resume").stdout
    assert study.snapshot() == before


@only("run", "budget", "robust_map")
def test_an_interrupted_study_resumes(study):
    """From the very bytes that 1.0.0 left; the tests below mark them first."""
    study.lay_out("interrupted")
    stored = study.stored_records()
    study.run("--resume")
    study.assert_kept(stored)
    study.assert_matches("finished")


def test_an_interrupted_study_resumes_on_two_ranks_and_computes_nothing_twice(study):
    study.lay_out("interrupted")
    stored = study.stored_records(mark=True)
    study.run("--resume", ranks=2)
    study.assert_kept(stored)
    study.assert_matches("finished")


def test_an_interrupted_study_gives_partial_results_and_then_resumes(study):
    study.lay_out("interrupted")
    stored = study.stored_records(mark=True)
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


@only("run", "budget", "sobol_damping")
def test_stored_partial_results_are_completed(study):
    study.lay_out("partial")
    stored = study.stored_records(mark=True)
    study.run("--resume")
    study.assert_kept(stored)
    study.assert_matches("finished")


def test_a_finished_study_extends_and_computes_nothing_twice(study):
    study.lay_out("finished")
    stored = study.stored_records(mark=True)
    study.run("--resume", n=study.larger)
    if study.n > 0:  # a nominal map's motions are none of a robust map's draws
        study.assert_kept(stored)
    study.assert_matches("extended")


@only("sobol_damping", "no_histories")
def test_a_study_that_was_resumed_still_extends_as_it_began(study):
    """The second job finds only what today's drillmc wrote, which must pass the old draws on."""
    study.lay_out("interrupted")
    stored = study.stored_records(mark=True)
    study.run("--resume")
    study.run("--resume", n=study.larger, ranks=2)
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
], indirect=["study"])
def test_a_changed_key_is_refused(study, state, key, value):
    study.lay_out(state)
    before = study.snapshot()
    assert key in study.run("--resume", n=study.larger, sets=[f"{key}={value}"], status=2).stderr
    assert study.snapshot() == before


@only("tally_csv")
def test_a_changed_csv_law_is_refused(study):
    study.lay_out("interrupted")
    cores = study.folder / "cores.csv"
    cores.write_text(cores.read_text().replace("0.45", "0.46"))
    assert "random.bit.friction" in study.run("--resume", status=2).stderr


@pytest.mark.parametrize("study, figures", [
    ("run", ["densities", "envelope_bit", "spectra_bit", "static"]),
    ("robust_map", ["map"]),
], indirect=["study"])
def test_stored_results_plot(study, figures):
    study.lay_out("finished")
    done = subprocess.run([study.drillmc.root / "postproc/drillmc-plot", study.file],
                          capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    written = {path.name for path in (study.folder / "case_report").iterdir()}
    assert written >= {"report.html", *(f"{figure}.png" for figure in figures)}
