"""A WITSML tubular as a list of parts."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from typing import Optional
from xml.etree.ElementTree import Element

from . import PARTS, Table, listed
from .elements import (METRES, Measure, Value, measure_of, name_of, number_in, rows_of, text_of,
                       unused_in)

Part = dict[str, Value]
Warn = Callable[[str], None]

COLUMNS = ["name", "kind", "length", "OD", "ID", "max OD", "weight", "joints", "joint length",
           "tool joint OD", "blade OD", "density", "youngs_modulus", "poisson_ratio", "grade",
           "yield_strength", "class", "wall_left", "makeup_torque"]
PATHS = {"length": "len", "OD": "od", "max OD": "odmx", "weight": "wtperlen", "joints": "count",
         "joint length": "lenjointav"}
TYPES = ("typetubularcomp", "typetubularcomponent")
USED = [*PATHS.values(), *TYPES, "sequence", "id", "typematerial", "grade", "tensyield",
        "classservice", "wearwall", "connection/od", "connection/tqmakeup", "stabilizer/odblademx",
        "stabilizer/odblademn", "stabilizer/lenblade", "stabilizer/distbladebot"]

# The first pattern that a type matches gives its kind; any other type is a tool.
KINDS = {"stabilizer": r"stabili[sz]er|^(string |roller )?reamer",
         "bit": r"^bit\b(?! (hole opener|under reamer))|^(pdc|tricone|drill) bit$",
         "motor": r"\bmotor\b|^turbine",
         "heavy_weight": r"heavy ?weight|\bhwdp\b",
         "collar": r"(drill|non-?mag\w*) collar|\b(nm)?dc\b",
         "casing": r"^(casing|(slotted )?liner|(drive|surface) pipe)$",
         "pipe": r"drill ?pipe|\bdp\b|^tubing$|^coiled tubing|^washover pipe"}
JOINTED = ("pipe", "heavy_weight", "casing", "collar")

# Usual values: density in kg/m3, Young's modulus in GPa, and Poisson's ratio.
MATERIALS = {"aluminum": (2780, 72, 0.33), "titanium": (4430, 114, 0.34),
             "beryllium copper": (8250, 131, 0.3), "non-magnetic steel": (7800, 190, 0.3)}
STEELS = ("", "steel", "steel alloy", "chrome alloy")
SHORTEST_PART = 0.01  # m


def size_of(parent: Element, path: str) -> Optional[Measure]:
    """Programs write 0 for what they do not know."""
    found = measure_of(parent, path)
    return None if found is None or found.value <= 0 else found


def metres(value: Value) -> float:
    return value.metres if isinstance(value, Measure) else math.nan


def blades_of(stabilizer: Element) -> Optional[Measure]:
    return size_of(stabilizer, "odblademx") or size_of(stabilizer, "odblademn")


def add_connections(part: Part, component: Element, warn: Warn) -> None:
    """The widest connection rubs, and the weakest limits the torque."""
    connections = component.findall("connection")
    widths = [od for connection in connections if (od := size_of(connection, "od"))
              and not od.metres <= metres(part["OD"])]
    if widths and part["kind"] in (*JOINTED, None):
        part["tool joint OD"] = max(widths, key=metres)
    elif widths:
        warn("a connection is wider than the body, but only pipe and collars get tool joints")
    torques = [torque for connection in connections if (torque := size_of(connection, "tqmakeup"))]
    if len({torque.unit for torque in torques}) > 1:
        warn("the make-up torques are in different units, so the first is taken; check that it "
             "is the least")
        del torques[1:]
    torques.sort(key=lambda torque: torque.value)
    part["makeup_torque"] = next(iter(torques), None)


def word_of(component: Element, path: str) -> str:
    text = text_of(component, path)
    return "" if text.lower() == "unknown" else text


def add_strength(part: Part, component: Element, warn: Warn) -> None:
    strength = size_of(component, "tensyield")
    if strength and not re.search(r"pa$|[pk]si$|bar$|/", strength.unit.lower()):
        warn(f"tensYield is in {strength.unit or 'no unit'}, which is no stress, and is left out")
        strength = None
    part.update(yield_strength=strength, grade=word_of(component, "grade"))


def add_material(part: Part, component: Element, warn: Warn) -> None:
    material = word_of(component, "typematerial").lower().replace("aluminium", "aluminum")
    if material in MATERIALS:
        density, modulus, ratio = MATERIALS[material]
        part.update(density=Measure(str(density), "kg/m3"), poisson_ratio=str(ratio),
                    youngs_modulus=Measure(str(modulus), "GPa"))
        rated = part.get("yield_strength") or part.get("grade")
        warn(f"{material} gets the usual {density} kg/m3 and {modulus} GPa"
             + ("" if rated else ", but the string's strength; give a yield_strength"))
    elif material not in STEELS:
        warn(f"the material {material} is not known, so the string's is taken; give its density, "
             "youngs_modulus and poisson_ratio")


def add_wear(part: Part, component: Element, warn: Warn) -> None:
    """The wear is a length in version 1, and a share in version 2."""
    part["class"] = word_of(component, "classservice")
    if not (wear := size_of(component, "wearwall")):
        return
    wall = (metres(part["OD"]) - metres(part["ID"])) / 2
    lost = {"%": wear.value / 100, "": wear.value}.get(
        wear.unit, wear.metres / wall if wall > 0 else math.nan)
    if lost < 1:
        part["wall_left"] = Measure(f"{100 * (1 - lost):.4g}", "%")
    else:
        warn(f"a wearWall of {wear.text} {wear.unit} is not understood; give a wall_left")


def with_blades(part: Part, component: Element, warn: Warn) -> list[Part]:
    """Blades run along the whole of a part, so a tool that carries some is cut at their ends."""
    bladed = [(stabilizer, blades) for stabilizer in component.iter("stabilizer")
              if (blades := blades_of(stabilizer)) and not blades.metres <= metres(part["OD"])]
    if not bladed:
        return [part]
    whole: Part = {**part, "blade OD": max((blades for _, blades in bladed), key=metres)}
    length = part["length"]
    if part["kind"] in ("stabilizer", "bit") or not isinstance(length, Measure):
        return [whole]

    body: Part = {**part, "max OD": None, "joint length": None}
    pieces: list[tuple[float, Part]] = []  # from the bottom up
    reached = 0.0
    for start, span, blades in sorted(
            ((metres(measure_of(stabilizer, "distbladebot")),
              metres(size_of(stabilizer, "lenblade")), blades) for stabilizer, blades in bladed),
            key=lambda place: place[0]):
        pieces += [(start - reached, body), (span, {
            **body, "name": f"{part['name']} blades", "kind": "stabilizer", "blade OD": blades})]
        reached = start + span
    pieces.append((length.metres - reached, body))
    if part["joints"] or not all(span > -SHORTEST_PART for span, _ in pieces):
        warn("the blades are taken to run along the whole part, as lenBlade and distBladeBot do "
             "not place them; give them a row of their own")
        return [whole]
    return [{**piece, "length": Measure(f"{span / METRES[length.unit]:.10g}", length.unit)}
            for span, piece in reversed(pieces) if span >= SHORTEST_PART]


def parts_of(component: Element, name: str, warn: Warn) -> list[Part]:
    part: Part = {column: size_of(component, path) for column, path in PATHS.items()}
    kind = next((kind for kind, pattern in KINDS.items() if re.search(pattern, name.lower())),
                None if name.lower() in ("", "other", "unknown") else "tool")
    part.update(name=name, kind=kind, ID=measure_of(component, "id"))
    if part["joints"] == Measure("1", ""):
        part["joints"] = None
    for add in add_connections, add_strength, add_material, add_wear:
        add(part, component, warn)
    return with_blades(part, component, warn)


def read_tubular(tubular: Element) -> Table:
    """The sequence counts the parts as they entered the hole, so the highest is at the top."""
    table = Table(name_of(tubular), [], PARTS)
    components = tubular.findall("tubularcomponent")
    sequence = {component: number_in(text_of(component, "sequence")) for component in components}
    if len({number for number in sequence.values() if number >= 0}) == len(components):
        components.sort(key=sequence.__getitem__)
    elif len(components) > 1:
        table.warnings.append("the components lack a sequence, or repeat one, so the first in "
                              "the file is taken as the lowest; check the order")

    parts: list[Part] = []
    concerned = defaultdict(list)
    for component in reversed(components):
        name = text_of(component, *TYPES)
        place = f"{name or 'the part'} on line {len(parts) + 2}"
        parts += parts_of(component, name, lambda text: concerned[text].append(place))
        table.unused += unused_in(component, USED)
    table.rows = rows_of(parts, COLUMNS)
    table.warnings += [f"{listed(places)}: {text}" for text, places in concerned.items()]
    return table
