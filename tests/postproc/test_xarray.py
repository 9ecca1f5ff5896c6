"""Every group of every kind of file opens with its coordinates; and the whole as a tree."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray

import drillmc as package


def groups_of(path):
    with h5py.File(path) as file:
        names = ["/"]
        file.visititems(lambda name, item: names.append(f"/{name}")
                        if isinstance(item, h5py.Group) else None)
    return names


def test_each_group_has_a_coordinate_for_each_dimension(results):
    for path in map(results, results.kinds):
        with h5py.File(path) as file:
            for name in groups_of(path):
                axes = {dimension[0].name for member in file[name].values()
                        for dimension in getattr(member, "dims", ()) if len(dimension)}
                if all("." in member for member in file[name]):  # a script may list these keys
                    assert axes <= {"/sample"}
                else:
                    assert all(Path(axis).parent == Path(name) for axis in axes), (path.name, name)
    for name in ("/nominal", "/statistics/drive_torque", "/histories", "/probes", "/shape"):
        with xarray.open_dataset(results("rod"), group=name, engine="h5netcdf") as group:
            assert set(group.dims) == set(group.coords)
            assert (float(group.sel(time=10).time), group.time.units) == (10, "s")
            xarray.testing.assert_equal(group, package.open(results("rod"))[name])


@pytest.mark.skipif(not hasattr(xarray, "open_datatree"), reason="needs xarray 2024.10")
def test_each_file_is_a_tree(results, datasets):
    for path in map(results, results.kinds):
        with xarray.open_datatree(path, engine="h5netcdf") as tree:
            assert sorted(tree.groups) == sorted(groups_of(path))
            for node in tree.subtree:
                group = node.to_dataset(inherit=False)
                assert all(set(array.dims) <= set(node.coords) for array in group.values())
    data = datasets(results("rod"))
    with xarray.open_datatree(results("rod"), engine="h5netcdf") as tree:
        assert tree["nominal"].drive_torque.sel(time=10) == data["nominal/drive_torque"][100]
        assert np.array_equal(tree["shape"].twist.sel(time=10), data["shape/twist"][10])
