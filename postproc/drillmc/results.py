"""A results file as xarray's objects."""

import os
from collections.abc import Iterator, Mapping
from typing import Any, Union

from .errors import BadInput


class Results(Mapping[str, Any]):
    """`results["nominal"]` is a group as a Dataset, and `results["nominal/rop"]` a DataArray.

    Each has its coordinates, whichever release wrote the file, and is read when it is asked for.
    """

    def __init__(self, path: Union[str, "os.PathLike[str]"]) -> None:
        import h5py
        self.path = os.path.abspath(path)
        if os.path.isfile(path) and not h5py.is_hdf5(path):
            raise BadInput(f"{path}: not a results file; give the .h5 file that drillmc wrote")
        self._groups: list[str] = []
        with h5py.File(path, "r") as file:
            self.attrs: dict[str, Any] = dict(file.attrs)
            file.visititems(lambda name, item: self._groups.append(name)
                            if isinstance(item, h5py.Group) else None)
        if self.attrs.get("format") != "drillmc":
            raise BadInput(f"{path}: an HDF5 file, but not the results of drillmc")

    def __iter__(self) -> Iterator[str]:
        return iter(self._groups)

    def __len__(self) -> int:
        return len(self._groups)

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *_: object) -> None:
        """The file is open only while something is read."""

    def __repr__(self) -> str:
        groups = ", ".join(name for name in self if "/" not in name)
        return f"<drillmc {self.attrs['command']} in {self.path}: {groups}>"

    def __getitem__(self, path: str) -> Any:
        import h5py
        import xarray
        with h5py.File(self.path, "r") as file:
            item = file[path or "/"]
            if isinstance(item, h5py.Dataset):
                return _array(item)
            arrays = {name: _array(member) for name, member in item.items()
                      if isinstance(member, h5py.Dataset)}
            return xarray.Dataset(arrays, attrs=dict(item.attrs))


def _values(dataset: Any) -> Any:
    return dataset.asstr()[()] if dataset.dtype == object else dataset[()]


def _attributes(dataset: Any) -> dict[str, Any]:
    return {name: dataset.attrs[name] for name in dataset.attrs if not name.isupper()}


def _array(dataset: Any) -> Any:
    import xarray
    is_axis = dataset.attrs.get("CLASS") == b"DIMENSION_SCALE"
    scales = [dataset] if is_axis else [dimension[0] for dimension in dataset.dims]
    names = [scale.name.rsplit("/", 1)[1] for scale in scales]
    coordinates = {name: (name, _values(scale), _attributes(scale))
                   for name, scale in zip(names, scales)}
    return xarray.DataArray(_values(dataset), coordinates, names, dataset.name.rsplit("/", 1)[1],
                            _attributes(dataset))


def open(path: Union[str, "os.PathLike[str]"]) -> Results:
    """The results that a command wrote."""
    return Results(path)
