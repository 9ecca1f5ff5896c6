"""The Campbell diagram of a loaded beam."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from ..results import Results, holding
from . import style
from .style import Chart

# The kinds of whirl, each with the range of /campbell/whirl that counts as it.
WHIRLS = (("forward", 0.5, 2), ("planar", -0.5, 0.5), ("backward", -2, -0.5))
# Where the three strongest speeds of a BHA carry their rank, from the slowest on, in points.
OFFSETS = ((-14, 10), (8, -16), (0, 18))


def mark_criticals(panel: Axes, results: Results, fastest: float, hertz: float) -> None:
    critical = results["critical/rotation_speed"]
    height, shown = hertz * critical, critical <= fastest
    if "critical/rank" not in results:
        panel.plot(critical[shown], height[shown], "o", color="black", markersize=3,
                   label="critical speed")
        return
    rank, strength = results["critical/rank"], results["critical/amplification"]
    kept, dropped = rank > 0, shown & (rank == 0)
    if dropped.any():
        panel.plot(critical[dropped], height[dropped], "x", color=style.GREY, markersize=3,
                   label="left out")
    if kept.any():
        panel.scatter(critical[kept], height[kept], 8 + 70 * strength[kept] / strength[kept].max(),
                      color="black", edgecolors="white", linewidths=0.5, zorder=3,
                      label="critical speed of the BHA")
    strongest = np.flatnonzero(kept & (rank <= len(OFFSETS)))
    for k, offset in zip(strongest, OFFSETS):
        panel.annotate(f"{rank[k]:.0f}", (critical[k], height[k]), offset,
                       textcoords="offset points", ha="center", va="center", fontweight="bold",
                       bbox={"boxstyle": "circle,pad=0.15", "color": "white"},
                       arrowprops={"arrowstyle": "-", "linewidth": 0.5})


def diagram(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "campbell/frequency"):
        speeds, frequencies = results["campbell/rotation_speed"], results["campbell/frequency"]
        scale, fastest = results.label("campbell/rotation_speed").scale, speeds[-1]
        hertz = 1 / (2 * np.pi * scale)
        if "critical/rank" in results:
            ranked = results["critical/rotation_speed"][results["critical/rank"] > 0]
            fastest = max(fastest, 1.05 * ranked.max(initial=0))
        whirl = results["campbell/whirl"][-1]
        figure, axes = style.grid(1, 1, 3.2)
        panel = axes[0, 0]
        for (name, low, high), colour, dashes in zip(WHIRLS, style.COLOURS, style.DASHES):
            lines = panel.plot(speeds, frequencies[:, (low <= whirl) & (whirl < high)],
                               color=colour, linestyle=dashes, linewidth=0.8)
            if lines:
                lines[0].set_label(name)
        panel.plot([0, fastest], [0, hertz * fastest], color="black", linewidth=1.2,
                   label="rotation")
        own = results.beam.attribute("rotation_speed", "modes")
        panel.axvline(own * scale, color=style.GREY, linewidth=3, alpha=0.5, zorder=1,
                      label="the case's speed")
        if "critical" in results:
            mark_criticals(panel, results, fastest, hertz)
        panel.set(xlabel=results.label("campbell/rotation_speed").axis(), xlim=(0, fastest),
                  ylabel="natural frequency (Hz)", ylim=(0, 1.3 * hertz * fastest))
        panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        yield Chart(*style.of_file(results, files, "campbell", "Campbell diagram"),
                    "The lateral modes under the weight on bit and against the wall. Unbalance "
                    "excites a forward or planar one where the rotation crosses it."
                    + (" The larger a dot, the more that speed moves the BHA; 1 is the strongest."
                       if "critical/rank" in results else ""), figure)
