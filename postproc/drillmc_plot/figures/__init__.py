"""Every figure, in the order of the report. Each function draws what the files hold of its kind."""

from collections.abc import Callable, Iterator

from ..results import Results
from . import (calibration, campbell, convergence, ensemble, histories, hole, maps, modes, profiles,
               spectra, well)
from .style import Chart

Drawing = Callable[[list[Results]], Iterator[Chart]]

SECTIONS: dict[str, tuple[Drawing, ...]] = {
    "Calibration": (calibration.record, calibration.agreement, calibration.posterior),
    "Torque and drag": (well.drag,),
    "Operating window": (maps.maps,),
    "Sensitivity": (convergence.sobol,),
    "Uncertainty": (ensemble.densities, histories.envelopes, ensemble.parameters),
    "Convergence": (convergence.intervals, convergence.settling, convergence.budget,
                    convergence.conv),
    "Nominal motion": (histories.surface_and_bit, well.waves, histories.nominal, histories.probes,
                       histories.shocks, hole.orbits, hole.snapshots, hole.waves),
    "Spectra": (spectra.spectra,),
    "Steady loads": (well.along_the_string,),
    "At rest": (hole.static, profiles.profiles),
    "Modes": (campbell.diagram, modes.frequencies, modes.other_frequencies, modes.density,
              modes.shapes, modes.rod_shapes),
    "The well": (well.path,),
}
