"""Finds damage in a results file before HDF5 reads it, since damaged texts can crash HDF5."""

import faulthandler
import os
import resource
import signal
import struct
import zlib
from pathlib import Path
from typing import BinaryIO, Optional

import h5py

from . import PlotError

FOOTER = struct.Struct("=q8s")  # the seal, as jobs/saved-work.md describes it
EXTENT = struct.Struct("=qqII")
ROWS = 1  # the kind of extent that holds /histories, which no figure reads


def matches_seal(file: BinaryIO) -> Optional[bool]:
    """None for a file without one: an earlier release wrote it, or a program has changed it."""
    end = file.seek(0, os.SEEK_END) - FOOTER.size
    if end < 0:
        return None
    file.seek(end)
    count, magic = FOOTER.unpack(file.read(FOOTER.size))
    if magic != b"DRILLMCS":
        return None
    table = end - count * EXTENT.size
    if not 0 <= table < end:
        return False
    file.seek(table)
    for offset, size, checksum, kind in EXTENT.iter_unpack(file.read(end - table)):
        if not 0 <= offset < offset + size <= table:
            return False
        file.seek(offset)
        if kind != ROWS and zlib.crc32(file.read(size)) != checksum:
            return False
    return True


def read_texts(_: str, item: h5py.HLObject) -> None:
    dict(item.attrs)
    if isinstance(item, h5py.Dataset) and item.dtype == object:
        item[()]


def survives_reading(path: Path) -> bool:
    """Reads every text in a process of its own. Errors are left to the reader proper to report."""
    child = os.fork()
    if child == 0:
        try:
            faulthandler.disable()
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_VIRTUAL, 10)  # s of computing: HDF5 may also loop
            with h5py.File(path, "r") as file:
                read_texts("/", file)
                file.visititems(read_texts)
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] == 0


def check(path: Path) -> None:
    try:
        if not path.is_file():
            return
        with path.open("rb") as file:
            sound = matches_seal(file)
    except OSError:
        return  # opening it as HDF5 says why
    if not (survives_reading(path) if sound is None else sound):
        raise PlotError(f"{path}: damaged since it was written; copy it again, or repeat its "
                        "command, with --resume if that is a study")
