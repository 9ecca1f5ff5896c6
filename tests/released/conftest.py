"""The fixture `study`: what a release stored, as archiving.py describes it, and its comparison.

Later releases may add datasets, scalars, tables, columns, findings, notes and warnings, so only
what the release wrote is compared.
"""

import csv
import functools
import json
import shutil
import struct
import tarfile
import zlib
from fnmatch import fnmatch
from pathlib import Path

import h5py
import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
# These spare a lone process its daemon and its scratch folders.
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_orte_create_session_dirs": "0"}
NOT_RUN = 5
FRONTS = {1: 64, 2: 4096}  # by format, the bytes of a journal before its records

# Format 1 has no list of fields. Its histories are those of `run` and `converge`.
FORMAT_1_FIELDS = """\
scalars rop mean_velocity efficiency max_stress square_norm final_bit_velocity \
final_bit_angular_velocity stress_ratio mean_drive_force mean_drive_torque mean_bit_force \
stick_slip_index stuck_fraction peak_lateral_acceleration whirl_rate whirl_direction \
specific_energy buckling_margin helical_margin max_slope
channels bit_displacement bit_velocity bit_rotation bit_angular_velocity mid_deflection \
mid_deflection_velocity drive_force drive_torque modal_sketch
times {}
"""
# By format, the datasets that its release had wrong.
CORRECTED = {
    # A density under zero, and a count that trusted an unseen jump.
    1: {"densities/stuck_fraction/x", "densities/stuck_fraction/pdf",
        "convergence/stuck_fraction/needed", "convergence/stick_slip_index/needed"},
    # Zeros that `drag` never computed.
    2: {"saved/drag/hook_load", "saved/drag/drive_torque", "saved/drag/rop"},
}
# What release 1.1 had wrong of a rod: its margins in a motion were those under the mean load, its
# stress lacked the bending between tool joints, and under a schedule its index took a change of the
# set speed for stick-slip.
CORRECTED_OF_ROD = ("buckling_margin", "helical_margin", "max_stress", "stress_ratio")
CORRECTED_OF_SCHEDULE = "stick_slip_index"


def record_type(fields):
    scalars, channels, (times,) = (line.split()[1:] for line in fields.splitlines())
    return np.dtype([("checksum", "<u4"), ("status", "<u4"), ("item", "<i8"),
                     *((name, "<f8") for name in scalars),
                     *((f"histories/{name}", "<f4", (int(times),)) for name in channels)])


def marked_scalar(record):
    """One that is never 0."""
    return "mean_drive_torque" if "mean_drive_torque" in record.names else record.names[3]


def mark(records):
    """Turns the last bit of one scalar and mends the checksum. Computing the realization again
    would turn it back. CRC-32 is linear, so the checksum changes alike for every record."""
    name, change = marked_scalar(records.dtype), np.zeros(1, records.dtype)
    change[name].view("<u8")[:] = 1
    body = change.tobytes()[4:]
    records[name].view("<u8")[:] ^= np.uint64(1)
    records["checksum"] ^= np.uint32(zlib.crc32(body) ^ zlib.crc32(bytes(len(body))))


class Study:
    """One stored study, and a folder in which today's drillmc takes it up."""

    def __init__(self, drillmc, stored, version):
        self.drillmc, self.stored, self.version = drillmc, stored, version
        self.folder, self.file = drillmc.folder, drillmc.folder / "case.h5"
        recipe = json.loads((stored / "study.json").read_text())
        self.command, self.n, self.larger = recipe["command"], recipe["n"], recipe["larger"]
        has_histories = self.command in (["run"], ["converge"])
        self.format_1_fields = FORMAT_1_FIELDS.format(11 if has_histories else 0)
        self.files_histories = "histories = no" not in (stored / "case/case.ini").read_text()

    def lay_out(self, *states):
        for part in ("case", *states):
            shutil.copytree(self.stored / part, self.folder, dirs_exist_ok=True)

    def run(self, *arguments, n=None, ranks=None, kernel="", **options):
        """Stored work names its kernel, so DRILLMC_KERNEL is left empty."""
        count = [] if self.n is None else ["-n", n or self.n]
        return self.drillmc(*self.command, "case.ini", *count, *arguments, ranks=ranks,
                            env={"DRILLMC_KERNEL": kernel, **({} if ranks else ALONE)}, **options)

    def extend(self, **options):
        if isinstance(self.larger, str):
            return self.run("--resume", "--set", self.larger, **options)
        return self.run("--resume", n=self.larger, **options)

    def snapshot(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def journal_records(self, marked):
        front = FRONTS[self.version]
        for path in sorted(self.folder.glob("case.h5.saved/*.journal")):
            data = bytearray(path.read_bytes())
            assert struct.unpack_from("<8sI", data) == (b"DRILLMCJ", self.version)
            record = record_type(data[64:front].split(b"\0")[0].decode() or self.format_1_fields)
            records = np.frombuffer(data, record, (len(data) - front) // record.itemsize, front)
            if marked:
                mark(records)
                path.write_bytes(data)
            yield path.name.split("-")[0], records

    def file_records(self, marked):
        with h5py.File(self.file, "r+" if marked else "r") as file:
            for campaign, group in file["saved"].items():
                record = record_type(group.attrs.get("fields", self.format_1_fields))
                held = {name: file.get(name) if "/" in name else group[name]
                        for name in record.names if record[name].itemsize}
                if None in held.values():  # without their histories they are computed again
                    continue
                records = np.zeros(len(group["item"]), record)
                for name, dataset in held.items():
                    records[name] = dataset[()]
                done = records["status"] != NOT_RUN
                if marked:
                    mark(records)
                    for name in (marked_scalar(record), "checksum"):
                        stored = group[name][()]
                        stored[done] = records[name].astype(stored.dtype)[done]
                        group[name][...] = stored
                yield campaign, records[done]

    def stored_records(self, marked=False):
        """(campaign, records) of all the realizations that the folder holds whole."""
        found = list(self.journal_records(marked))
        if self.file.exists():
            found += self.file_records(marked)
        assert sum(len(records) for _, records in found) >= 4
        return found

    def assert_kept(self, stored_records):
        with h5py.File(self.file) as file:
            for campaign, records in stored_records:
                for name in records.dtype.names[1:]:
                    path = name if "/" in name else f"saved/{campaign}/{name}"
                    if "/" in name and not (self.files_histories and records[name].size):
                        continue
                    if path not in CORRECTED[self.version]:
                        now = read(file, path)[records["item"]].astype(records[name].dtype)
                        assert now.tobytes() == records[name].tobytes(), f"/{path} was not kept"

    def assert_tells_what_changed(self, stored_records):
        """As jobs/saved-work.md says under "Across releases": a scalar that is new has NaN in the
        stored realizations, and it and a corrected model each get a warning."""
        with h5py.File(self.stored / "finished/case.h5") as old, h5py.File(self.file) as new:
            warnings, added = new.attrs["warnings"], []
            if new.attrs["model_revision"] > old.attrs.get("model_revision", 1):
                assert "the statistics mix the two" in warnings
            elif self.command != ["calibrate"]:  # whose steady points are of another model
                assert "has since been corrected" not in warnings
            for campaign, records in stored_records:
                group = new["saved"][campaign]
                for name in group.keys() - set(records.dtype.names):
                    assert np.isnan(group[name][()][records["item"]]).all(), name
                    added += [name] * (not name.endswith("_at"))  # a spot is no result
        assert all(name in warnings for name in added)
        assert "computed again" not in warnings

    def assert_matches(self, state):
        """Every dataset and finding of the file that the release left in that state, and its
        counts."""
        with h5py.File(self.stored / state / "case.h5") as old, h5py.File(self.file) as new:
            assert set(old.attrs) <= set(new.attrs)
            for name in old.attrs.keys() & {"command", "formulation", "sampling", "kernel", "model",
                                            "partial", "realizations", "finished", "failed"}:
                # The steady loads had one kernel.
                if name != "kernel" or self.command != ["drag"]:
                    assert new.attrs[name] == old.attrs[name], name
            assert new.attrs.get("step") == pytest.approx(old.attrs.get("step"), rel=1e-12)
            assert set(old.get("answer", ())) <= set(new.get("answer", ()))
            expected = stored_datasets(self.stored / state / "case.h5")
            bent = [name for name in expected if name.endswith("/stress") and "beam" not in name]
            for name in bent:
                assert (read(new, name) >= expected[name] * (1 - 1e-9)).all(), name
            errors = {name: error(values, read(new, name)) for name, values in expected.items()
                      if name not in (*CORRECTED[self.version], *bent)
                      and not self.is_corrected(name) and not is_round_off(name, expected)}
        same_rounding = all(found < 1e-14 for name, found in errors.items()
                            if name.startswith(("saved/", "nominal/")))
        wrong = {name: found for name, found in errors.items()
                 if not found <= tolerance(name, expected, same_rounding)}
        assert not wrong

    def is_corrected(self, name):
        """Whether a dataset, row or column is of a corrected scalar; no steady profile is."""
        case = (self.stored / "case/case.ini").read_text()
        scalars = [*CORRECTED_OF_ROD * ("survey" in case),
                   *[CORRECTED_OF_SCHEDULE] * ("schedule" in case)]
        return not name.startswith(("static/", "string/")) and any(
            scalar in name for scalar in scalars)

    def assert_prints_its_tables(self, printed_json, printed_csv):
        """The tables that the release printed have their rows, columns, units and numbers."""
        home = f"/tmp/drillmc-format-{self.version}/{self.stored.name}/job"
        old = json.loads((self.stored / "tables.json").read_text().replace(home, str(self.folder)))
        new = json.loads(printed_json)
        assert old.keys() <= new.keys() and old["tables"].keys() <= new["tables"].keys()
        for name, table in old["tables"].items():
            now = new["tables"][name]
            assert table["units"].items() <= now["units"].items(), name
            if name != "cost":  # of the machine at hand
                rows = [{column: value for column, value in row.items()
                         if (name == "loads" and column != "max_stress")
                         or not self.is_corrected(column)}
                        for row in table["rows"]
                        if not self.is_corrected(str(next(iter(row.values()))))]
                assert_rows_among(rows, now["rows"], name)
        old_titles, new_titles = (next(csv.reader(text.splitlines())) for text in
                                  ((self.stored / "tables.csv").read_text(), printed_csv))
        assert set(old_titles) <= set(new_titles)


def assert_rows_among(old, new, table):
    """In their order, maybe with other rows between them."""
    left = iter(new)
    for row in old:
        alike = pytest.approx(row, rel=1e-3, abs=1e-6)
        assert any({column: other.get(column, "missing") for column in row} == alike
                   for other in left), f"{table} has lost {row}"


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
    """Without the records' checksums, which depend on the format and on the list of fields."""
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


def is_round_off(name, datasets):
    """The spectrum of a constant, and a refinement's effect on a load that is imposed."""
    group, signal, *_ = *name.split("/"), ""
    if group == "spectra" and (values := datasets.get(f"nominal/{signal}")) is not None:
        return np.ptp(values) < 1e-12 * largest(values)
    return fnmatch(name, "budget/*/effect") and (
        np.abs(datasets[name]).max() < 1e-12 * largest(datasets[f"budget/{signal}/mean"]))


def tolerance(name, datasets, same_rounding):
    """Another BLAS rounds the modes differently. That moves these motions by up to 5e-6, and their
    small spreads by far more. Where the realizations have not moved, nothing else may."""
    group = name.split("/")[0]
    if group == "parameters":
        return 1e-10 if "calibration/measured" in datasets else 1e-12  # those follow the loads
    if same_rounding or group in ("modes", "static", "time"):
        return 1e-8
    if group in ("saved", "samples", "histories", "nominal", "shape"):
        return 5e-5
    if fnmatch(name, "sensitivity/*/chaos*"):  # a share of the variance that is next to nothing
        return 1e-5 / largest(datasets[name])
    return 2e-2


@pytest.fixture(scope="session")
def archives(tmp_path_factory):
    """The folder and the format of each study, by its name."""
    found = {}
    for version in FRONTS:
        folder = tmp_path_factory.mktemp(f"format_{version}")
        with tarfile.open(HERE / f"format_{version}.tar.xz") as packed:
            packed.extraction_filter = getattr(tarfile, "data_filter", None)
            packed.extractall(folder)
        found.update({path.name: (path, version) for path in folder.iterdir()})
    return found


@pytest.fixture
def study(request, drillmc, archives):
    return Study(drillmc, *archives[request.param])
