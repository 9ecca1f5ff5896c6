"""report.html: one page that needs no other file, no script and no network."""

import shlex
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import answer, verdict
from .markup import Markup, data_address, join, table, tag
from .results import Results, holding, printable, union

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
COMMANDS = {"drag": "Torque and drag", "calibrate": "Calibration", "risk": "Rare event",
            "run": "Monte Carlo study", "solve": "One realization", "modes": "Natural modes",
            "static": "Equilibrium under gravity", "converge": "Convergence study",
            "sensitivity": "Sensitivity study", "map": "Operating map",
            "compare": "Comparison of two designs", "track": "A rig's log, stand by stand"}


@dataclass
class Picture:
    section: str
    file: str
    title: str
    caption: str
    image: bytes  # PNG or GIF


def case_name(results: Results, files: list[Results]) -> str:
    return f"case-{results.index + 1}.ini" if files[1:] else "case.ini"


def rerun_command(results: Results, files: list[Results]) -> str:
    words = ["drillmc", results.text("command"), case_name(results, files)]
    if "budget" in results:
        words.append("--model")
    if "modes/whirl" in results:
        words.append("--loaded")
    if "survey" in results:
        words += ["--up-to", repr(float(results.attribute("up_to", "survey")))]
    return shlex.join(words)


def _figure(picture: Picture) -> Markup:
    is_gif = picture.image.startswith(b"GIF")
    width, height = struct.unpack_from(*(("<HH", picture.image, 6) if is_gif
                                         else (">II", picture.image, 16)))
    image = tag("img", src=data_address("image/gif" if is_gif else "image/png", picture.image),
                alt=picture.title, width=str(width), height=str(height))
    if is_gif:  # it moves only for those who ask
        image = tag("details", tag("summary", "Play"), image)
    return tag("figure", tag("h3", picture.title), image,
               tag("figcaption", picture.caption, " ", tag("code", picture.file)),
               id=Path(picture.file).stem)


def settings(results: Results) -> dict[str, str]:
    settings, section = {}, ""
    for line in results.text("case").splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif " = " in line:
            key, value = line.split(" = ", 1)
            settings[f"{section}.{key}"] = value
    return settings


def _differences(files: list[Results]) -> Iterator[Markup]:
    cases = [settings(results) for results in files]
    rows = [[key, *(case.get(key, "–") for case in cases)]
            for key in dict.fromkeys(key for case in cases for key in case)]
    rows = [row for row in rows if len(set(row[1:])) > 1]
    yield tag("h3", "Where the cases differ")
    yield tag("div", table(["key", *(results.name for results in files)], rows) or "Nowhere.",
              class_="names")


def _answer(files: list[Results]) -> Iterator[Markup]:
    moving = holding(files, "time")
    for results in files:
        if files[1:]:
            yield tag("h3", results.name)
        yield from verdict.gaps(results)
        yield from verdict.verdict(results)
        if len(moving) < 2 or results not in moving:
            yield answer.numbers(results)
        else:
            yield from verdict.warnings(results)
    if moving[1:]:
        yield tag("h3", "Side by side")
        yield tag("div", answer.side_by_side(moving), class_="names")


def _case(results: Results, files: list[Results]) -> Iterator[Markup]:
    name, text = case_name(results, files), results.text("case")
    if files[1:]:
        yield tag("h3", results.name)
    yield tag("p", "The case, with every key resolved, lies beside this page as ",
              tag("a", name, download=name, href=data_address("text/plain", text.encode())),
              ". This runs it again:")
    yield tag("pre", rerun_command(results, files), class_="rerun")
    if results.text("command_line"):
        yield tag("p", "It was run as:")
        yield tag("pre", results.text("command_line"))
    yield tag("details", tag("summary", name), tag("pre", text, class_="case"))
    step = results.attribute("step", default=0)
    facts = [printable(results.path.name), f"drillmc {results.text('version')}",
             f"ranks: {results.text('ranks')}"]
    if step:
        facts += [f"kernel: {results.text('kernel')}", f"step: {step:.4g} s"]
    yield tag("p", " · ".join(facts), class_="facts")


def title_of(results: Results) -> str:
    return "Road map" if "road" in results else COMMANDS.get(results.text("command"), "Results")


def _subtitle(files: list[Results]) -> str:
    if files[1:]:
        return f"Comparison of {len(files)} results files"
    results = files[0]
    whole_well = "static/tension" in results and results.text("command") == "static"
    parts = ["Steady drilling" if whole_well else title_of(results),
             f"{results.text('formulation')} formulation" if results.is_beam
             else "steady loads" if results.text("model") == "drag"
             else f"{results.text('model')} model"]
    if "summary" in results:
        parts.append(f"{results.text('sampling')} sampling")
    return " · ".join(parts)


def document(title: str, sheet: str, *body: str) -> bytes:
    """A whole page, with that style sheet in it."""
    head = tag("head", tag("meta", charset="utf-8"),
               tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
               tag("meta", http_equiv="Content-Security-Policy", content=POLICY),
               tag("link", rel="icon", href="data:,"), tag("title", f"{title} · drillmc"),
               tag("style", Markup(Path(__file__).with_name(sheet).read_text("utf-8"))))
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', *body), lang='en')}\n".encode()


def page(files: list[Results], pictures: list[Picture]) -> bytes:
    sections: dict[str, list[Markup]] = {"Answer": list(_answer(files))}
    for picture in pictures:
        sections.setdefault(picture.section, []).append(_figure(picture))
    sections["Case"] = [*(_differences(files) if files[1:] else ()),
                        *(part for results in files for part in _case(results, files))]
    anchors = {title: "section-" + title.lower().replace(" ", "-") for title in sections}
    title = " and ".join(results.name for results in files)
    if wells := " and ".join(union([f.well_name] for f in files if f.well_name)):
        title = f"{wells}: {title}"
    header = tag("header", tag("h1", title), tag("p", _subtitle(files)),
                 tag("nav", *(tag("a", name, href=f"#{anchors[name]}") for name in sections)))
    main = tag("main", *(tag("section", tag("h2", name), join(parts), id=anchors[name])
                         for name, parts in sections.items()))
    return document(title, "report.css", header, main)
