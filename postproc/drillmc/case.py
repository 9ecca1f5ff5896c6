"""A case as a function of some of its keys."""

import ctypes
import itertools
import os
import sys
import threading
import weakref
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .library import BadInput, call, library, starting_mpi, texts

Array = NDArray[np.float64]
Overrides = Union[Mapping[str, object], Iterable[str], None]
_ONE_AT_A_TIME = threading.RLock()  # as the library asks


@dataclass
class _Handles:
    case: ctypes.c_void_p
    evaluator: ctypes.c_void_p

    def free_evaluator(self) -> None:
        library().dmc_evaluator_free(self.evaluator)
        self.evaluator = ctypes.c_void_p()

    def free(self) -> None:
        self.free_evaluator()
        library().dmc_case_free(self.case)


def _is(table: object, module: str, kind: str) -> bool:
    return isinstance(table, getattr(sys.modules.get(module), kind, ()))


def _columns(table: Any, keys: Optional[Sequence[str]]) -> dict[str, Any]:
    if keys is not None:
        rows = np.atleast_2d(np.asarray(table, dtype=float))
        if rows.shape[1:] != (len(keys),) or len(set(keys)) < len(keys):
            raise BadInput(f"the array's shape is {rows.shape}; give it a column for each of "
                           f"{len(keys)} different keys")
        return dict(zip(keys, rows.T))
    if getattr(getattr(table, "dtype", None), "names", None):
        return {name: table[name] for name in table.dtype.names}
    if not hasattr(table, "keys"):
        raise BadInput("give a mapping of keys to columns, or name an array's columns by keys=")
    return {str(key): table[key] for key in table.keys()}


def _rows(columns: Mapping[str, Any]) -> Array:
    """[rows][keys]. A single number stands for a column of it."""
    try:
        arrays = np.broadcast_arrays(*(np.atleast_1d(np.asarray(column, dtype=float))
                                       for column in columns.values()))
    except (TypeError, ValueError) as error:
        raise BadInput(f"the columns must be numbers in SI, and equally long: {error}") from None
    if any(array.ndim > 1 for array in arrays):
        raise BadInput("the columns must have one dimension; flatten them")
    return np.ascontiguousarray(np.column_stack(arrays)) if arrays else np.empty((1, 0))


class Case:
    """A case file, read and checked. `overrides` are as with --set: {"well.diameter": "8.5 in"}."""

    def __init__(self, path: Union[str, "os.PathLike[str]"], overrides: Overrides = None) -> None:
        if isinstance(overrides, Mapping):
            overrides = [f"{key}={value}" for key, value in overrides.items()]
        settings = texts([overrides] if isinstance(overrides, str) else list(overrides or ()))
        handles = self._handles = _Handles(ctypes.c_void_p(), ctypes.c_void_p())
        self._keys: Optional[list[str]] = None
        with _ONE_AT_A_TIME, starting_mpi():
            call(lambda _, error: library().dmc_case_load(None, os.fsencode(path), settings,
                                                          ctypes.byref(handles.case), error))
        weakref.finalize(self, handles.free)

    def _outputs(self, kind: str) -> dict[str, str]:
        """The names of the scalars or of the channels, with their units."""
        found, units = {}, ctypes.c_char_p()
        name_at = getattr(library(), f"dmc_evaluator_{kind}")
        for index in itertools.count():
            if not (name := name_at(self._handles.evaluator, index, ctypes.byref(units))):
                break
            found[name.decode()] = (units.value or b"").decode()
        return found

    def evaluate(self, table: Any, *, keys: Optional[Sequence[str]] = None,
                 channels: Sequence[str] = (), threads: Optional[int] = None) -> Any:
        """Computes a realization for each row, on all cores unless `threads` says how many.

        `table` maps keys to columns in SI: a dict, a pandas DataFrame, an xarray Dataset, or a
        NumPy array with field names or with `keys`. Other keys keep the case's own values.

        Gives a column for each scalar, and `status`, which is 0 for a row that finished. They come
        as a DataFrame or a Dataset if the table was one, and else as a dict of arrays. Each of
        `channels` adds an array over rows and `time`; a DataFrame then gives a Dataset.
        """
        columns = _columns(table, keys)
        values, handles = _rows(columns), self._handles
        channels = [channels] if isinstance(channels, str) else channels
        with _ONE_AT_A_TIME:
            if self._keys != list(columns):
                self._keys = None
                handles.free_evaluator()
                call(lambda options, error: library().dmc_evaluator_create(
                    handles.case, texts(list(columns)), options, ctypes.byref(handles.evaluator),
                    error))
                self._keys = list(columns)
            scalars, known = self._outputs("scalar"), self._outputs("channel")
            if unknown := [name for name in channels if name not in known]:
                raise BadInput(f"there is no channel {unknown[0]}; there are {', '.join(known)}")
            interval = ctypes.c_double()
            times = library().dmc_evaluator_times(handles.evaluator, ctypes.byref(interval))
            results = np.empty((len(values), len(scalars)))
            histories = np.empty((len(values), len(known), times if channels else 0))
            status = np.empty(len(values), dtype=np.intc)
            call(lambda options, error: library().dmc_evaluate(
                handles.evaluator, len(values), values.ctypes.data, results.ctypes.data,
                histories.ctypes.data if channels else None, status.ctypes.data,
                threads or len(os.sched_getaffinity(0)), options, error))
        found: dict[str, Any] = {**dict(zip(scalars, results.T.copy())), "status": status}
        found.update({name: histories[:, list(known).index(name)].copy() for name in channels})
        time = {"time": interval.value * np.arange(times)} if channels else {}
        return _like(table, found, time, {**scalars, **known})


def _like(table: Any, found: dict[str, Any], time: dict[str, Any], units: dict[str, str]) -> Any:
    if _is(table, "pandas", "DataFrame"):
        if not time:
            return type(table)(found, index=table.index)
        rows = str(table.index.name or "sample")
        coordinates = {rows: table.index.to_numpy()}
    elif _is(table, "xarray", "Dataset"):
        rows = next((str(column.dims[0]) for column in table.values() if column.dims), "sample")
        coordinates = {name: values for name, values in table.coords.items()
                       if values.dims == (rows,)}
    else:
        return {**found, **time}
    import xarray
    return xarray.Dataset({name: ((rows, "time")[:values.ndim], values,
                                  {"units": units.get(name, "1")})
                           for name, values in found.items()}, {**coordinates, **time})
