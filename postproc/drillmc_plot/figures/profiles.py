"""The state at rest of a model that has no figure of its own: each curve of /static."""

from collections.abc import Iterator

from ..results import Results, holding, union
from . import style
from .style import Chart


def _curves(results: Results) -> list[str]:
    paths = (f"static/{name}" for name in results.members("static"))
    return [path for path in paths if len(axes := results.axes(path)) == 1 and axes[0]]


def profiles(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in files
             if not (results.is_beam or "static/tension" in results)]
    for name, paths in style.pages("profiles", union(map(_curves, files))):
        figure, axes = style.grid(len(paths), 1, 1.6)
        for panel, path in zip(axes[:, 0], paths):
            for results in holding(files, path):
                along, = results.axes(path)
                panel.plot(results[along], results[path], **style.pen(results))
                panel.set(xlabel=results.label(along).axis(),
                          ylabel=style.plain(results.label(path).axis(), 20))
        style.legend(figure, style.file_key(files))
        yield Chart(name, "The steady state", "At the case's own values.", figure)
