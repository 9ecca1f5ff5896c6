"""The Campbell diagram of a loaded beam."""

from collections.abc import Iterator

import numpy as np

from ..results import Results, holding
from . import style
from .style import Chart

# The kinds of whirl, each with the range of /campbell/whirl that counts as it.
WHIRLS = (("forward", 0.5, 2), ("planar", -0.5, 0.5), ("backward", -2, -0.5))


def diagram(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "campbell/frequency"):
        speeds, frequencies = results["campbell/rotation_speed"], results["campbell/frequency"]
        turning = results.read("campbell/rotation_speed", (), si=True) / (2 * np.pi)
        whirl = results["campbell/whirl"][-1]
        figure, axes = style.grid(1, 1, 3.2)
        panel = axes[0, 0]
        for (name, low, high), colour, dashes in zip(WHIRLS, style.COLOURS, style.DASHES):
            lines = panel.plot(speeds, frequencies[:, (low <= whirl) & (whirl < high)],
                               color=colour, linestyle=dashes, linewidth=0.8)
            if lines:
                lines[0].set_label(name)
        panel.plot(speeds, turning, color="black", linewidth=1.2, label="rotation")
        own = results.beam.attribute("rotation_speed", "modes")
        panel.axvline(own * results.label("campbell/rotation_speed").scale, color=style.GREY,
                      linewidth=3, alpha=0.5, zorder=1, label="the case's speed")
        if "critical" in results:
            critical = results["critical/rotation_speed"]
            critical = critical[critical <= speeds[-1]]
            panel.plot(critical, np.interp(critical, speeds, turning), "o", color="black",
                       markersize=3, label="critical speed")
        panel.set(xlabel=results.label("campbell/rotation_speed").axis(), xlim=(0, speeds[-1]),
                  ylabel="natural frequency (Hz)", ylim=(0, 1.3 * turning[-1]))
        panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        yield Chart(*style.of_file(results, files, "campbell", "Campbell diagram"),
                    "The lateral modes under the weight on bit and against the wall. Unbalance "
                    "excites a forward or planar one where the rotation crosses it.", figure)
