"""Uses the package `drillmc` as release 1.1 had it, in a folder with case.ini and its case.h5."""

import sys
import warnings

import numpy as np
import pandas
from numpy.testing import assert_allclose

import drillmc

warnings.simplefilter("ignore", drillmc.ModelWarning)
well = drillmc.Case("case.ini", {"drive.rotation_speed": "120 rpm"})

with drillmc.open("case.h5") as study:
    assert study.attrs["version"] == "1.1.0" and "samples" in study
    draws, samples = study["parameters"], study["samples"]
    torques, nominal = study["histories/drive_torque"], study["nominal"]

# A Dataset gives every scalar and channel of the stored study again, with its units.
channels = study.attrs["channels"].split()
found = well.evaluate(draws, channels=channels, threads=2)
assert not found.status.any()
for name in study.attrs["scalars"].split():
    if name not in sys.argv[1:]:  # the scalars that have been corrected since
        assert_allclose(found[name], samples[name], rtol=1e-7, atol=1e-12, err_msg=name)
    assert found[name].attrs["units"] == samples[name].attrs["units"], name
assert all(found[name].dims[1] == "time" for name in channels)
assert_allclose(found.time, torques.time)
assert_allclose(found.drive_torque, torques, rtol=1e-6)

# So do a DataFrame, an array and a dict, each in its own kind.
frame = pandas.DataFrame({key: draws[key].values for key in draws})
assert_allclose(well.evaluate(frame).steady_rop.to_numpy(), samples.steady_rop)
assert_allclose(well.evaluate(frame.to_numpy(), keys=list(frame))["steady_rop"], samples.steady_rop)
own = drillmc.Case("case.ini", ["study.seed=2"]).evaluate({"wall.friction": 0.25},
                                                          channels=["hook_load"])
assert_allclose(own["hook_load"][0, 5], nominal.hook_load.sel(time=2, method="nearest"))

with warnings.catch_warnings(record=True) as said:
    warnings.simplefilter("always")
    impossible = well.evaluate({"well.diameter": [0.05]})
assert impossible["status"][0] > 0 and np.isnan(impossible["steady_rop"][0])
assert said[-1].category is drillmc.ModelWarning

try:
    well.evaluate({"wall.fiction": [0.2]})
except drillmc.BadInput as error:
    assert isinstance(error, ValueError) and isinstance(error, drillmc.Error)
    print("refused:", error)
