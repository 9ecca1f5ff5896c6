"""Hook load and torque against the depth of the bit, as figures and as a spreadsheet."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..results import Array, Results, holding
from . import style
from .style import Chart
from .well import OPERATIONS, TRIPPING, WORKING, downward, from_zero, operation_key, operation_pen

TURNING = ("rotate", "ream", "backream", "drill")
MEASURED: dict[str, Any] = {"marker": "o", "markersize": 4.5, "color": style.INK, "linestyle": "",
                            "markeredgewidth": 0.7}
LIMIT: dict[str, Any] = {"color": "#B00020", "linewidth": 1.6}
LINES = {"hook_load": ("limit of the string and the rig", LIMIT),
         "torque": ("limit of the string and the rig", LIMIT),
         "sinusoidal": ("snakes", {"color": style.GREY, "linestyle": style.DASHES[3]}),
         "helical": ("coils", {"color": style.INK, "linestyle": style.DASHES[4]})}
FAR = 2.5  # a limit that many times the load would only squeeze the curves

Legend = dict[str, Any]  # each entry's words, and its sample


def _fan(panel: Axes, results: Results, path: str, colour: str, legend: Legend) -> None:
    """Each curve has its friction at its end, unless all end in one place."""
    depth, curves = results["drag/depth"], results[f"{path}_fan"]
    spread = np.ptp(np.nan_to_num(curves[:, -1])) > 0.02 * np.abs(np.nan_to_num(curves)).max()
    for friction, curve in zip(results["drag/friction"], curves):
        panel.plot(curve, depth, color=colour, linewidth=0.5)
        reached = np.flatnonzero(np.isfinite(curve))
        if reached.size and (spread or reached[-1] < len(depth) - 1):
            panel.annotate(f"{friction:g}", (curve[reached[-1]], depth[reached[-1]]), (0, -1),
                           textcoords="offset points", color=colour, fontsize=6, ha="center",
                           va="top", rotation=90)
    legend["open-hole frictions"] = style.line(color=style.GREY, linewidth=0.5)


def _curve(panel: Axes, files: list[Results], results: Results, operation: str, name: str,
           legend: Legend) -> None:
    depth, path = results["drag/depth"], f"drag/{operation}/{name}"
    curve, pen = results[path], operation_pen(files, results, operation)
    panel.plot(curve, depth, marker="o" if len(depth) < 8 else "", linewidth=1.4, **pen)
    if (last := np.isfinite(curve[:-1]) & np.isnan(curve[1:])).any():
        panel.plot(curve[:-1][last], depth[:-1][last], "x", color=pen["color"], markersize=6)
        legend["locks"] = style.line(color=style.GREY, marker="x", markersize=6, linestyle="")
    if f"{path}_lower" in results:
        lower, upper = results[f"{path}_lower"], results[f"{path}_upper"]
        panel.fill_betweenx(depth, lower, upper, color=pen["color"], alpha=0.2, linewidth=0)
        if (upper > lower).any():
            legend[f"{style.envelope_share([results])} of the realizations"] = Patch(
                color=style.GREY, alpha=0.3, linewidth=0)
    if f"{path}_fan" in results and not operation.endswith("ream"):  # theirs are narrow
        _fan(panel, results, path, pen["color"], legend)
    if (points := f"points/{operation}/{name}") in results:
        panel.plot(results[f"{points}/measured"], results[f"{points}/depth"], zorder=3,
                   clip_on=False, markerfacecolor=pen["color"], **MEASURED)
        legend["measured"] = style.line(markerfacecolor="white", **MEASURED)


def _lines(panel: Axes, results: Results, names: Sequence[str], legend: Legend) -> None:
    """Those that come near the loads. No block sets down more than the string's weight."""
    block = results.attribute("block_weight", "drag/limits")
    block *= results.label("drag/limits/hook_load").scale
    heaviest = np.abs(panel.dataLim.intervalx).max()
    for name in names:
        values, (words, pen) = results[f"drag/limits/{name}"], LINES[name]
        near = values < FAR * heaviest if pen is LIMIT else values > block
        if near.any():
            panel.plot(np.where(near, values, np.nan), results["drag/depth"], zorder=1.5, **pen)
            legend[words] = style.line(**pen)


def figure_of(files: list[Results], operations: Sequence[str], height: float = 4.0) -> Any:
    figure, axes = style.grid(1, 2, height, (3, 2), sharey=True)
    hook, torque = axes[0]
    legend: Legend = {}
    for results in files:
        for operation in operations:
            _curve(hook, files, results, operation, "hook_load", legend)
            if operation in TURNING:
                _curve(torque, files, results, operation, "torque", legend)
    if "drag/limits" in files[0] and not files[1:]:
        _lines(hook, files[0], ("hook_load", "sinusoidal", "helical")
               if operations == TRIPPING else (), legend)
        _lines(torque, files[0], ("torque",), legend)
    hook.set_xlabel(files[0].label("drag/pull/hook_load").axis("hook load"))
    torque.set_xlabel(files[0].label("drag/rotate/torque").axis("surface torque"))
    downward(axes[0], files[0].label("drag/depth").axis(),
             max(results["drag/depth"][-1] for results in files)
             * (1.07 if holding(files, "drag/friction") else 1))
    for panel in axes[0]:
        from_zero(panel)
    style.legend(figure, [*operation_key(files, operations),
                          *((sample, words) for words, sample in legend.items())])
    return figure


def drag(files: list[Results]) -> Iterator[Chart]:
    lines = "The lines are at the case's own values, and hook loads include drive.block_weight."
    if tripping := holding(files, "drag"):
        yield Chart("drag", "Torque and drag", "What the rig reads with the bit off bottom at each "
                    f"depth. {lines} A string that is run in has buckled where its hook load is "
                    "under the line for that.", figure_of(tripping, TRIPPING))
    if working := holding(files, "drag/ream"):
        yield Chart("drag_working", "Torque and drag while reaming and drilling",
                    f"With the case's rotation speed and weight on bit at each depth. {lines}",
                    figure_of(working, WORKING))


def _columns(results: Results) -> Iterator[tuple[str, Array]]:
    def column(title: str, path: str, where: Any = ()) -> tuple[str, Array]:
        return results.label(path).axis(title), results.read(path, where)

    yield column("bit depth", "drag/depth")
    for path in (f"drag/{operation}/{name}" for name in ("hook_load", "torque")
                 for operation in OPERATIONS if f"drag/{operation}/{name}" in results):
        title = path.removeprefix("drag/").replace("/", " ").replace("_", " ")
        if path.endswith("torque") and not np.nan_to_num(results[path]).any():
            continue
        yield column(title, path)
        for end in ("lower", "upper"):
            if f"{path}_{end}" in results and results.members("parameters"):
                yield column(f"{title} {end}", f"{path}_{end}")
        if "drag/friction" in results:
            for row, friction in enumerate(results["drag/friction"]):
                yield column(f"{title} at friction {friction:g}", f"{path}_fan", row)
    for name in LINES if "drag/limits" in results else ():
        yield column(f"{name.replace('_', ' ')} limit", f"drag/limits/{name}")


def spreadsheet(results: Results) -> bytes:
    """A row for each depth. A cell is empty where the string is locked, or a line has no value."""
    titles, columns = zip(*_columns(results))
    out = io.StringIO()
    csv.writer(out).writerows([[title.replace("·", ".") for title in titles],
                               *([f"{value:.6g}" if np.isfinite(value) else "" for value in row]
                                 for row in zip(*columns))])
    return out.getvalue().encode()
