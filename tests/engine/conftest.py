"""The command built around tool_oscillator.c, and the closed forms of its model."""

import numpy as np
import pytest


class Oscillator:
    """`oscillator("run", "-n", 8, release="outputs")` works on case.ini, and writes case.h5."""

    def __init__(self, drillmc):
        self.drillmc, self.folder = drillmc, drillmc.folder
        self.file, self.case = self.folder / "case.h5", self.folder / "case.ini"
        self.case.write_text("[time]\nduration = 2 s\n")

    def start(self, command, *arguments, release="", ranks=None, **options):
        alone = {} if ranks else {"OMPI_MCA_ess_singleton_isolated": "1"}
        return self.drillmc.start(command, self.case, *arguments, ranks=ranks,
                                  program="tests/engine/tool_oscillator",
                                  env={"OSCILLATOR_RELEASE": release, **alone}, **options)

    def __call__(self, *arguments, status=0, **options):
        return self.drillmc.finish(self.start(*arguments, **options), status)

    def journals(self):
        return sorted(self.folder.glob("case.h5.saved/*.journal"))

    @staticmethod
    def position(time, load=10, stiffness=400, start=0.01, mass=1, step=1e-3):
        """Exact for Verlet's scheme, whose frequency is 2 asin(omega step / 2) / step."""
        frequency = 2 / step * np.arcsin(np.sqrt(stiffness / mass) * step / 2)
        return load / stiffness + (start - load / stiffness) * np.cos(frequency * time)


@pytest.fixture
def oscillator(drillmc):
    return Oscillator(drillmc)
