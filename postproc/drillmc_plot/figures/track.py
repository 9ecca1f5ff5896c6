"""A tracked log: its states, its weights, the well that they show, and the forecasts."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..results import Array, Results, holding
from . import style
from .broomstick import MEASURED
from .style import Chart
from .well import OPERATIONS, downward

QUANTITIES = ("rotate_hook_load", "rotate_torque", "pull_hook_load", "run_hook_load",
              "drill_torque", "rop", "slide_rop")
TRACES = ("bit_depth", "hook_load", "drive_torque", "weight_on_bit", "rotation_speed")
STATES = {"drilling": ("rotary drilling", style.BLUE), "sliding": ("sliding", style.ORANGE),
          "rotating": ("rotating", style.COLOURS[2]), "reaming": ("reaming", "#56B4E9"),
          "pulling": ("pulling", style.COLOURS[3]), "running": ("running in", style.COLOURS[5]),
          "in_slips": ("in slips", style.INK), "still": ("at rest", style.PALE),
          "gap": ("gap, passed over", "#B00020")}
OUTSIDE: dict[str, Any] = {**MEASURED, "marker": "D", "color": style.ORANGE}
MOST_ROWS = 30000  # that a panel draws


def measured(results: Results) -> list[str]:
    return [name for name in QUANTITIES if np.isfinite(results[f"stands/{name}/measured"]).any()]


def _band(results: Results, path: str) -> list[Array]:
    return [results[f"{path}/{side}"] for side in ("lower", "median", "upper")]


def _band_key(results: Results, words: str) -> tuple[Patch, str]:
    return (Patch(color=style.GREY, alpha=0.3, linewidth=0),
            f"{style.envelope_share([results])} {words}")


def states(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "states"):
        names = [name for name in TRACES if f"states/{name}" in results]
        rows = np.s_[::-(-results.dimensions("states/time")[0] // MOST_ROWS)]
        hours, state = results.read("states/time", rows) / 3600, results.read("states/state", rows)
        meanings = results.text("flag_meanings", "states/state").split()
        present = {name: among for name in STATES if (among := state == meanings.index(name)).any()}
        figure, axes = style.grid(len(names), 1, 1.15, sharex=True)
        for panel, name in zip(axes[:, 0], names):
            values = results.read(f"states/{name}", rows)
            for meaning, among in present.items():
                panel.plot(hours[among], values[among], ".", color=STATES[meaning][1],
                           markersize=1.6, markeredgewidth=0, rasterized=True)
            panel.add_collection(LineCollection(
                [[(end, 0), (end, 1)] for end in results["stands/time"]], colors=style.PALE,
                linewidth=0.4, zorder=0, transform=panel.get_xaxis_transform()), autolim=False)
            panel.set_title(results.label(f"states/{name}").axis())
            if name == "bit_depth":
                panel.invert_yaxis()
        axes[-1, 0].set_xlabel("time (h)")
        style.legend(figure, [(Patch(color=STATES[name][1]), STATES[name][0]) for name in present])
        yield Chart(*style.of_file(results, files, "states", "The log, by what the rig does"),
                    "A thin line marks the end of each stand.", figure)


def _ahead(panel: Axes, results: Results, name: str, first: int = 0, **pen: Any) -> None:
    depth = results["ahead/depth"][first:]
    lower, median, upper = (values[first:] for values in _band(results, f"ahead/{name}"))
    panel.fill_betweenx(depth, lower, upper, color=pen["color"], alpha=0.15, linewidth=0)
    panel.plot(median, depth, **pen)


def _by_depth(results: Results, panels: list[Axes]) -> None:
    depth = results["ahead/depth"]
    margin = 0.02 * (depth[-1] - depth[0]) + 1
    downward(panels, results.label("ahead/depth").axis("measured depth"), depth[-1])
    panels[0].set_ylim(depth[-1] + margin, depth[0] - margin)
    for panel in panels:
        panel.axhline(results["stands/to"].max(), color=style.GREY, linewidth=0.6)


def weights(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "stands"):
        figure, axes = style.grid(1, 2, 4.0, (3, 2), sharey=True)
        key = {}
        for name, place in zip(QUANTITIES, (2, 2, 0, 1, 3)):
            operation, _, load = name.partition("_")
            if not np.isfinite(results[f"ahead/{name}/median"]).any():
                continue
            panel = axes[0, int(load == "torque")]
            pen: dict[str, Any] = {"color": style.COLOURS[place], "linestyle": style.DASHES[place]}
            _ahead(panel, results, name, **pen)
            panel.plot(results[f"stands/{name}/measured"], results[f"stands/{name}/depth"],
                       markerfacecolor=pen["color"], **MEASURED)
            key[OPERATIONS[operation]] = style.line(**pen)
        axes[0, 0].set_xlabel(results.label("ahead/pull_hook_load/median").axis("hook load"))
        axes[0, 1].set_xlabel(results.label("ahead/rotate_torque/median").axis("surface torque"))
        _by_depth(results, list(axes[0]))
        style.legend(figure, [*((sample, words) for words, sample in key.items()),
                              (style.line(markerfacecolor="white", **MEASURED), "measured"),
                              _band_key(results, "band")])
        yield Chart(*style.of_file(results, files, "weights", "Measured weights on the broomstick"),
                    "The lines are what the rig would read with the well as it is after the last "
                    "stand, at the last weight and speeds. Below the grey line they look ahead. "
                    "Earlier points lie off them where friction or the settings have changed.",
                    figure)


def along(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "stands"):
        names = {name: flag for name, flag in (("friction", 2), ("specific_energy", 4))
                 if np.isfinite(results[f"stands/{name}/median"]).any()}
        if not names:
            continue
        figure, axes = style.grid(1, len(names), 3.4, sharey=True)
        ends = np.column_stack([results["stands/from"], results["stands/to"]])
        last = int(np.searchsorted(results["ahead/depth"], ends.max() - 1e-6))
        for panel, (name, flag) in zip(axes[0], names.items()):
            band = _band(results, f"stands/{name}")
            lower, median, upper = (values.repeat(2) for values in band)
            panel.fill_betweenx(ends.ravel(), lower, upper, color=style.BLUE, alpha=0.3,
                                linewidth=0)
            panel.plot(median, ends.ravel(), color=style.BLUE)
            flagged = results["stands/flags"].astype(int) & flag > 0
            panel.plot(band[1][flagged], ends.mean(1)[flagged], **OUTSIDE)
            _ahead(panel, results, name, last, color=style.BLUE, linestyle=style.DASHES[1])
            label = results.label(f"stands/{name}/median")
            panel.set(xlabel=label.axis(label.name.removeprefix("median of ")),
                      xlim=(0, min(2 * np.nanmax(median), panel.get_xlim()[1])))
        _by_depth(results, list(axes[0]))
        style.legend(figure, [(style.line(color=style.BLUE), "after each stand"),
                              (style.line(color=style.BLUE, linestyle=style.DASHES[1]), "ahead"),
                              (style.line(**OUTSIDE), "a change"), _band_key(results, "band")])
        yield Chart(*style.of_file(results, files, "drift", "Friction and rock against depth"),
                    "What was known after each stand. The friction is that of all the open hole, "
                    "with the bit at that depth.", figure)


def forecasts(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "stands"):
        names, number = measured(results), results["stands/stand"]
        if not names:
            continue
        figure, panels = style.panels(len(names), 1.7, 2)
        for panel, name in zip(panels, names):
            path = f"stands/{name}/measured"
            values, (lower, median, upper) = results[path], _band(results, f"stands/{name}")
            outside = (values < lower) | (values > upper)
            panel.bar(number, upper - lower, 0.7, lower, color=style.BLUE, alpha=0.25, linewidth=0)
            panel.hlines(median, number - 0.35, number + 0.35, color=style.BLUE)
            panel.plot(number[~outside], values[~outside], **{**MEASURED, "markersize": 2.5})
            panel.plot(number[outside], values[outside], **{**OUTSIDE, "markersize": 3.5})
            # The first bands are the priors', and would flatten the others.
            known = np.flatnonzero(np.isfinite(values))
            later = known[min(2, len(known) - 1):]
            low, high = (f(np.r_[values[known], lower[later], upper[later]])
                         for f in (np.nanmin, np.nanmax))
            label = results.label(path)
            panel.set(title=label.axis(label.name.removeprefix("measurement of ")), xlabel="stand",
                      ylim=(low - 0.06 * (high - low), high + 0.06 * (high - low)))
            panel.xaxis.set_major_locator(MaxNLocator(integer=True))
        style.legend(figure, [(style.line(color=style.BLUE), "forecast"),
                              _band_key(results, "band"), (style.line(**MEASURED), "measured"),
                              (style.line(**OUTSIDE), "outside its band")])
        yield Chart(*style.of_file(results, files, "forecasts", "Forecast against measured"),
                    "Each stand is forecast from the earlier ones alone, with its own depth, "
                    "weight on bit, speed and flow.", figure)
