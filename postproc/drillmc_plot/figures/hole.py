"""The string in its hole: at rest, in orbits, and at single instants."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Patch
from matplotlib.ticker import MaxNLocator

from ..results import Array, Results, beams, holding
from . import style
from .style import Chart
from .well import MOST_FRAMES

SNAPSHOTS = 4


def hole_radius(results: Results) -> float:
    return float(results.attribute("hole_radius", "static")) * results.label("static/w").scale


def in_a_hole(files: list[Results]) -> list[Results]:
    """Those that have the string's place in the cross-section."""
    return [results for results in holding(beams(files), "static") if results.is_beam]


def frames_reached(results: Results) -> int:
    """A motion that failed has NaN from then on."""
    if "shape" not in results or not results.is_beam:
        return 0
    return int(np.isfinite(results.read("shape/w", np.s_[:, 0])).sum())


def _stepped(x: Array, values: Array) -> tuple[Array, Array]:
    """Each node's value held to half-way to the next, so that joints and blades have shoulders."""
    edges = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    return np.repeat(edges, 2)[1:-1], np.repeat(values, 2)


def _walls(panel: Axes, x: Array, half_width: Array, reach: float) -> None:
    x, half_width = _stepped(x, half_width)
    for side in (-1, 1):
        edge = side * half_width
        panel.fill_between(x, edge, side * reach, color=style.ROCK, linewidth=0)
        panel.plot(x, edge, color=style.GREY, linewidth=0.5)
    panel.set(xlim=(x[0], x[-1]), ylim=(-reach, reach))


def _ring(panel: Axes, radius: float) -> None:
    reach = 1.12 * radius
    panel.add_patch(Circle((0, 0), radius, facecolor="white", edgecolor=style.GREY, linewidth=0.5,
                           zorder=0))
    panel.set(xlim=(-reach, reach), ylim=(-reach, reach), facecolor=style.ROCK, aspect="equal")
    panel.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))


def static(files: list[Results]) -> Iterator[Chart]:
    files = in_a_hole(files)
    if not files:
        return
    figure, axes = style.grid(3, 1, 1.4, sharex=True)
    section, centre, force = axes[:, 0]
    widest = max(map(hole_radius, files))
    ends = [results["static/x"][[0, -1]] for results in files]
    _walls(section, np.array([np.min(ends), np.max(ends)]), np.full(2, widest), 1.2 * widest)
    for results in files:
        x, w = results["static/x"], results["static/w"]
        along, radius = _stepped(x, results["static/contact_radius"])
        bottom, top = np.interp(along, x, w) - radius, np.interp(along, x, w) + radius
        pen = style.pen(results)
        if results is files[0]:
            section.fill_between(along, bottom, top, color=pen["color"], alpha=0.25, linewidth=0)
        section.plot(along, bottom, along, top, linewidth=0.7, **pen)
        centre.plot(*_stepped(x, -results["static/gap"]), color=style.GREY, linewidth=0.6)
        centre.plot(x, w, **pen)
        load = results["static/wall_force"]
        force.vlines(x[load > 0], 0, load[load > 0], color=pen["color"], linewidth=0.8)
        force.plot(x[load > 0], load[load > 0], style.MARKERS[results.index], color=pen["color"],
                   markersize=2.5, clip_on=False)
    if not any((results["static/wall_force"] > 0).any() for results in files):
        style.remark(force, "the string does not touch the wall")
    section.set_ylabel(files[0].label("static/w").axis("height in\nthe hole"))
    centre.set_ylabel(files[0].label("static/w").axis("deflection of\nthe axis"))
    force.set(ylabel=files[0].label("static/wall_force").axis("force of\nthe wall"),
              xlabel=files[0].label("static/x").axis(), ylim=(0, None))
    style.legend(figure, [*style.file_key(files), (Patch(color=style.ROCK), "rock"),
                          (style.line(color=style.GREY, linewidth=0.6), "limit of the clearance")])
    yield Chart("static", "Equilibrium under gravity", "The state that the motion starts from. "
                "The outline is what can meet the wall: tube, tool joints and blades.", figure)


def bending(files: list[Results]) -> Iterator[Chart]:
    files = holding(beams(files), "bending")
    if not files:
        return
    figure, axes = style.grid(1, 1, 2.2)
    panel = axes[0, 0]
    for results in files:
        x, stress, pen = results["bending/x"], results["bending/stress"], style.pen(results)
        panel.plot(x, stress, **pen)
        if "bending/peak_stress" in results:
            panel.fill_between(x, 0, results["bending/peak_stress"], color=pen["color"], alpha=0.2,
                               linewidth=0)
    panel.set(xlabel=files[0].label("bending/x").axis(), ylim=(0, None),
              ylabel=files[0].label("bending/stress").axis("bending stress"))
    panel.margins(x=0)
    colour = style.key_colour(files)
    moving = [(style.line(color=colour), "at the start"),
              (Patch(color=colour, alpha=0.2, linewidth=0), "the most in the nominal motion")]
    style.legend(figure, [*style.file_key(files),
                          *moving * bool(holding(files, "bending/peak_stress"))])
    yield Chart("bending", "Bending stress above the bit", "The line is the state that the motion "
                "starts from, and any shading the most that the nominal motion reaches after the "
                "start-up. The length that the junction's clamp bends is left out.", figure)


def _orbits(results: Results) -> list[tuple[float, Array, Array]]:
    """x, v and w at the probes, which have every output, or else at the quarter points."""
    if "probes" in results:
        return [(x, results.read("probes/v", row), results.read("probes/w", row))
                for row, x in enumerate(results["probes/x"])]
    x = results["shape/x"]
    stations = dict.fromkeys(round(quarter * (len(x) - 1) / 4) for quarter in (1, 2, 3))
    return [(x[i], results.read("shape/v", np.s_[:, i]), results.read("shape/w", np.s_[:, i]))
            for i in stations]


def orbits(files: list[Results]) -> Iterator[Chart]:
    places: dict[float, list[tuple[Results, Array, Array]]] = {}
    files = [results for results in beams(files) if frames_reached(results) > 1]
    for results in files:
        for x, v, w in _orbits(results):
            places.setdefault(round(x, 6), []).append((results, v, w))
    if not places:
        return
    figure, panels = style.panels(len(places), 2.25)
    lateral = files[0].label("shape/v")
    for panel, (x, paths) in zip(panels, sorted(places.items())):
        _ring(panel, max(float(np.interp(x, results["static/x"], results["static/gap"]))
                         for results, _, _ in paths))
        for results, v, w in paths:
            colour = style.pen(results)["color"]
            panel.plot(v, w, color=colour, linewidth=0.4, alpha=0.7)
            panel.plot(v[0], w[0], style.MARKERS[results.index], color=colour,
                       markerfacecolor="none", markersize=6, markeredgewidth=0.7, zorder=3)
        panel.set(title=f"at {x:.4g} {files[0].label('shape/x').units}",
                  xlabel=lateral.axis("sideways"), ylabel=lateral.axis("upward"))
    style.legend(figure, [*style.file_key(files), (Patch(color=style.ROCK), "beyond the clearance"),
                          (style.line(color=style.GREY, marker="o", markerfacecolor="white",
                                      linestyle=""), "start")])
    yield Chart("orbits", "Orbits in the cross-section", "The path of the string's axis in the "
                "nominal motion. On the circle the string touches the wall. For smoother paths, "
                "set output.probes or lower output.shape_step.", figure)


class Instant:
    """The axis from the side and from above, and the section at mid-length, at one time."""

    def __init__(self, results: Results, panels: Sequence[Axes]) -> None:
        self.results = results
        x, gap = results["shape/x"], results["static/gap"]
        self.middle = len(x) // 2
        self.radius = float(np.interp(x[self.middle], results["static/x"],
                                      results["static/contact_radius"]))
        self.curves = {}
        for panel, field, name in zip(panels, "wv", ("upward", "sideways")):
            _walls(panel, results["static/x"], gap, 1.2 * gap.max())
            panel.set_ylabel(results.label("shape/w").axis(name))
            self.curves[field], = panel.plot(x, 0 * x, color=style.BLUE)
        _ring(panels[2], hole_radius(results))
        panels[2].set_axis_off()
        panels[2].add_patch(Circle((0, 0), 1.12 * hole_radius(results), color=style.ROCK, zorder=-1,
                                   linewidth=0))
        self.tube = panels[2].add_patch(Circle((0, 0), self.radius, facecolor="#BFDCEC",
                                               edgecolor=style.BLUE, linewidth=0.8))
        self.mark, = panels[2].plot([], [], color=style.INK, marker="o", markevery=[0],
                                    markersize=2)
        self.section_title = f"at {x[self.middle]:.4g} {results.label('shape/x').units}"
        self.moving = [*self.curves.values(), self.tube, self.mark]

    def show(self, frame: int) -> None:
        fields = {field: self.results.read(f"shape/{field}", frame) for field in self.curves}
        for field, curve in self.curves.items():
            curve.set_ydata(fields[field])
        v, w = fields["v"][self.middle], fields["w"][self.middle]
        twist = self.results.read("shape/twist", (frame, self.middle), si=True)
        self.tube.set_center((v, w))
        self.mark.set_data([v, v + self.radius * np.cos(twist)],
                           [w, w + self.radius * np.sin(twist)])


def snapshots(files: list[Results]) -> Iterator[Chart]:
    for results in beams(files):
        count = frames_reached(results)
        if count < 2:
            continue
        time = results["shape/time"][:count]
        if results.view.zoom:
            wanted = np.linspace(*results.view.zoom, SNAPSHOTS)
        else:  # uneven, so that a periodic motion is not caught four times in one phase
            wanted = time[-1] * np.array([0.213, 0.493, 0.722, 1])
        frames = sorted({int(np.abs(time - instant).argmin()) for instant in wanted})
        figure, axes = style.grid(len(frames), 3, 1.25, (2.4, 2.4, 1), sharex="col")
        for row, frame in zip(axes, frames):
            instant = Instant(results, row)
            instant.show(frame)
            row[0].set_title(f"t = {time[frame]:.4g} s")
        axes[0, 0].set_title(f"t = {time[frames[0]]:.4g} s, from the side")
        axes[0, 1].set_title("from above")
        axes[0, 2].set_title(instant.section_title, loc="center")
        for panel in axes[-1, :2]:
            panel.set_xlabel(results.label("shape/x").axis())
        yield Chart(*style.of_file(results, files, "snapshots", "Snapshots"),
                    "The string's axis within its clearance, and its section in the hole, to "
                    "scale. The radius drawn turns with the string.", figure)


def waves(files: list[Results]) -> Iterator[Chart]:
    for results in beams(files):
        count = frames_reached(results)
        if count < 3:
            continue
        frames = slice(0, count, 1 + count // MOST_FRAMES)
        time, x = results.read("shape/time", frames), results["shape/x"]
        figure, axes = style.grid(1, 1, 2.4)
        image = axes[0, 0].pcolormesh(time, x, results.read("shape/w", frames).T, shading="nearest",
                                      rasterized=True)
        figure.colorbar(image, label=results.label("shape/w").axis(), pad=0.02)
        axes[0, 0].set(xlabel="time (s)", ylabel=results.label("shape/x").axis(),
                       xlim=(0, time[-1]),
                       ylim=(x[-1], x[0]) if "beam" in results else (x[0], x[-1]))
        yield Chart(*style.of_file(results, files, "waves", "Deflection along the string"),
                    "The nominal motion of the beam. A slanting streak is a travelling wave.",
                    figure)
