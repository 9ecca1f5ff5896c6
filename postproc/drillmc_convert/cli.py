"""The command drillmc-convert."""

import argparse
import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn, Optional, TextIO

from . import LOG, PARTS, Cell, ConvertError, Table, listed
from .witsml import read_witsml
from .workbook import is_filled, lists_pipe, read_xls, read_xlsx

XML_START = re.compile(rb"[\xEF\xBB\xBF\xFE\xFF\0\s]*<")
SIGNED_NUMBER = re.compile(r"-+|[-+][\d.,]+([eE][-+]?\d+)? ?[A-Za-z°%\"']*([./][A-Za-z]+\d?)*")
NUMBERS = re.compile(r"(?:(?:-\d[\d.]*|\d[-+:.\dTZ]*)?,)*")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ConvertError(f"{message}; see drillmc-convert --help")


def parse(words: Optional[Sequence[str]]) -> argparse.Namespace:
    parser = Parser(prog="drillmc-convert", allow_abbrev=False,
                    description="Writes a survey, a list of parts, a rig's log or any other sheet "
                                "as the CSV file that drillmc reads.")
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="a workbook (.xlsx, .xls) or a WITSML file")
    add("-o", "--output", metavar="CSV", type=Path,
        help="the file to write; by default well.csv, beside well.xlsx")
    add("--sheet", metavar="NAME",
        help="the name or number of the sheet, trajectory, tubular or log, if there are several")
    add("--hidden", action="store_true", help="keep the hidden rows and columns of a sheet")
    add("--force", action="store_true", help="replace the CSV file if it exists")
    return parser.parse_args(words)


def read_tables(path: Path, keep_hidden: bool) -> list[Table]:
    """Those that are not empty. The content decides the format, as names often mislead."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ConvertError(f"cannot read {path}: {error.strerror}") from error
    if not content.strip():
        raise ConvertError(f"{path} is empty")
    read_sheets = {b"PK\x03\x04": read_xlsx, b"\xD0\xCF\x11\xE0": read_xls}.get(content[:4])
    if not read_sheets and not XML_START.match(content):
        raise ConvertError(f"{path} is no workbook and no WITSML; drillmc reads text files itself")
    try:
        found = ((sheet.table(keep_hidden) for sheet in read_sheets(content)
                  if any(map(is_filled, sheet.rows))) if read_sheets else read_witsml(content))
        tables = [table for table in found if table.rows]
    except Exception as error:  # each library has errors of its own for a damaged file
        raise ConvertError(f"{path} is damaged, locked, or not .xlsx, .xls or WITSML ({error}); "
                           "open it and save it as CSV") from error
    if not tables:
        raise ConvertError(f"{path} has no sheet with cells, and no WITSML trajectory, tubular or "
                           "log; open it and save it as CSV")
    return tables


def choose(tables: list[Table], wanted: Optional[str]) -> Table:
    if wanted is None:
        shown = [table for table in tables if not table.hidden]
        found = [table for table in shown if table.kind not in (None, LOG)] or shown
    else:
        found = ([table for table in tables if table.name.strip().lower() == wanted.strip().lower()]
                 or [table for number, table in enumerate(tables, 1) if str(number) == wanted])
    if len(found) == 1:
        return found[0]
    names = [table.name for table in tables]
    choices = [f"--sheet {shlex.quote(table.name) if names.count(table.name) == 1 else number}"
               + (f" (a {table.kind})" if table.kind else "")
               for number, table in enumerate(tables, 1)]
    problem = f"there is no sheet {wanted}; " if wanted is not None and not found else ""
    raise ConvertError(f"{problem}choose one of {', '.join(choices)}")


def csv_cell(cell: Cell) -> str:
    """One line, so that drillmc's line numbers are the sheet's. An apostrophe keeps a spreadsheet
    from running text as a formula."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = " ".join(cell.split())
    if re.match(r"[-+=@]", text) and not SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;|#]', text) else text


def csv_line(row: Sequence[Cell]) -> str:
    """The millions of numbers of a log need no closer look."""
    if float not in map(type, row):
        line = ",".join(map(str, row))
        if line.count(",") < len(row) and NUMBERS.fullmatch(line + ","):
            return line
    return ",".join(map(csv_cell, row))


def write_rows(table: Table, file: TextIO) -> None:
    """A sheet may reach far beyond its last cells."""
    empty = 0
    for line in map(csv_line, table.rows):
        if line.strip(","):
            file.write("\n" * empty + (line if table.kind == LOG else line.rstrip(",")) + "\n")
        empty = 0 if line.strip(",") else empty + 1


def write(table: Table, path: Path, force: bool) -> None:
    """A failure leaves no part of a table, and the former file whole."""
    replaces = force and path.is_file()
    target = path.resolve() if replaces else path
    draft = target.with_name(f"{target.name}.{os.getpid()}.tmp") if replaces else path
    try:
        file = draft.open("w" if force else "x", encoding="utf-8-sig", errors="replace")
    except FileExistsError as error:
        raise ConvertError(f"{path} exists; add --force to replace it, or -o for another "
                           "name") from error
    try:
        with file:
            write_rows(table, file)
        if replaces:
            shutil.copymode(target, draft)
            draft.replace(target)
    except BaseException:
        if draft.is_file():
            draft.unlink()
        raise


def run(options: argparse.Namespace) -> None:
    tables = read_tables(options.file, options.hidden)
    table = choose(tables, options.sheet)
    output = options.output or options.file.with_suffix(".csv")
    if output.exists() and output.samefile(options.file):
        raise ConvertError(f"{output} is the file to be converted; give another name with -o")
    write(table, output, options.force)
    for other in tables if table.kind == PARTS else ():
        if not other.kind and not other.hidden and lists_pipe(other):
            table.warnings.append(f"the sheet {other.name} gives an OD too; if it describes a part "
                                  f"of this string, add a row for it to {output}")
    for warning in table.warnings:
        complain(f"warning: {warning}")
    kind = f", a {table.kind}" if table.kind else ""
    print(printable(f"wrote {output} from {table.name}{kind}"))
    if table.unused:
        print(printable(f"not carried over: {listed(table.unused, 40)}"))


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def complain(message: str) -> None:
    print("drillmc-convert:", printable(message), file=sys.stderr)


def main(words: Optional[Sequence[str]] = None) -> int:
    """The exit status: 0 done, 2 bad usage or a bad file, 1 failed while writing."""
    try:
        run(parse(words))
    except ConvertError as error:
        complain(str(error))
        return 2
    except OSError as error:
        complain(f"cannot write {error.filename or 'the CSV file'}: {error.strerror}")
        return 1
    return 0
