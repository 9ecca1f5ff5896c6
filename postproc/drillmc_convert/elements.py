"""WITSML's elements and measures, whichever version spells them."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Optional, Union
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from . import NULL, Cell

SPELLING = "{drillmc}spelling"
NULLS = (NULL, -999, -9999, -99999)
METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "in": 0.0254, "ft": 0.3048,
          "ftUS": 1200 / 3937}
# These tell of the record, and nothing of the well.
BOOKKEEPING = {"commondata", "customdata", "extensionnamevalue", "extensionany", "nametag"}


def parse(content: bytes) -> Element:
    """Its tags are in lower case and without namespaces, since the versions differ in those."""
    root: Element = ElementTree.fromstring(content.lstrip())
    tags: dict[str, str] = {}
    for element in root.iter():
        spelling = element.tag.rpartition("}")[2]
        element.tag = tags.setdefault(spelling, spelling.lower())
        if element.tag != spelling:
            element.set(SPELLING, spelling)
    return root


def text_of(parent: Element, *paths: str) -> str:
    """That of the first path which has any, with plain spaces."""
    return next(filter(None, (" ".join(parent.findtext(path, "").split()) for path in paths)), "")


def name_of(element: Element) -> str:
    return text_of(element, "name", "citation/title") or element.tag


def number_in(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def plain_unit(unit: str) -> str:
    """As drillmc spells it: version 2 has `ft[US]` and `1000 lbf.ft`."""
    unit = re.sub(r"^1000 (?=lbf|lbm|kgf|ft)", "k", unit.strip()).replace("[US]", "US")
    return "" if unit.lower() in ("unitless", "euc", "none") else unit.replace("10 kN", "kdaN")


def title(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


@dataclass(frozen=True)
class Measure:
    text: str
    unit: str

    @property
    def value(self) -> float:
        return number_in(self.text)

    @property
    def metres(self) -> float:
        """NaN if it is no length."""
        return self.value * METRES.get(self.unit, math.nan)


Value = Union[Measure, str, None]


def measure_of(parent: Element, path: str) -> Optional[Measure]:
    """None for a gap. Version 2.1 puts a depth one level down, beside its datum."""
    for inner in ("", "/measureddepth", "/verticaldepth"):
        found = parent.find(path + inner)
        text = text_of(parent, path + inner)
        if found is not None and text and text.lower() != "nan" and number_in(text) not in NULLS:
            return Measure(text, plain_unit(found.get("uom", "")))
    return None


def rows_of(records: Sequence[Mapping[str, Value]], names: Iterable[str]) -> list[Sequence[Cell]]:
    """A column for each name that has a value. Its title has the first unit, and a value in another
    unit keeps its own."""
    columns = []
    for name in names:
        values = [record.get(name) or "" for record in records]
        unit = next((value.unit for value in values if isinstance(value, Measure) and value.unit),
                    "")
        if any(values):
            columns.append([title(name, unit), *(
                value if isinstance(value, str) else
                value.text if value.unit in ("", unit) else f"{value.text} {value.unit}"
                for value in values)])
    return list(zip(*columns))


def unused_in(parent: Element, used: Iterable[str]) -> list[str]:
    """The elements that say something, and are not among these paths."""
    used, found = set(used), []
    for child in parent:
        name = child.get(SPELLING, child.tag)
        inner = [path.partition("/")[2] for path in used if path.startswith(child.tag + "/")]
        if inner:
            found += [f"{name}/{rest}" for rest in unused_in(child, inner)]
        elif child.tag not in used | BOOKKEEPING and any(
                text.strip() not in ("", "unknown", "false") and number_in(text) not in (0, *NULLS)
                for text in child.itertext()):
            found.append(name)
    return found
