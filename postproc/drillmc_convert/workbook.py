"""The sheets of Excel workbooks, cell for cell. drillmc itself finds the table among the titles."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any, Optional

import openpyxl
import xlrd

from . import PARTS, SURVEY, Cell, Table

TITLES = {
    SURVEY: [r"md|m\.d|meas|dept", r"\binc|dev|drift|angle", r"\bh?az|dir|bearing"],
    PARTS: [r"\blen", r"\bo\.?d\b|outer|outside", r"\bi\.?d\b|inner|inside|bore"],
}


def kind_of(rows: list[list[Cell]]) -> Optional[str]:
    """What a row of titles with numbers under it shows the sheet to be."""
    for index, row in enumerate(rows[:100]):
        titles = [cell.lower().replace("_", " ") for cell in row if isinstance(cell, str)]
        for kind, patterns in TITLES.items():
            if (len(list(filter(None, titles))) >= len(patterns)
                    and all(any(re.search(p, title) for title in titles) for p in patterns)
                    and any(map(has_numbers, rows[index + 1:index + 10]))):
                return kind
    return None


def has_numbers(row: list[Cell]) -> bool:
    return sum(isinstance(cell, float) or cell[:1].isdigit() for cell in row) >= 3


def number_cell(value: float, number_format: str) -> Cell:
    return f"{100 * value:.15g}%" if number_format.endswith("%") else float(value)


def xlsx_cell(computed: Any, typed: Any) -> Cell:
    """A formula that was saved without its result stays a formula, which drillmc refuses."""
    value = computed.value
    if value is None:
        return str(typed) if typed is not None and computed.data_type != "str" else ""
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return number_cell(value, computed.number_format or "")
    return str(value)


def read_xlsx(content: bytes) -> Iterator[Table]:
    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and drawings
    results, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        for data_only in (True, False))
    for sheet, twin in zip(results.worksheets, formulas.worksheets):
        sheet.reset_dimensions()  # some programs record too small a sheet
        twin.reset_dimensions()
        rows = [list(map(xlsx_cell, row, typed)) for row, typed in zip(sheet.rows, twin.values)]
        yield Table(sheet.title, rows, kind_of(rows), sheet.sheet_state != "visible")


def xls_cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, style.format_str if style else "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def read_xls(content: bytes) -> Iterator[Table]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        rows = [[xls_cell(book, cell) for cell in row] for row in sheet.get_rows()]
        yield Table(sheet.name, rows, kind_of(rows), sheet.visibility != 0)
