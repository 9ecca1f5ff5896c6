"""The program of a worker: it calls libdrillmc, by ctypes, for the process that has started it.

It runs as a script with the standard library alone, and its input is the socket to that process.
"""

import ctypes
import itertools
import os
import threading
import time
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int, c_int64, c_void_p
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Optional

SONAME = "libdrillmc.so.1"
FAILED, BAD_INPUT = 1, 2

Warn = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class Failure(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 2048)]


class Options(ctypes.Structure):
    _fields_ = [("comm", c_void_p), ("output", c_char_p), ("force", c_bool), ("resume", c_bool),
                ("partial", c_bool), ("model", c_bool), ("time_limit", c_double),
                ("up_to", c_double), ("command_line", c_char_p), ("stop", POINTER(c_int)),
                ("progress", c_void_p), ("warn", Warn), ("context", c_void_p)]


DECLARATIONS: dict[str, tuple[Any, list[Any]]] = {
    "dmc_case_load_local": (c_int, [c_char_p] + [c_void_p] * 4),
    "dmc_case_text": (c_char_p, [c_void_p, c_int, c_void_p]),
    "dmc_case_free": (None, [c_void_p]),
    "dmc_evaluator_create": (c_int, [c_void_p] * 5),
    "dmc_evaluator_free": (None, [c_void_p]),
    "dmc_evaluator_scalar": (c_char_p, [c_void_p, c_int, c_void_p]),
    "dmc_evaluator_channel": (c_char_p, [c_void_p, c_int, c_void_p]),
    "dmc_evaluator_times": (c_int64, [c_void_p, c_void_p]),
    "dmc_evaluate": (c_int, [c_void_p, c_int64] + [c_void_p] * 4 + [c_int] + [c_void_p] * 2),
}


class Refusal(Exception):
    """Its arguments are a status of the library and a message."""


def open_library() -> ctypes.CDLL:
    """The user's choice; else the one installed with the package, a checkout's, or the system's."""
    package = Path(__file__).resolve().parent
    near = (path for path in (package / SONAME, package.parents[1] / "build" / SONAME)
            if path.exists())
    try:  # some builds of Open MPI have plug-ins that need its symbols
        library = ctypes.CDLL(os.environ.get("DRILLMC_LIBRARY") or str(next(near, SONAME)),
                              ctypes.RTLD_GLOBAL)
        for name, (result, arguments) in DECLARATIONS.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise Refusal(FAILED, f"{error}; build it with make, or set DRILLMC_LIBRARY to its "
                      "path") from None
    return library


def texts(strings: list[bytes]) -> Any:
    """A C list that ends with NULL."""
    return (c_char_p * (len(strings) + 1))(*strings)


def call(function: Any, *arguments: Any) -> None:
    failure = Failure()
    if status := function(*arguments, byref(failure)):
        raise Refusal(status, failure.message.decode(errors="replace"))


def listed(function: Any, handle: c_void_p) -> list[tuple[bytes, bytes]]:
    """All that `function(handle, index, &other)` gives, each with that other text."""
    other = c_char_p()
    found = (function(handle, index, byref(other)) for index in itertools.count())
    return [(text, other.value or b"")
            for text in itertools.takewhile(lambda text: text is not None, found)]


class Loaded:
    """A case, with its model for the last list of keys."""

    def __init__(self, library: ctypes.CDLL, path: bytes, settings: list[bytes],
                 files: dict[bytes, bytes]) -> None:
        self.library, self.case, self.evaluator = library, c_void_p(), c_void_p()
        self.keys: Optional[list[bytes]] = None
        call(library.dmc_case_load_local, path, texts(settings),
             texts(list(itertools.chain(*files.items()))), byref(self.case))

    def free(self) -> None:
        self.library.dmc_evaluator_free(self.evaluator)
        self.library.dmc_case_free(self.case)

    def files(self) -> dict[bytes, bytes]:
        return {path: text for text, path in listed(self.library.dmc_case_text, self.case)}

    def units(self, name_at: Any) -> dict[str, str]:
        return {name.decode(): units.decode() for name, units in listed(name_at, self.evaluator)}

    def evaluate(self, options: Options, keys: list[bytes], rows: int, values: bytes,
                 channels: list[str], threads: int) -> dict[str, Any]:
        library = self.library
        if self.keys != keys:
            self.keys = None
            library.dmc_evaluator_free(self.evaluator)
            call(library.dmc_evaluator_create, self.case, texts(keys), byref(options),
                 byref(self.evaluator))
            self.keys = keys
        scalars = self.units(library.dmc_evaluator_scalar)
        known = self.units(library.dmc_evaluator_channel)
        if unknown := [name for name in channels if name not in known]:
            raise Refusal(BAD_INPUT,
                          f"there is no channel {unknown[0]}; there are {', '.join(known)}")
        interval = c_double()
        times = library.dmc_evaluator_times(self.evaluator, byref(interval))
        results, status = (c_double * (rows * len(scalars)))(), (c_int * rows)()
        histories = (c_double * (rows * len(known) * times if channels else 0))()
        call(library.dmc_evaluate, self.evaluator, rows,
             (c_double * (rows * len(keys))).from_buffer_copy(values), results,
             histories if channels else None, status, threads, byref(options))
        view = memoryview(histories)
        return {"scalars": list(scalars), "units": {**scalars, **known}, "results": bytes(results),
                "status": bytes(status), "times": times, "interval": interval.value,
                "channels": {name: b"".join(
                    view[i * times:(i + 1) * times]
                    for i in range(list(known).index(name), rows * len(known), len(known)))
                    for name in channels}}


class Server:
    def __init__(self) -> None:
        self.library: Optional[ctypes.CDLL] = None
        self.cases: dict[str, Loaded] = {}

    def load(self, token: str, folder: str, *source: Any) -> None:
        self.library = self.library or open_library()
        os.chdir(folder)
        try:
            self.cases[token] = Loaded(self.library, *source)
        finally:
            os.chdir("/")

    def answer(self, token: str, forgotten: set[str], source: Optional[tuple[Any, ...]],
               table: Optional[tuple[Any, ...]]) -> tuple[int, Any, list[str], bool]:
        """The status; the results of the table, or the case's files, or a message; the warnings;
        and whether the case is now loaded."""
        for other in forgotten:
            self.cases.pop(other).free()
        said: list[str] = []
        options = Options(warn=Warn(lambda _, text: said.append(text.decode(errors="replace"))))
        try:
            if source:
                self.load(token, *source)
            case = self.cases[token]
            status, found = 0, case.evaluate(options, *table) if table else case.files()
        except Refusal as refusal:
            status, found = refusal.args
        except MemoryError:
            status, found = FAILED, "not enough memory for the results; give fewer rows at a time"
        return status, found, said, token in self.cases


def end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(0)


def serve() -> None:
    threading.Thread(target=end_with, args=[os.getppid()], daemon=True).start()
    link, server = Connection(0), Server()
    try:
        while request := link.recv():
            link.send(server.answer(*request))
    except (EOFError, ConnectionError):
        pass


if __name__ == "__main__":
    serve()
