"""A rare event: how its chance settled, and the draws that lead to it."""

from collections.abc import Iterator

from matplotlib.patches import Patch

from ..results import Results, holding
from . import style
from .calibration import before_and_after
from .style import Chart


def causes(results: Results) -> list[str]:
    """The random keys, those that matter most first."""
    return sorted(results.members("risk/causes"),
                  key=lambda key: -abs(float(results.attribute("shift", f"risk/causes/{key}"))))


def leading_there(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "risk/causes"):
        for name, keys in style.pages("causes", causes(results), 12):
            shifts = (results.attribute("shift", f"risk/causes/{key}") for key in keys)
            figure = before_and_after(
                results, "risk/causes", keys, ("all draws", "those that meet the event"),
                [f"shifted by {shift:+.1f} deviations".replace("-", "−") for shift in shifts])
            yield Chart(*style.of_file(results, files, name, "What leads to the event"),
                        "A key whose two histograms are alike plays no part.", figure)


def settling(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "risk/trace")
    if not files:
        return
    figure, axes = style.grid(1, 1, 2.0)
    panel = axes[0, 0]
    for results in files:
        n = results["risk/trace/n"]
        chance, lower, upper = (100 * results[f"risk/trace/{name}"]
                                for name in ("probability", "lower", "upper"))
        colour = style.pen(results)["color"]
        panel.fill_between(n, lower, upper, color=colour, alpha=0.2, linewidth=0)
        panel.vlines(n[-1], lower[-1], upper[-1], color=colour, linewidth=0.8)
        panel.plot(n, chance, **style.dotted_pen(results))
    panel.set(xlabel="realizations, the search's included", ylabel="chance of the event (%)",
              ylim=(0, None))
    panel.locator_params(axis="x", integer=True)
    style.legend(figure, [*style.file_key(files, marked=True),
                          (Patch(color=style.key_colour(files), alpha=0.2, linewidth=0),
                           "95 % interval")])
    yield Chart("chance", "How the chance settled", "The estimate after each sweep of the count, "
                "which begins when the search has found the event.", figure)
