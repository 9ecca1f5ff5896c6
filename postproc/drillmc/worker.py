"""The processes in which the library runs.

A beam's modes need PETSc, and so MPI. A process has one MPI, which starts once, joins whatever
launcher it finds, and changes what a fork or a child's mpirun gets. The library also brings an HDF5
and a BLAS of its own. So it is never loaded into the caller's process: a worker has it, and is told
of no launcher. Workers only keep what can be built again, so any of them may be ended at any time.
"""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import uuid
import warnings
import weakref
from dataclasses import dataclass, field
from multiprocessing import Pipe
from pathlib import Path
from typing import Any, Optional

from .errors import BadInput, Error, ModelWarning

BAD_INPUT = 2
LAUNCHERS = ("OMPI_", "ORTE_", "PRTE_", "PMI_", "PMIX_", "HYDRA_", "HYDI_", "MPI_LOCAL", "SLURM_",
             "SLURMD_", "PALS_", "ALPS_", "FLUX_", "JSM_")
# As in the command. Alone, Open MPI needs no daemon, scratch folder or search for networks; and the
# threads of a BLAS would make sums depend on their number.
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_orte_create_session_dirs": "0",
         "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self", "OPENBLAS_NUM_THREADS": "1",
         "MKL_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# A terminal or a batch system sends these to every process, but it is for the caller to answer.
CALLERS_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2}


@dataclass(eq=False)
class Source:
    """All that a worker needs to load a case. Copies have the same token, and so share a model."""

    path: bytes
    settings: list[bytes]
    files: dict[bytes, bytes]  # by path; any other is read from the disk
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __post_init__(self) -> None:
        _living[id(self)] = self.token
        weakref.finalize(self, _living.pop, id(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (self.path, self.settings, self.files, self.token)


def _surroundings() -> object:
    """What a worker takes over as it starts, and a script may change later."""
    return (os.environ.get("DRILLMC_LIBRARY"), os.environ.get("DRILLMC_KERNEL"),
            os.sched_getaffinity(0))


class Worker:
    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self.tokens: set[str] = set()  # of the cases that it holds
        self.link, theirs = Pipe()
        kept = {name: value for name, value in os.environ.items() if not name.startswith(LAUNCHERS)}
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, CALLERS_SIGNALS)  # which it inherits
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-S", "-B", Path(__file__).with_name("library.py")],
                stdin=theirs.fileno(), env={**kept, **ALONE})
        except OSError as error:
            raise Error(f"cannot start {sys.executable!r} to compute in: {error}") from error
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        _workers.add(self)

    def ask(self, source: Source, folder: str, table: Optional[tuple[Any, ...]]) -> Any:
        forgotten = self.tokens - set(_living.values())
        self.tokens -= forgotten
        self.link.send((source.token, forgotten, None if source.token in self.tokens else
                        (folder, source.path, source.settings, source.files), table))
        *answer, loaded = self.link.recv()
        if loaded:
            self.tokens.add(source.token)
        return answer

    def end(self, patience: float = 0) -> None:
        """It is killed, unless it leaves within so many seconds."""
        _workers.discard(self)
        try:
            if patience:
                with contextlib.suppress(OSError):
                    self.link.send(None)
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self.process.wait(patience)
        finally:
            self.process.kill()
            self.process.wait()
            self.link.close()


# Threads share these by single operations, as a fork could leave a lock taken.
_workers: set[Worker] = set()
_idle: list[Worker] = []
_living: dict[int, str] = {}  # the token of each Source


def _take(token: str) -> Worker:
    """An idle one, and if possible one that has the case; or else a new one."""
    for worker in sorted(_idle, key=lambda worker: token not in worker.tokens):
        try:
            _idle.remove(worker)
        except ValueError:  # another thread has it
            continue
        if worker.process.poll() is None and worker.surroundings == _surroundings():
            return worker
        worker.end()
    return Worker()


def ask(source: Source, folder: str = "/", table: Optional[tuple[Any, ...]] = None) -> Any:
    """The answer of library.py. Whatever interrupts the wait for it, such as Ctrl-C or another
    signal's handler, ends the work and is raised."""
    worker = _take(source.token)
    try:
        status, found, said = worker.ask(source, folder, table)
    except BaseException as error:
        if not isinstance(error, (EOFError, ConnectionResetError, BrokenPipeError)):
            worker.end()
            raise
        worker.end(patience=1)
        raise Error(f"the process that computes has ended with status {worker.process.returncode}; "
                    "if that is -9, it may have run out of memory") from error
    _idle.append(worker)
    for text in said:
        warnings.warn(text, ModelWarning, stacklevel=3)
    if status:
        raise (BadInput if status == BAD_INPUT else Error)(found)
    return found


@atexit.register
def _end_all() -> None:
    for worker in list(_workers):
        worker.end(patience=5 if worker in _idle else 0)


def _leave_to_parent() -> None:
    for worker in _workers:
        worker.link.close()
        worker.process.poll()  # which finds that it is no child of this process
    _workers.clear()
    _idle.clear()


os.register_at_fork(after_in_child=_leave_to_parent)
