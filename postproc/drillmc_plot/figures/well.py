"""The whole well: its path, its steady loads and its waves. Depth runs downward."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ..results import Results, holding
from . import style
from .style import Chart

OPERATIONS = {"pull": "pulling", "run": "running in", "rotate": "rotating off bottom",
              "backream": "back-reaming", "ream": "reaming down", "drill": "drilling",
              "slide": "sliding"}
TRIPPING, WORKING = tuple(OPERATIONS)[:3], tuple(OPERATIONS)[3:]
PROFILES = {"tension": "effective tension", "torque": "torque", "side_force": "side force",
            "stress": "von Mises stress", "buckling_margin": "buckling margin"}
WAVES = {"twist_rate": "rotation speed", "torque": "torque", "tension": "effective tension"}
MOST_FRAMES = 4000  # that a figure reads of /shape


def frames_reached(results: Results) -> int:
    """Of a rod's motion. One that failed has NaN from then on."""
    if "shape/tension" not in results:
        return 0
    return int(np.isfinite(results.read("shape/tension", np.s_[:, 0])).sum())


def downward(panels: Sequence[Axes], label: str, deepest: float) -> None:
    """For a row of panels that share their depth."""
    panels[0].set(ylabel=label, ylim=(deepest, 0))
    for panel in panels:
        panel.grid(color=style.PALE, linewidth=0.4)
        panel.set_axisbelow(True)
        panel.xaxis.set_major_locator(MaxNLocator(6 if len(panels) < 3 else 3, min_n_ticks=2,
                                                  steps=[1, 2, 2.5, 5, 10]))


def from_zero(panel: Axes) -> None:
    panel.axvline(0, color=style.GREY, linewidth=0.6, zorder=1)


def _loaded(results: Results) -> tuple[str, str, str]:
    """The group that has the side force, its axis, and the operation; empty if there is none."""
    if "static/side_force" in results:
        return "static", "static/depth", "in steady drilling"
    if "string/rotate/side_force" in results:
        return "string/rotate", "string/depth", "rotating off bottom"
    return "", "", ""


def _colour_by_side_force(results: Results, panels: Sequence[Axes]) -> None:
    """Over the curve that each panel has. A stretch shows the largest force within it."""
    group, axis, when = _loaded(results)
    if not group:
        return
    depth, force = results["path/depth"], results[f"{group}/side_force"]
    ends = np.interp(depth, results[axis], force)
    largest = np.maximum(ends[:-1], ends[1:])
    np.maximum.at(largest, np.searchsorted(depth[1:-1], results[axis]), force)
    for panel in panels:
        curve = panel.lines[0]
        points = curve.get_xydata()
        curve.set(linestyle="", color=style.INK, zorder=3)
        coloured = LineCollection(np.stack([points[:-1], points[1:]], 1), array=largest,
                                  cmap="plasma_r", linewidth=4, capstyle="round", zorder=2)
        coloured.set_clim(0, largest.max() or 1)
        panel.add_collection(coloured)
    panel.figure.colorbar(coloured, ax=panel, pad=0.04,
                          label=results.label(f"{group}/side_force").axis(f"side force, {when}"))


def path(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "path")
    if not files:
        return
    figure, axes = style.grid(1, 2, 3.0, (3, 2))
    section, plan = axes[0]
    heading = np.arctan2(files[0]["path/east"][-1], files[0]["path/north"][-1])
    for results in files:
        north, east, tvd = (results[f"path/{name}"] for name in ("north", "east", "tvd"))
        pen = {**style.dotted_pen(results), "markevery": [-1], "markersize": 5}
        section.plot(north * np.cos(heading) + east * np.sin(heading), tvd, **pen)
        plan.plot(east, north, **pen)
    if len(files) == 1:
        _colour_by_side_force(files[0], (section, plan))
    label = files[0].label("path/tvd")
    reach = 0.05 * max(results["path/depth"][-1] for results in files)
    for panel in (section, plan):
        panel.update_datalim([(-reach, -reach), (reach, reach)])  # a vertical well is a point
        panel.plot(0, 0, "^", color=style.INK, markersize=5)
        panel.set_aspect("equal", "datalim")
        panel.locator_params(axis="x", nbins=4)
        panel.grid(color=style.PALE, linewidth=0.4)
    section.invert_yaxis()
    section.set(title="section", ylabel=label.axis(),
                xlabel=label.axis(f"distance toward azimuth {round(np.degrees(heading)) % 360}°"))
    plan.set(title="plan", xlabel=label.axis("east"), ylabel=label.axis("north"))
    style.legend(figure, [*style.file_key(files, marked=True),
                          (style.line(color=style.INK, marker="^", linestyle=""), "wellhead"),
                          (style.line(color=section.lines[0].get_color() if len(files) == 1
                                      else style.GREY, marker="o", linestyle=""), "bit")])
    yield Chart("path", "The path of the well", "To scale. The section is the vertical plane "
                "through the wellhead and the bit.", figure)


def operation_pen(files: list[Results], results: Results, operation: str) -> dict[str, Any]:
    """Colours tell a figure's operations apart. So do dashes, unless they must tell files apart."""
    place = (TRIPPING if operation in TRIPPING else WORKING).index(operation)
    return {"color": style.COLOURS[place],
            "linestyle": style.DASHES[results.index if style.file_key(files) else place]}


def operation_key(files: list[Results], operations: Sequence[str]) -> style.Key:
    of_files = [(style.line(color=style.GREY, linestyle=style.DASHES[results.index]), name)
                for results, (_, name) in zip(files, style.file_key(files))]
    return [*((style.line(**operation_pen(files, files[0], operation)), OPERATIONS[operation])
              for operation in operations), *of_files]


def _along(files: list[Results], curves: list[tuple[Results, str, dict[str, Any]]], axis: str,
           key: style.Key) -> Any:
    """A panel for each of PROFILES, with a curve for each (file, group, pen)."""
    figure, axes = style.grid(1, len(PROFILES), 4.0, sharey=True)
    for panel, (name, title) in zip(axes[0], PROFILES.items()):
        for results, group, pen in curves:
            panel.plot(results[f"{group}/{name}"], results[axis], **{**pen, "linewidth": 0.9})
        label = curves[0][0].label(f"{curves[0][1]}/{name}")
        panel.set_xlabel(f"{title}\n({label.units})")
        from_zero(panel)
    downward(axes[0], files[0].label(axis).axis(), max(results[axis][-1] for results in files))
    style.legend(figure, key)
    return figure


def along_the_string(files: list[Results]) -> Iterator[Chart]:
    buckling = "The string snakes along the wall where the buckling margin is negative."
    for name, title, operations in (("string", "off bottom", TRIPPING),
                                    ("string_working", "reaming and drilling", WORKING)):
        if held := holding(files, f"string/{operations[0]}"):
            curves = [(results, f"string/{operation}", operation_pen(held, results, operation))
                      for results in held for operation in operations]
            yield Chart(name, f"Along the string, {title}",
                        f"With the bit at its own depth, at the case's own values. {buckling}",
                        _along(held, curves, "string/depth", operation_key(held, operations)))
    if drilling := holding(files, "static/tension"):
        curves = [(results, "static", style.pen(results)) for results in drilling]
        yield Chart("drilling", "Along the string, in steady drilling",
                    f"At the case's own values, if the string does not stick and slip. {buckling}",
                    _along(drilling, curves, "static/depth", style.file_key(drilling)))


def waves(files: list[Results]) -> Iterator[Chart]:
    for results in files:
        count = frames_reached(results)
        time = results["shape/time"][:count] if count else np.zeros(0)
        first, last = np.searchsorted(time, results.view.zoom or (0, np.inf))
        frames = slice(first, min(last + 1, count), 1 + (last - first) // MOST_FRAMES)
        time = time[frames]
        if len(time) < 3:
            continue
        depth = results["shape/x"]
        figure, axes = style.grid(2, 1, 2.1, sharex=True)
        for panel, field in zip(axes[:, 0], ("twist_rate", "torque")):
            image = panel.pcolormesh(time, depth, results.read(f"shape/{field}", frames).T,
                                     shading="nearest", rasterized=True)
            figure.colorbar(image, label=results.label(f"shape/{field}").axis(WAVES[field]),
                            pad=0.02)
            panel.set(ylabel=results.label("shape/x").axis(), ylim=(depth[-1], 0))
        axes[-1, 0].set(xlabel="time (s)", xlim=(time[0], time[-1]))
        yield Chart(*style.of_file(results, files, "torsional_waves", "Rotation along the string"),
                    "The nominal motion from the top drive to the bit. Where the rotation speed "
                    "is zero the string is stuck, and a slanting edge is a travelling wave.",
                    figure)


class Instant:
    """Each of WAVES along the string at one time, within the range that it covers in `frames`."""

    def __init__(self, results: Results, panels: Sequence[Axes], frames: slice) -> None:
        self.results, self.curves = results, {}
        depth = results["shape/x"]
        for panel, (field, name) in zip(panels, WAVES.items()):
            values = results.read(f"shape/{field}", frames)
            panel.fill_betweenx(depth, values.min(0), values.max(0), color=style.PALE, alpha=0.5,
                                linewidth=0)
            self.curves[field], = panel.plot(values[0], depth, color=style.BLUE, linewidth=1.5)
            panel.set_xlabel(results.label(f"shape/{field}").axis(name))
            from_zero(panel)
        downward(panels, results.label("shape/x").axis(), depth[-1])
        self.moving = list(self.curves.values())

    def show(self, frame: int) -> None:
        for field, curve in self.curves.items():
            curve.set_xdata(self.results.read(f"shape/{field}", frame))
