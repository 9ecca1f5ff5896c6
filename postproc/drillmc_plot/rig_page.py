"""rig.html: one printed page of what the results files of a well mean for the rig."""

import datetime
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from . import PlotError, report, verdict
from .figures import broomstick, calibration, maps, road, style
from .figures.well import TRIPPING
from .markup import Markup, data_address, tag
from .results import Array, Results, holding, union
from .units import rounded

NAME = "rig.html"
MOST_FINDINGS, MOST_ITEMS = 6, 6
ASKED = ("road", "change", "difference", "event")  # their evidence is the advice itself
NEVER_JUDGED = "Hole cleaning, hydraulics, hole stability, wear and steering."


def check(files: list[Results]) -> None:
    names = union([results.well_name] for results in files if results.well_name)
    if names[1:]:
        raise PlotError(f"--page is for one well, but these files have the well.name {names[0]} "
                        f"and {names[1]}")
    if not holding(files, "answer"):
        raise PlotError("--page needs a verdict, which release 1.0.0 did not store; run the "
                        "study again")


def _listed(items: Iterable[str], most: int, kind: str = "") -> Markup:
    kept = list(dict.fromkeys(items))
    if len(kept) > most:
        kept[most - 1:] = [tag("li", f"And {len(kept) - most + 1} more, in the full report.")]
    return tag("ul", *(item if isinstance(item, Markup) else tag("li", item) for item in kept),
               class_=kind)


def _findings(files: list[Results]) -> Iterator[tuple[Results, str, str]]:
    for results in holding(files, "answer"):
        for name in results.text("findings", "answer").split():
            yield results, name, f"answer/{name}"


def _verdict(files: list[Results]) -> Iterator[Markup]:
    """The advice, then the troubles from the worst down. Each says which study found it."""
    def urgency(finding: tuple[Results, str, str]) -> tuple[bool, int]:
        results, name, group = finding
        return name not in ASKED, -list(verdict.LEVELS).index(results.text("level", group))

    def line(results: Results, name: str, group: str) -> Markup:
        kind, word = verdict.level(results, group)
        sentences = re.split(r"(?<=\.) ", verdict.sentence(results, "text", group))
        return tag("li", tag("b", f"{word}. {verdict.sentence(results, 'lead', group)}"), " ",
                   " ".join(sentences[:None if name in ASKED else 3]), " ",
                   tag("small", f"({report.title_of(results)})"), class_=kind)

    told = [line(results, name, group) for results, name, group in sorted(_findings(files),
                                                                          key=urgency)
            if name in ASKED or results.text("level", group) in ("watch", "bad")]
    yield _listed(told or [tag("li", "No trouble was found in what was judged.")], MOST_FINDINGS,
                  "verdict")
    for results in files:
        yield from verdict.gaps(results)
    if count := len(union(results.text("warnings").splitlines() for results in files)):
        yield tag("p", f"Read the warning{'s' * (count > 1)} in the full report.",
                  class_="warning")


def _picture(title: str, chart: style.Chart) -> Markup:
    return tag("figure", tag("h2", title),
               tag("img", src=data_address("image/png", chart.render("png")), alt=title))


def _pictures(files: list[Results]) -> Iterator[Markup]:
    if trips := holding(files, "drag"):
        yield _picture("Hook load and torque off bottom", style.Chart(
            "", "", "", broomstick.figure_of(trips[-1:], TRIPPING, 2.3)))
    else:
        yield tag("p", "There is no broomstick: add the results of drillmc drag.")
    if roads := holding(files, "road"):
        yield _picture("Road map", style.Chart("", "", "", road.figure_of(roads[-1], 2.1)))
    elif windows := holding(files, "map"):
        yield _picture("Operating window", next(maps.maps(windows[-1:])))
    else:
        yield tag("p", "There is no road map: add the results of drillmc map.")


def _band(results: Results, key: str, values: Array, path: str) -> str:
    lower, upper = np.nanquantile(values, (0.025, 0.975))
    digit = max(upper - lower, 1e-3 * abs(upper))
    return (f"{key}: {rounded(lower, digit)} to {rounded(upper, digit)} "
            f"{results.label(path).units}").strip()


def _assumed(files: list[Results]) -> Iterator[str]:
    """The range of each law's draws; or the law itself, where the file keeps none."""
    learnt = [key for results in files for key in results.members("posterior")
              if results.attribute("informed", f"posterior/{key}", 1)]
    laws = [(results, key.removeprefix("random."), law) for results in files
            for key, law in report.settings(results).items()
            if key.startswith("random.") and law != "none"]
    for key in union([[key for _, key, _ in laws if key not in learnt]]):
        drawn = holding([results for results, name, _ in laws if name == key], f"parameters/{key}")
        results, _, law = next(entry for entry in laws if entry[1] == key)
        yield (_band(drawn[0], key, drawn[0][f"parameters/{key}"], f"parameters/{key}") if drawn
               else f"{key}: {report.settings(results).get(key)}, {law}")
    yield "All else is exactly as the case gives it."


def _calibrated(files: list[Results]) -> Iterator[str]:
    for results in holding(files, "posterior"):
        if not results.attribute("explained", "calibration" if "calibration" in results else "/",
                                 1):
            yield "No draw explains the record, so do not rely on these."
        for key in results.members("posterior"):
            if results.attribute("informed", f"posterior/{key}", 1):
                path = f"posterior/{key}"
                yield _band(results, key, calibration.particles(results, path), path)
    for results in files:
        if (source := report.settings(results).get("study.posterior", "none")) != "none":
            name = Path(source.rpartition(" # ")[0].strip('"')).name
            yield f"{report.title_of(results)}: uses the posterior of {name}."
        elif "posterior" not in results:
            yield f"{report.title_of(results)}: not calibrated."


def _not_judged(files: list[Results]) -> Iterator[str]:
    yield NEVER_JUDGED
    judged = {name for _, name, _ in _findings(files)}
    if "lateral" not in judged:
        yield "Whirl and shocks of the BHA."
    if not any(results.text("level", group) != "note"
               for results, name, group in _findings(files) if name == "stick_slip"):
        yield "Stick-slip."
    for results, name, group in _findings(files):
        said = " ".join(verdict.sentence(results, part, group) for part in ("lead", "text"))
        yield from (sentence for sentence in re.split(r"(?<=\.) ", said)
                    if "not judged" in sentence and name != "hole_cleaning")


def page(files: list[Results]) -> bytes:
    name = next((results.well_name for results in files if results.well_name), files[0].name)
    day = datetime.date.fromtimestamp(max(results.path.stat().st_mtime for results in files))
    first = holding(files, "answer")[0]
    notes = (("Assumed", _assumed(files)), ("Calibrated", _calibrated(files)),
             ("Not judged", _not_judged(files)))
    return report.document(
        name, "rig_page.css",
        tag("header", tag("h1", name), tag("time", f"Computed on {day}", datetime=str(day))),
        tag("p", verdict.sentence(first, "subject")), *_verdict(files), *_pictures(files),
        tag("footer", *(tag("div", tag("h2", title), _listed(items, MOST_ITEMS))
                        for title, items in notes)),
        tag("small", f"drillmc {first.text('version')}, from "
            f"{', '.join(results.name for results in files)}. Ranges hold 95\u00a0% of the draws."))
