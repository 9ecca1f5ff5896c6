"""The first screen: what drillmc concluded about the well, and how far the study can be trusted."""

from collections.abc import Iterator

import numpy as np

from .markup import Markup, tag
from .results import Results

PUBLISHED = ("This is the published formulation, which follows the paper's equations: they lift a "
             "spinning string off the wall once a turn. For a real well, use formulation = "
             "objective.")
# A level is said in a word too, for those who do not see its colour.
LEVELS = {"fine": ("good", "OK"), "note": ("note", "Note"), "watch": ("warning", "Watch"),
          "bad": ("bad", "Alert")}
CHECKED = ("stress", "torque", "overpull", "fatigue")  # while fine, their evidence takes a click
OF_START = ("self_starting", "hangs_on_start")  # theirs always does, as they qualify stick-slip


def notice(kind: str, lead: str, text: str) -> Markup:
    return tag("p", tag("strong", lead), " ", text, class_=f"notice {kind}")


def sentence(results: Results, name: str, group: str = "answer") -> str:
    text = results.text(f"{name}_field" if results.view.field else name, group)
    for plain, typeset in (("kN.m", "kN·m"), ("kft.lbf", "kft·lbf"), ("kg/m3", "kg/m³"),
                           (" deg", "°"), (" %", "\u00a0%"), (" `", " “"), ("`", "”"),
                           (" -", " −")):
        text = text.replace(plain, typeset)
    return text


def level(results: Results, group: str) -> tuple[str, str]:
    return LEVELS.get(results.text("level", group), LEVELS["note"])


def _is_checked_off(results: Results, name: str) -> bool:
    return name in CHECKED and level(results, f"answer/{name}")[0] == "good"


def _finding(results: Results, name: str) -> Markup:
    group = f"answer/{name}"
    kind, word = level(results, group)
    lead = tag("strong", sentence(results, "lead", group))
    parts = [lead, " ", evidence := tag("small", sentence(results, "text", group))]
    if _is_checked_off(results, name) or name in OF_START:
        parts = [tag("details", tag("summary", lead), evidence)]
    return tag("li", tag("span", word, class_="level"), " ", *parts, class_=f"{kind} {name}")


def verdict(results: Results) -> Iterator[Markup]:
    if "answer" not in results:
        return
    if headline := sentence(results, "headline"):
        yield tag("p", headline, class_=f"headline {level(results, 'answer')[0]}")
    yield tag("p", sentence(results, "subject"), class_="subject")
    if names := results.text("findings", "answer").split():
        names.sort(key=lambda name: (_is_checked_off(results, name), name in OF_START))
        yield tag("ul", *(_finding(results, name) for name in names), class_="findings")


def readings(results: Results) -> list[tuple[str, str]]:
    """The scalars to lead with, each with its title."""
    lines = results.text("readings", "answer").splitlines() if "answer" in results else []
    return [(line.split()[0], line.partition(" ")[2]) for line in lines] or [
        (scalar, results.scalar_label(scalar).name) for scalar in results.headlines]


def _causes(results: Results) -> str:
    if "samples/status" not in results:
        return ""
    status = results["samples/status"]
    meanings = results.text("flag_meanings", "samples/status").split()
    return " (" + ", ".join(f"{meaning}: {np.sum(status == code)}"
                            for code, meaning in enumerate(meanings)
                            if code in status and meaning not in ("finished", "not_run")) + ")"


def _counts(results: Results) -> list[int]:
    return [results.attribute(name, default=0) for name in ("realizations", "finished", "failed")]


def gaps(results: Results) -> Iterator[Markup]:
    total, finished, failed = _counts(results)
    if results.attribute("partial", default=0):
        yield notice("bad", "Partial.", f"{total - finished - failed} of {total} realizations "
                     "have not been run. Add --resume to the study's command to go on.")
    if failed:
        yield notice("bad", "Failures.", f"{failed} of {total} realizations failed"
                     f"{_causes(results)}. They are in none of the statistics.")
    if "nominal" in results and results.text("status", "nominal") != "finished":
        yield notice("bad", "The nominal run failed",
                     f"({results.text('status', 'nominal')}). Its curves end there.")


def warnings(results: Results) -> Iterator[Markup]:
    total, finished, _ = _counts(results)
    lines = results.text("warnings").splitlines()
    if results.view.field and "answer" in results:
        converted = results.text("warnings_field", "answer").splitlines()
        lines[:len(converted)] = converted
    for warning in lines:
        if not warning.startswith("these results are partial"):
            yield notice("warning", "Warning:", warning)
    if results.text("formulation") == "published":
        yield notice("note", "Note.", PUBLISHED)
    if total and finished == total:
        yield tag("p", f"Complete. {finished} of {total} realizations were computed to their end.",
                  class_="facts")
