"""A level hole, where the drag of a trip is the string's weight times the friction's integral."""

import json

import numpy as np
import pytest

LEVEL = """\
[string]
length = 3000 m
damping = 0
[model]
beam_length = none
cell = 300 m
[drive]
weight_on_bit = 50 kN
[time]
duration = 0.1 s
[drag]
points = 3
"""


class Level:
    """`level("drag", SETTING, ...)` gives the datasets of the results, with `said` for its JSON."""

    weight = 7900 * np.pi * (0.08**2 - 0.05**2) * 9.81  # of the default tube, N/m

    def __init__(self, drillmc, datasets):
        self.drillmc, self.datasets, self.folder = drillmc, datasets, drillmc.folder
        (self.folder / "level.ini").write_text(LEVEL)

    def __call__(self, command, *sets, n=0, output="a.h5", words=(), **options):
        done = self.drillmc(command, "level.ini", "-n", n, "-o", output, "--force", "--format",
                            "json", *words, sets=sets, **options)
        return {"said": json.loads(done.stdout), **self.datasets(self.folder / output)}

    def record(self, name, rows, header="operation,bit depth (m),hook load (N)"):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (self.folder / name).write_text("\n".join(lines) + "\n")
        return f"calibrate.record={name}"

    @classmethod
    def covariance(cls, first, second, deviation, length):
        """Of the drags down to two depths, under a field of friction."""
        a, b = np.minimum(first, second) / length, np.maximum(first, second) / length
        return (cls.weight * deviation * length)**2 * (
            2 * a - 1 + np.exp(-a) + np.exp(-b) - np.exp(a - b))


@pytest.fixture
def level(drillmc, datasets):
    return Level(drillmc, datasets)
