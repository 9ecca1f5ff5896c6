"""Fixtures for the tests that drive the command: `drillmc`, `tiny_case` and `assert_same_bits`."""

import contextlib
import functools
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("DRILLMC_BUILD", ROOT / "build"))
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # One node: these spare each start a search for networks, and mpirun its pause after a failure.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}
TINY_CASE = """\
[string]
torsion_factor = shear_factor
imperfection = 0

[wall]
linear_stiffness = 1e10 N/m
cubic_stiffness = 1e16 N/m3
friction_model = separate

[model]
elements = 50
flexural_cutoff = 5 Hz
static_correction = no
tolerance = 100%

[time]
duration = 0.1 s

[study]
realizations = 16
"""


@functools.cache
def is_open_mpi():
    return "HYDRA" not in subprocess.run(["mpirun", "--version"], capture_output=True,
                                         text=True).stdout


class Command:
    """Runs drillmc in one folder: `drillmc("run", tiny_case, "-n", 8, ranks=2, status=0)`."""

    root = ROOT
    build = BUILD
    is_open_mpi = staticmethod(is_open_mpi)

    def __init__(self, folder):
        self.folder = folder

    def start(self, *arguments, ranks=None, sets=(), env=None, program="drillmc", through=(),
              **options):
        """Starts it, under mpirun if `ranks` is given. Each of `sets` is a --set. `through` is a
        command that each rank goes through, such as env."""
        line = [*through, BUILD / program, *arguments]
        for setting in sets:
            line += ["--set", setting]
        if ranks:
            crowded = ["--oversubscribe"] if is_open_mpi() else []
            line = ["mpirun", *crowded, "--bind-to", "none", "-n", ranks, *line]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([str(word) for word in line], cwd=self.folder, text=True,
                                env={**os.environ, **ENVIRONMENT, **(env or {})},
                                **{**pipes, **options})

    @staticmethod
    def imitating(**variables):
        """What to go `through` for the imitations of campaign/imitations.c."""
        return ["env", f"LD_PRELOAD={BUILD}/tests/campaign/imitations.so",
                *(f"{name}={value}" for name, value in variables.items())]

    @staticmethod
    def stopped_among(processes):
        return [pid for pid in processes if "State:\tT" in Path(f"/proc/{pid}/status").read_text()]

    @staticmethod
    def ranks_of(process):
        """The ids of the processes of drillmc that our mpirun has started, in order."""
        found, parents = [], [process.pid]
        while parents:
            folder = Path(f"/proc/{parents.pop()}")
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                if (folder / "comm").read_text() == "drillmc\n":
                    found.append(int(folder.name))
                for children in folder.glob("task/*/children"):
                    parents += children.read_text().split()
        return sorted(found)

    @staticmethod
    def wait_until(condition, process):
        """Returns early if the process ends. The deadline only ends a hang."""
        deadline = time.monotonic() + 120
        while process.poll() is None and not condition():
            assert time.monotonic() < deadline, "hung"
            time.sleep(0.001)

    @staticmethod
    def finish(process, status=0, timeout=300):
        """Waits for it and checks its exit status, unless that is None. A hang fails the test."""
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGTERM)  # mpirun then ends its ranks
            try:
                process.communicate(timeout=10)
            finally:
                process.kill()
            pytest.fail(f"hung: {process.args}")
        assert status in (None, process.returncode), f"exit {process.returncode}:\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def __call__(self, *arguments, status=0, timeout=300, **options):
        return self.finish(self.start(*arguments, **options), status, timeout)


def read_datasets(path):
    """Every dataset of a results file, by its path without the first slash."""
    found = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = np.asarray(item[()])

    with h5py.File(path, "r") as file:
        file.visititems(keep)
    return found


def compare_bits(first, second):
    """Asserts that two results files hold the same datasets, bit for bit."""
    ours, theirs = read_datasets(first), read_datasets(second)
    assert ours and ours.keys() == theirs.keys()
    for name, a in ours.items():
        b = theirs[name]
        assert (a.shape, a.dtype) == (b.shape, b.dtype), name
        same = a.tolist() == b.tolist() if a.dtype == object else a.tobytes() == b.tobytes()
        assert same, f"/{name} differs"


@pytest.fixture
def drillmc(tmp_path):
    """The command, working in the test's own `tmp_path`."""
    return Command(tmp_path)


@pytest.fixture(scope="module")
def module_drillmc(tmp_path_factory):
    """The same for results that a module's tests share; they lie in `module_drillmc.folder`."""
    return Command(tmp_path_factory.mktemp("shared"))


@pytest.fixture(scope="session")
def tiny_case(tmp_path_factory):
    """The paper's string and basis on 50 elements, for 0.1 s and 16 draws. It writes `tiny.h5`."""
    path = tmp_path_factory.mktemp("case") / "tiny.ini"
    path.write_text(TINY_CASE)
    return path


@pytest.fixture(scope="session")
def datasets():
    return read_datasets


@pytest.fixture(scope="session")
def assert_same_bits():
    return compare_bits
