"""libdrillmc, by ctypes: where it is, its declarations, and how one of its calls is made."""

import ctypes
import functools
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any

SONAME = "libdrillmc.so.1"
OK, BAD_INPUT, STOPPED = 0, 2, 75
LAUNCHED = ("OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK")
# As in the command: alone, Open MPI needs no daemon, scratch folder or search for networks.
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_orte_create_session_dirs": "0",
         "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}


class Error(RuntimeError):
    """drillmc failed. The message is the one that its command would print."""


class BadInput(Error, ValueError):
    """A case, key or table was refused before any work."""


class ModelWarning(UserWarning):
    """A warning that the command would print."""


Progress = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_double, c_double, c_double)
Warn = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class Failure(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 2048)]


class Options(ctypes.Structure):
    _fields_ = [("comm", c_void_p), ("output", c_char_p), ("force", c_bool), ("resume", c_bool),
                ("partial", c_bool), ("model", c_bool), ("time_limit", c_double),
                ("up_to", c_double), ("command_line", c_char_p), ("stop", POINTER(c_int)),
                ("progress", Progress), ("warn", Warn), ("context", c_void_p)]


DECLARATIONS: dict[str, tuple[Any, list[Any]]] = {
    "dmc_case_load": (c_int, [c_void_p, c_char_p] + [c_void_p] * 3),
    "dmc_case_free": (None, [c_void_p]),
    "dmc_evaluator_create": (c_int, [c_void_p] * 5),
    "dmc_evaluator_free": (None, [c_void_p]),
    "dmc_evaluator_scalar": (c_char_p, [c_void_p, c_int, c_void_p]),
    "dmc_evaluator_channel": (c_char_p, [c_void_p, c_int, c_void_p]),
    "dmc_evaluator_times": (c_int64, [c_void_p, c_void_p]),
    "dmc_evaluate": (c_int, [c_void_p, c_int64] + [c_void_p] * 4 + [c_int] + [c_void_p] * 2),
}


def _path() -> str:
    """The user's choice; else the one installed with the package, a checkout's, or the system's."""
    package = Path(__file__).resolve().parent
    near = (path for path in (package / SONAME, package.parents[1] / "build" / SONAME)
            if path.exists())
    return os.environ.get("DRILLMC_LIBRARY") or str(next(near, SONAME))


@functools.cache
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_path(), ctypes.RTLD_GLOBAL)  # Open MPI's plug-ins need its symbols
    except OSError as error:
        raise Error(f"{error}; build it with make, or set DRILLMC_LIBRARY to its path") from None
    for name, (result, arguments) in DECLARATIONS.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


@contextmanager
def starting_mpi() -> Iterator[None]:
    """The settings end with the call, or they would reach an mpirun that the script starts."""
    before = dict(os.environ)
    if not any(name in before for name in LAUNCHED):
        os.environ.update({**ALONE, **{name: before[name] for name in ALONE if name in before}})
    try:
        yield
    finally:
        for name in ALONE.keys() - before.keys():
            os.environ.pop(name, None)


def texts(strings: Sequence[str]) -> Any:
    """A C list that ends with NULL."""
    return (c_char_p * (len(strings) + 1))(*map(os.fsencode, strings))


def call(function: Callable[[Any, Any], Any]) -> None:
    """Calls `function(options, error)`, and turns what comes of it into Python's terms.

    Python's signal handlers run only between its own instructions. The library's frequent calls for
    progress give them the chance, and that of Ctrl-C then asks it to stop.
    """
    stop, failure = c_int(0), Failure()
    said: list[bytes] = []
    options = Options(stop=ctypes.pointer(stop), progress=Progress(lambda *_: None),
                      warn=Warn(lambda _, text: said.append(text)))
    handler = signal.getsignal(signal.SIGINT)
    listens = threading.current_thread() is threading.main_thread() and callable(handler)
    if listens:
        signal.signal(signal.SIGINT, lambda *_: setattr(stop, "value", 1))
    try:
        status = function(ctypes.byref(options), ctypes.byref(failure))
    finally:
        if listens:
            signal.signal(signal.SIGINT, handler)
    if stop.value:
        raise KeyboardInterrupt
    for text in said:
        warnings.warn(text.decode(errors="replace"), ModelWarning, stacklevel=3)
    if status != OK:
        raise (BadInput if status == BAD_INPUT else Error)(failure.message.decode(errors="replace"))
