"""A case as a function of some of its keys."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .errors import BadInput
from .worker import Source, ask

Array = NDArray[np.float64]
Overrides = Union[Mapping[str, object], Iterable[str], None]
OWN_PATHS = (b"/dev/stdin", b"/dev/fd/", b"/proc/self/")  # they mean other files to a worker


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
    """A case file, read and checked. `overrides` are as with --set: {"well.diameter": "8.5 in"}.

    It keeps the text of its files, so it may be pickled, and they may change or go.
    """

    def __init__(self, path: Union[str, "os.PathLike[str]"], overrides: Overrides = None) -> None:
        if isinstance(overrides, Mapping):
            overrides = [f"{key}={value}" for key, value in overrides.items()]
        settings = [overrides] if isinstance(overrides, str) else overrides or ()
        name = os.fsencode(path)
        files = {name: Path(path).read_bytes()} if name.startswith(OWN_PATHS) else {}
        self._source = Source(name, list(map(os.fsencode, settings)), files)
        self._source.files = ask(self._source, os.getcwd())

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
        values = _rows(columns)
        answer = ask(self._source, table=(
            list(map(os.fsencode, columns)), len(values), values.tobytes(),
            [channels] if isinstance(channels, str) else list(map(str, channels)),
            int(threads or len(os.sched_getaffinity(0)))))

        def array(data: bytes, width: int) -> Array:
            return np.frombuffer(data).reshape(len(values), width)

        scalars, times = answer["scalars"], answer["times"]
        found: dict[str, Any] = {
            **dict(zip(scalars, array(answer["results"], len(scalars)).T.copy())),
            "status": np.frombuffer(answer["status"], np.intc).copy(),
            **{name: array(data, times).copy() for name, data in answer["channels"].items()}}
        time = {"time": answer["interval"] * np.arange(times)} if answer["channels"] else {}
        return _like(table, found, time, answer["units"])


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
