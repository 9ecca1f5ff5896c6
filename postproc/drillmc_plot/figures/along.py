"""The keys that vary along the hole."""

from collections.abc import Iterator

from ..results import Results, holding, union
from . import style
from .style import Chart
from .well import downward


def along(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "along")
    for name, keys in style.pages("along", union(results.members("along") for results in files)):
        figure, (panels,) = style.grid(1, len(keys), 3.4, sharey=True)
        for panel, key in zip(panels, keys):
            for results in holding(files, f"along/{key}"):
                depth, lower, median, upper = (results[f"along/{key}/{part}"]
                                               for part in ("depth", "lower", "median", "upper"))
                panel.plot(median, depth, **style.pen(results))
                panel.fill_betweenx(depth, lower, upper, color=style.pen(results)["color"],
                                    alpha=0.2, linewidth=0)
                panel.set_xlabel(style.plain(results.label(f"along/{key}/median").axis(key)))
                downward(panels, results.label(f"along/{key}/depth").axis(), depth[-1])
        style.legend(figure, style.file_key(files))
        yield Chart(name, "Along the hole",
                    f"The median and {style.envelope_share(files)} of the draws.",
                    figure)
