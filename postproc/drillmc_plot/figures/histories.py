"""Signals against time: the nominal motion, and the envelopes of a study."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..results import Array, Label, Results, beams, holding, union
from . import style
from .style import Chart

Span = tuple[float, float]
Painter = Callable[[Axes, Results, slice], None]  # draws those outputs of one file's signal

NOMINAL = (
    ("bit_axial", "Advance of the bit", ("bit_displacement", "bit_velocity")),
    ("bit_rotation", "Rotation", ("bit_rotation", "bit_angular_velocity", "mid_angular_velocity")),
    ("mid_lateral", "Lateral motion at mid-length",
     ("mid_deflection", "mid_deflection_velocity", "mid_radial_displacement")),
    ("loads", "Loads at the drive and the bit",
     ("drive_force", "drive_torque", "bit_force", "bit_torque")),
)
ENVELOPES = (
    ("envelope_bit", "Envelopes at the bit", ("bit_velocity", "bit_angular_velocity")),
    ("envelope_mid", "Envelopes at mid-length", ("mid_deflection", "mid_deflection_velocity")),
    ("envelope_drive", "Envelopes at the drive",
     ("drive_force", "hook_load", "drive_torque", "drive_angular_velocity")),
)
MOTOR = (
    ("sliding", "Sliding", ("bit_force", "toolface", "drive_angular_velocity"),
     "The toolface is positive to the right; more weight turns it to the left."),
    ("motor", "Above and below the motor", ("bit_angular_velocity", "string_angular_velocity"),
     "The motor keeps the bit turning while the string above it stands."),
)
PROBED = ("u_rate", "twist_rate", "radial_displacement", "tension", "torque")
ZOOM_OUTPUTS = 250  # as many as a small panel resolves
ZOOM_CYCLES = 2.5  # but never fewer than these
DENSE = 1000
FAILURE: dict[str, Any] = {"marker": "x", "markersize": 6, "color": style.INK, "linestyle": ""}
TOP_DRIVE: dict[str, Any] = {"color": style.INK, "linewidth": 0.7}
AMBER = "#E69F00"  # in grey it lies between the band and the mean


def _cycle(results: Results) -> float:
    """The longer of the periods of stick-slip and of the slowest torsional mode; 0 if unknown."""
    slips, frequency = (results.number(path) if path in results else 0 for path in
                        ("nominal/stick_slip_period", "modes/first_torsional_frequency"))
    return float(np.nanmax([0, slips, 1 / frequency if frequency else 0]))


def zoom_span(files: list[Results]) -> Optional[Span]:
    """The user's span, or the last stretch that all files reached; none for a short record."""
    if files[0].view.zoom:
        return files[0].view.zoom
    reached = [results["time"][np.isfinite(results[f"nominal/{name}"])]
               for results in files for name in results.channels[:1]]
    long_enough = [time for time in reached if len(time) > 2 * ZOOM_OUTPUTS + 1]
    if not long_enough:
        return None
    end = min(time[-1] for time in reached if len(time) > 1)
    length = max(min(time[ZOOM_OUTPUTS] for time in long_enough),
                 ZOOM_CYCLES * max(map(_cycle, files)))
    return (end - length, end) if length <= 0.6 * end else None


def _signals(files: list[Results], rows: list[tuple[Label, Painter]]) -> Figure:
    """A row for each signal: the whole record, and beside it the zoom."""
    span = zoom_span(files)
    figure, axes = style.grid(len(rows), 2 if span else 1, 1.45, (2, 1) if span else (),
                              sharex="col")
    for row, (label, paint) in zip(axes, rows):
        row[0].set_ylabel(style.plain(label.axis(), 20))
        for results in files:
            paint(row[0], results, slice(None))
            if span:
                first, last = np.searchsorted(results["time"], span)
                paint(row[1], results, slice(max(first - 1, 0), last + 1))
        for panel in row:
            style.unmagnify(panel, 1e-3)
        if span:
            row[0].axvspan(*span, color="#F0E442", alpha=0.25, linewidth=0, zorder=0)
    axes[0, 0].set_xlim(0, max(results["time"][-1] for results in files))
    if span:
        axes[0, 1].set(xlim=span, title="zoom on the shaded span")
        axes[0, 1].locator_params(axis="x", nbins=5)
    for panel in axes[-1]:
        panel.set_xlabel("time (s)")
    return figure


def _curve(panel: Axes, time: Array, values: Array, **pen: Any) -> None:
    if len(time) > DENSE:  # dashes would only fray so dense a curve
        pen = {**pen, "linestyle": "-", "linewidth": 0.45}
    panel.plot(*style.thinned(time, values), **{"linewidth": 0.9, **pen})


def _paint_nominal(path: str, row: tuple[int, ...], panel: Axes, results: Results,
                   part: slice) -> None:
    if path not in results:
        return
    time, values = results.read("time", part), results.read(path, (*row, part))
    _curve(panel, time, values, **style.pen(results))
    if np.isnan(values[-1]):
        last = np.flatnonzero(np.isfinite(values))[-1:]
        panel.plot(time[last], values[last], clip_on=False, **FAILURE)


def _paint_envelope(channel: str, alone: bool, panel: Axes, results: Results, part: slice) -> None:
    if f"statistics/{channel}" not in results:
        return
    time = results.read("time", part)
    lower, mean, upper = (results.read(f"statistics/{channel}/{name}", part)
                          for name in ("lower", "mean", "upper"))
    starts = np.arange(0, len(time), 1 + len(time) // 3000)
    colour, alpha = (style.PALE, 1.0) if alone else (style.pen(results)["color"], 0.25)
    panel.fill_between(time[starts], np.fmin.reduceat(lower, starts),
                       np.fmax.reduceat(upper, starts), linewidth=0, color=colour, alpha=alpha)
    if alone:
        panel.plot(*style.thinned(time, results.read(f"nominal/{channel}", part)), color=AMBER,
                   linewidth=0.25 if len(time) > DENSE else 0.7)
    _curve(panel, time, mean, **style.pen(results))


def _label(files: list[Results], path: str) -> Label:
    return holding(files, path)[0].label(path)


def _paint_speeds(panel: Axes, results: Results, part: slice) -> None:
    _paint_nominal("nominal/bit_angular_velocity", (), panel, results, part)
    _curve(panel, results.read("time", part), results.read("nominal/drive_angular_velocity", part),
           **TOP_DRIVE)


def surface_and_bit(files: list[Results]) -> Iterator[Chart]:
    """What the driller sees of the nominal motion, beside what the bit does."""
    files = holding(files, "nominal/drive_angular_velocity")
    if not files:
        return
    speed = replace(_label(files, "nominal/bit_angular_velocity"), name="rotation speed")
    figure = _signals(files, [(speed, _paint_speeds),
                              *((_label(files, path), partial(_paint_nominal, path, ()))
                                for path in ("nominal/drive_torque", "nominal/hook_load"))])
    style.legend(figure, [*style.file_key(files),
                          (style.line(color=style.key_colour(files)), "speed of the bit"),
                          (style.line(**TOP_DRIVE), "speed of the top drive")])
    yield Chart("surface", "At the surface and at the bit", "One realization, at the case's own "
                "values. In stick-slip the top drive turns almost evenly while the bit stops and "
                "races, and only the torque shows it at the surface.", figure)


def motor(files: list[Results]) -> Iterator[Chart]:
    for name, title, channels, caption in MOTOR:
        if held := holding(files, f"nominal/{channels[1]}"):
            figure = _signals(held, [(_label(held, f"nominal/{channel}"),
                                      partial(_paint_nominal, f"nominal/{channel}", ()))
                                     for channel in channels])
            style.legend(figure, style.file_key(held))
            yield Chart(name, title, f"One realization, at the case's own values. {caption}",
                        figure)


def _channels(results: Results) -> list[str]:
    """Those worth a panel. At the rig the drive's force is the hook load with its sign turned."""
    return [name for name in results.channels
            if name != "drive_force" or "hook_load" not in results.channels]


def _histories(results: Results) -> list[str]:
    """The channels, then whatever else the nominal motion has at each time."""
    others = [name for name in results.members("nominal")
              if results.is_history(f"nominal/{name}") and name not in results.listed("channels")]
    elsewhere = ("shocks", "hook_load", "drive_angular_velocity", "toolface",
                 "string_angular_velocity")
    return [name for name in union([_channels(results), others]) if name not in elsewhere]


def nominal(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "time")
    for name, title, channels in style.grouped(NOMINAL, union(map(_histories, files)), "histories",
                                               "Histories"):
        figure = _signals(files, [(_label(files, f"nominal/{channel}"),
                                   partial(_paint_nominal, f"nominal/{channel}", ()))
                                  for channel in channels])
        failed = any(results.text("status", "nominal") != "finished" for results in files)
        key = [(style.line(**FAILURE), "last output before the failure")] if failed else []
        style.legend(figure, [*style.file_key(files), *key])
        yield Chart(name, title, "One realization, at the case's own values.", figure)


def envelopes(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(holding(files, "time"), "statistics")
             if results.attribute("finished")]
    if not files:
        return
    alone = len(files) == 1
    shares = style.envelope_share(files)
    key = [(Patch(color=style.PALE), f"{shares} envelope")]
    if alone:
        key += [(style.line(**style.pen(files[0])), "mean"),
                (style.line(color=AMBER, linewidth=0.7), "nominal")]
    for name, title, channels in style.grouped(ENVELOPES, union(map(_channels, files)),
                                               "envelopes", "Envelopes"):
        figure = _signals(files, [(_label(files, f"nominal/{channel}"),
                                   partial(_paint_envelope, channel, alone))
                                  for channel in channels])
        style.legend(figure, [*style.file_key(files), *key])
        yield Chart(name, title, f"At each instant {shares} of the finished realizations lie in "
                    "the band around their mean.", figure)


def probes(files: list[Results]) -> Iterator[Chart]:
    """A figure for each probe. Files that have a probe at the same place share it."""
    places: dict[float, dict[Results, int]] = {}
    for results in holding(list(dict.fromkeys([*files, *beams(files)])), "probes/x"):
        for row, x in enumerate(results["probes/x"]):
            places.setdefault(round(x, 6), {})[results] = row
    for number, (x, rows) in enumerate(places.items(), 1):
        sharing = list(rows)
        paths = [f"probes/{field}" for field in PROBED if holding(sharing, f"probes/{field}")]
        if not paths:
            continue

        def paint(path: str, panel: Axes, results: Results, part: slice) -> None:
            _paint_nominal(path, (rows[results],), panel, results, part)

        figure = _signals(sharing, [(_label(sharing, path), partial(paint, path))
                                    for path in paths])
        style.legend(figure, style.file_key(sharing))
        yield Chart(f"probe_{number}", f"Probe at {x:.5g} {sharing[0].label('probes/x').units}",
                    "The nominal motion at that distance along the string from the drive.", figure)


def shocks(files: list[Results]) -> Iterator[Chart]:
    files = holding(beams(files), "nominal/shocks")
    if not files:
        return
    figure, axes = style.grid(2, 1, 1.6)
    over_time, along = axes[:, 0]
    for results in files:
        _paint_nominal("nominal/shocks", (), over_time, results, slice(None))
        along.plot(results["static/x"], results["nominal/node_shocks"], drawstyle="steps-mid",
                   linewidth=0.8, **style.pen(results))
    over_time.set(xlabel="time (s)", ylabel="shocks per\noutput step")
    along.set(xlabel=files[0].label("static/x").axis(), ylabel="shocks at\nthe node")
    for panel in (over_time, along):
        panel.margins(x=0)
        panel.locator_params(axis="y", integer=True)
        if not panel.dataLim.y1 > 0:
            style.remark(panel, "no shocks")
        panel.set_ylim(0, max(1, panel.get_ylim()[1]))
    style.legend(figure, style.file_key(files))
    yield Chart("shocks", "Shocks against the wall",
                "A shock is a place that meets the wall at over 0.1 m/s." if "beam" in files[0] else
                "A shock is one node of the mesh meeting the wall, so the counts grow with the "
                "number of elements.", figure)
