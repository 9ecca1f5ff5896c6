"""WITSML's logs as rig records: a column for each curve, and a row for each time or depth."""

import contextlib
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from typing import Any
from xml.etree.ElementTree import Element

from . import LOG, NULL, ConvertError, Table, listed
from .elements import name_of, number_in, plain_unit, text_of, title

Row = list[str]
INSTANT = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(Z|[-+]\d\d:\d\d)?")
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
MICROSECONDS = {"s": 1e6, "ms": 1e3}


@dataclass
class Curve:
    name: str
    unit: str
    nulls: list[str] = field(default_factory=list)


@dataclass
class Block:
    """Rows that have the same curves, of which the first is the index. They rise."""

    curves: list[Curve]
    rows: Iterable[Row]
    index_type: str


def without_nulls(block: Block) -> Iterator[Row]:
    texts = [{"NaN", "nan", "null", str(NULL), *curve.nulls} - {""} for curve in block.curves]
    numbers = [set(map(number_in, nulls)) for nulls in texts]
    heads = {text[0] for nulls in texts for text in nulls}  # most cells need no closer look
    for row in block.rows:
        for column, cell in enumerate(row):
            if cell[:1] in heads and (cell in texts[column] or number_in(cell) in numbers[column]):
                row[column] = ""
        yield row


# Versions 1.3 and 1.4


def split(lines: list[Element], delimiter: str, order: list[int],
          warnings: list[str]) -> Iterator[Row]:
    """In a row of another width, nothing tells which value belongs to which curve."""
    odd = []
    for line in lines:
        cells = (line.text or "").split(delimiter)
        if len(cells) == len(order):
            yield [cells[column].strip() for column in order]
        elif any(map(str.strip, cells)):
            odd.append(cells[min(order[0], len(cells) - 1)].strip()[:40])
    problem = f"do not have {len(order)} values, one for each curve: those at {listed(odd, 3)}"
    if len(odd) == len(lines):
        raise ConvertError(f"the log's rows {problem}; export it again")
    if odd:
        warnings.append(f"rows are left out that {problem}")


def blocks_of_log(log: Element, warnings: list[str]) -> Iterator[Block]:
    infos = sorted(log.findall("logcurveinfo"),
                   key=lambda info: int(text_of(info, "columnindex") or 0))
    nulls, delimiter = [text_of(log, "nullvalue")], log.findtext("datadelimiter") or ","
    known = {text_of(info, "mnemonic"): info for info in infos}

    def list_in(data: Element, path: str) -> list[str]:
        text = data.findtext(path, "")
        return [word.strip() for word in text.split("," if "," in text else delimiter)]

    for data in log.findall("logdata"):
        names = (list_in(data, "mnemoniclist") if text_of(data, "mnemoniclist") else
                 [text_of(info, "mnemonic") for info in infos])
        units, lines = list_in(data, "unitlist"), data.findall("data")
        if not lines or not names:
            continue
        curves = []
        for name, unit in zip(names, units if len(units) == len(names) else [""] * len(names)):
            info = known.get(name, Element(""))
            curves.append(Curve(name, plain_unit(unit or text_of(info, "unit")),
                                [text_of(info, "nullvalue")] if text_of(info, "nullvalue")
                                else nulls))
        index = text_of(log, "indexcurve")
        order = sorted(range(len(names)), key=lambda column: names[column] != index)
        step = -1 if text_of(log, "direction") == "decreasing" else 1
        yield Block([curves[column] for column in order],
                    split(lines[::step], delimiter, order, warnings), text_of(log, "indextype"))


# Version 2


def cell_of(value: Any) -> str:
    """A value that has metadata, such as its quality, is the first of a list."""
    while isinstance(value, list):
        value = value[0] if value else None
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def unpack(text: str, indexes: int, channels: int, step: int) -> Iterator[Row]:
    """The JSON is a list of [[index, ...], [value, ...]]. The last values of a row may lack."""
    try:
        for places, values in json.loads(text, parse_float=str, parse_int=str)[::step]:
            if not isinstance(values, list) or not isinstance(places, list) or (
                    len(places) != indexes or len(values) > channels):
                raise ValueError(f"the row at {cell_of(places)[:40]} does not fit the channels")
            yield [*map(cell_of, places + values), *[""] * (channels - len(values))]
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise ConvertError(f"the log's data are not rows of [[index], [values]] ({error}); "
                           "export it again") from error


def with_dates(rows: Iterable[Row], unit: str) -> Iterator[Row]:
    """A date that came as a number counts from 1970, in microseconds unless its unit differs."""
    for row in rows:
        if row[0].isdigit() and (ticks := int(row[0]) * MICROSECONDS.get(unit, 1)) < 1e17:
            row[0] = (EPOCH + timedelta(microseconds=ticks)).isoformat().replace("+00:00", "Z")
        yield row


def blocks_of_channels(holder: Element, warnings: list[str]) -> Iterator[Block]:
    """The data lie in a set of channels, or else in each channel."""
    text, elsewhere = holder.findtext("data/data", "").strip(), text_of(holder, "data/fileuri")
    indexes = holder.findall("index") or holder.findall("channel[1]/index")
    if elsewhere and not text:
        warnings.append(f"the data of {name_of(holder)} are in the file {elsewhere}, which is not "
                        "read; export the log with its data inside")
    if not text or not indexes:
        for inner in holder.findall("channelset") + holder.findall("channel"):
            yield from blocks_of_channels(inner, warnings)
        return
    channels = [holder] if holder.tag == "channel" else holder.findall("channel")
    curves = [Curve(text_of(curve, "mnemonic") or name_of(curve), plain_unit(text_of(curve, "uom")))
              for curve in indexes + channels]
    index_type = text_of(indexes[0], "indextype", "indexkind")
    rows = unpack(text, len(indexes), len(channels),
                  -1 if text_of(indexes[0], "direction") == "decreasing" else 1)
    yield Block(curves, with_dates(rows, curves[0].unit) if index_type == "date time" else rows,
                index_type)


# Either


def place_of(index: str) -> float:
    if instant := INSTANT.fullmatch(index):
        seconds, fraction, zone = instant.groups("")
        with contextlib.suppress(ValueError):
            whole = datetime.fromisoformat(seconds + (zone.strip("Z") or "+00:00"))
            return whole.timestamp() + float("0" + fraction)
    if math.isnan(place := number_in(index)):
        raise ConvertError(f"the log's index {index[:40]!r} is no number and no time, so its "
                           "curves cannot be put side by side; export it again")
    return place


def titles_of(block: Block) -> Row:
    """drillmc knows a column by its title, and an index of time may have any mnemonic."""
    index, *others = block.curves
    is_time = "time" in block.index_type and not re.fullmatch(r"(?i)(date.?)?time", index.name)
    name = "time" if is_time and all(c.name.lower() != "time" for c in others) else index.name
    return [title(name, "" if block.index_type == "date time" else index.unit),
            *(title(curve.name, curve.unit) for curve in others)]


def rows_of_blocks(blocks: list[Block]) -> Iterator[Row]:
    """Several are joined on their index. A curve has gaps where only others have values."""
    if len(blocks) == 1:
        yield titles_of(blocks[0])
        yield from without_nulls(blocks[0])
        return
    titles = [titles_of(blocks[0])[0],
              *dict.fromkeys(name for block in blocks for name in titles_of(block)[1:])]
    joined: dict[float, Row] = {}
    for block in blocks:
        columns = [titles.index(name, 1) for name in titles_of(block)[1:]]
        for index, *cells in without_nulls(block):
            row = joined.setdefault(place_of(index), [index] + [""] * (len(titles) - 1))
            for column, cell in zip(columns, cells):
                if cell and row[column] and cell != row[column] and (
                        number_in(cell) != number_in(row[column])):
                    raise ConvertError(f"the log has two values of {titles[column]} at {index}; "
                                       "export only one of those curves")
                row[column] = cell or row[column]
    yield titles
    yield from (joined[place] for place in sorted(joined))


def refusal(message: str) -> Iterator[Row]:
    """Only if that log is chosen."""
    yield from ()
    raise ConvertError(message)


def read_logs(root: Element) -> Iterator[Table]:
    """A table for each log, or for each kind of index that it has."""
    holders = list(root.iter("log")) or list(root.iter("channelset")) or list(root.iter("channel"))
    for holder in holders:
        warnings: list[str] = []
        by_index = defaultdict(list)
        for block in (*blocks_of_log(holder, warnings), *blocks_of_channels(holder, warnings)):
            unit = "" if block.index_type == "date time" else block.curves[0].unit
            by_index[title(block.index_type, unit)].append(block)
        name = name_of(holder)
        for index, blocks in by_index.items():
            yield Table(f"{name} by {index}" if len(by_index) > 1 else name, rows_of_blocks(blocks),
                        LOG, warnings=warnings)
        if not by_index and any(holder.find(".//" + tag) is not None
                                for tag in ("logcurveinfo", "mnemonic")):
            yield Table(name, refusal(warnings[0] if warnings else f"the log {name} has its header "
                                      "but no data; export it with its data"), LOG)
