"""A calibration: the record beside the model, and the priors beside the posterior."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .. import units
from ..results import Array, Label, Results, holding
from . import style
from .style import Chart


@dataclass(frozen=True)
class Feature:
    """In the units shown. A forecast has NaN for `measured`."""

    label: Label
    measured: float
    lower: float
    median: float
    upper: float


def features(results: Results, group: str) -> list[Feature]:
    """Those of /calibration or of /forecast."""
    if group not in results:
        return []
    names = results.names(f"{group}/feature")
    if results.view.field:
        names = results.text("feature_field", group).splitlines() or names
    columns = [results[f"{group}/{name}"] if f"{group}/{name}" in results
               else np.full(len(names), np.nan)
               for name in ("measured", "lower", "median", "upper")]
    labels = [Label(name.replace("bit_angular_velocity", "bit speed").replace("_", " "),
                    *units.shown(unit, scale, results.view.field))
              for name, unit, scale in zip(names, results.text("feature_units", group).split(),
                                           results[f"{group}/shown_scale"])]
    return [Feature(label, *(label.scale * value for value in values))
            for label, *values in zip(labels, *columns)]


def particles(results: Results, path: str) -> Array:
    """A key's values for all the particles, or else for the draws, which may be few."""
    return results[f"particles/{path}" if f"particles/{path}" in results else path]


def _band(panel: Axes, results: Results, channel: str) -> None:
    """The posterior's envelope, and the one draw that comes closest to the record."""
    time = results["time"]
    lower, upper = (results[f"statistics/{channel}/{end}"] for end in ("lower", "upper"))
    panel.fill_between(time, lower, upper, color=style.PALE, linewidth=0)
    if f"histories/{channel}" in results:
        best = int(results.attribute("best_sample", "calibration"))
        panel.plot(*style.thinned(time, results.read(f"histories/{channel}", best)),
                   color=style.BLUE, linewidth=0.8)
    panel.set(xlim=(0, time[-1]),
              ylabel=style.plain(results.label(f"nominal/{channel}").axis(), 20))


def record(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "forecast"):
        channels = [*(results.members("record") or ["drive_torque"]), "bit_angular_velocity"]
        channels = list(dict.fromkeys(channels))
        figure, axes = style.grid(len(channels), 1, 1.8, sharex=True)
        key = [(Patch(color=style.PALE), f"{style.envelope_share([results])} of the posterior"),
               *[(style.line(color=style.BLUE), "its closest draw")] * ("histories" in results),
               *[(style.line(color=style.INK), "measured")] * ("record" in results)]
        for panel, channel in zip(axes[:, 0], channels):
            _band(panel, results, channel)
            if f"record/{channel}" in results:
                panel.plot(*style.thinned(results[f"record/{channel}/time"],
                                          results[f"record/{channel}/measured"]),
                           color=style.INK, linewidth=0.8)
            elif channel == "bit_angular_velocity":
                panel.set_title("downhole: predicted, and not measured")
        axes[-1, 0].set_xlabel("time (s)")
        style.legend(figure, key)
        yield Chart(*style.of_file(results, files, "record", "The record, and what the bit did"),
                    "Stick-slip drifts in phase, so the curves need not coincide: their levels, "
                    "swings and periods are what was matched.", figure)


def _columns(rows: list[Feature]) -> Array:
    return np.array([(row.measured, row.lower, row.median, row.upper) for row in rows]).T


def _kind(row: Feature) -> str:
    """Its name without the window or the depth."""
    return re.split(r", \d| at ", row.label.name)[0]


def agreement(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "calibration"):
        matched = features(results, "calibration")
        all_units = list(dict.fromkeys(row.label.units for row in matched))
        pens = {kind: {"marker": marker, "color": colour, "linestyle": "", "markersize": 4.5}
                for kind, marker, colour in zip(dict.fromkeys(map(_kind, matched)),
                                                cycle(style.MARKERS[:5]), cycle(style.COLOURS))}
        figure, panels = style.panels(len(all_units), 2.6)
        for panel, unit in zip(panels, all_units):
            rows = [row for row in matched if row.label.units == unit]
            for kind in dict.fromkeys(map(_kind, rows)):
                measured, lower, median, upper = _columns([r for r in rows if _kind(r) == kind])
                panel.vlines(measured, lower, upper, color=pens[kind]["color"], linewidth=0.8)
                panel.plot(measured, median, **pens[kind])
            measured, lower, _, upper = _columns(rows)
            ends = [np.nanmin([lower, measured]), np.nanmax([upper, measured])]
            panel.plot(ends, ends, color=style.GREY, linewidth=0.6, zorder=1)
            panel.set(xlabel=Label("measured", unit, 1).axis(),
                      ylabel=Label("predicted", unit, 1).axis())
            panel.locator_params(axis="x", nbins=5)
        style.legend(figure, [(style.line(**pen), kind) for kind, pen in pens.items()])
        yield Chart(*style.of_file(results, files, "agreement", "Measured against predicted"),
                    f"Each matched feature's median and its {style.envelope_share([results])} "
                    "band, which includes the model's own error. On the line they agree. They "
                    "were fitted, so this shows that the model can match the record.", figure)


def before_and_after(results: Results, group: str, keys: list[str], names: tuple[str, str],
                     titles: list[str]) -> Figure:
    """A panel for each key, with its draws in /prior and in the group."""
    figure, panels = style.panels(len(keys), 1.5)
    for panel, key, title in zip(panels, keys, titles):
        before, after = particles(results, f"prior/{key}"), particles(results, f"{group}/{key}")
        ends = np.r_[np.quantile(before, (0.002, 0.99)), np.quantile(after, (0.002, 0.995))]
        bins = np.linspace(ends.min(), ends.max(), 31)
        # The prior is given by its quantiles, which a plain count would make ragged.
        below = np.interp(bins, np.sort(before), np.linspace(0, len(after), len(before)))
        panel.stairs(np.diff(below), bins, fill=True, color=style.PALE)
        panel.hist(after, bins, color=style.BLUE, histtype="step", linewidth=1.1)
        panel.set(xlabel=style.plain(results.label(f"{group}/{key}").axis(key), 30), title=title,
                  yticks=[])
        panel.spines["left"].set_visible(False)
        style.few_ticks(panel.xaxis)
    style.legend(figure, [(Patch(color=style.PALE), names[0]),
                          (style.line(color=style.BLUE), names[1])])
    return figure


def posterior(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "posterior"):
        for name, keys in style.pages("posterior", results.members("posterior"), 12):
            figure = before_and_after(
                results, "posterior", keys, ("prior", "posterior"),
                ["" if results.attribute("informed", f"posterior/{key}") else "not informed"
                 for key in keys])
            yield Chart(*style.of_file(results, files, name, "What the record taught"),
                        "The random keys before the record and after it. A key that is not "
                        "informed on its own may still be tied to others.", figure)
