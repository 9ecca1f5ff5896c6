"""Every figure, in the order of the report. Each function draws what the files hold of its kind."""

from collections.abc import Callable, Iterator

from ..results import Results
from . import (along, broomstick, calibration, campbell, convergence, difference, ensemble,
               histories, hole, maps, modes, profiles, risk, road, spectra, track, well)
from .style import Chart

Drawing = Callable[[list[Results]], Iterator[Chart]]

SECTIONS: dict[str, tuple[Drawing, ...]] = {
    "The log": (track.forecasts, track.along, track.weights, track.states),
    "Calibration": (calibration.record, calibration.agreement, calibration.posterior),
    "Rare event": (risk.leading_there, risk.settling),
    "Torque and drag": (broomstick.drag,),
    "Operating window": (road.road, maps.maps),
    "Comparison": (difference.differences,),
    "Sensitivity": (convergence.sobol,),
    "At the rig": (histories.motor, histories.surface_and_bit, well.waves),
    "The well": (well.path, well.along_the_string),
    "Uncertainty": (ensemble.densities, histories.envelopes, ensemble.parameters, along.along),
    "Convergence": (convergence.intervals, convergence.settling, convergence.budget,
                    convergence.conv),
    "Nominal motion": (histories.nominal, histories.probes, histories.shocks, hole.orbits,
                       hole.snapshots, hole.waves),
    "Spectra": (spectra.spectra,),
    "At rest": (hole.static, hole.bending, profiles.profiles),
    "Modes": (campbell.diagram, modes.frequencies, modes.other_frequencies, modes.density,
              modes.shapes, modes.rod_shapes),
}
