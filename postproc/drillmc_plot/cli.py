"""The command drillmc-plot."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import NoReturn, Optional

from . import PlotError, animation, paraview, report, rig_page, seal
from .drawing import Sources, draw_all
from .figures import broomstick, style
from .folder import Folder
from .results import Results, View, holding, printable

REPORT = "report.html"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlotError(f"{message}; see drillmc-plot --help")


def parse(words: Optional[Sequence[str]]) -> argparse.Namespace:
    parser = Parser(prog="drillmc-plot", allow_abbrev=False,
                    description="Draws what drillmc's results files hold, and writes report.html.")
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path,
        help="a results file; several are compared on the same axes")
    add("-o", "--output", metavar="DIR", type=Path,
        help="the folder to write; by default well_report, beside well.h5")
    add("--units", choices=("metric", "field"),
        help="m/h, mm, kN and MPa, or ft/h, in, klbf and ksi; by default the first case's own")
    add("--format", choices=("png", "pdf", "svg"), default="png", help="of the figures (png)")
    add("--zoom", metavar=("FROM", "TO"), nargs=2, type=float,
        help="the span in seconds of the zoomed panels, the snapshots and the animation")
    add("--label", action="append", metavar="TEXT", default=[],
        help="a file's name in legends; give one for each file, in their order")
    add("--page", action="store_true",
        help="write only rig.html, one page to print, from the files of one well")
    add("--list", action="store_true",
        help="draw nothing, and list each dataset with its axes, SI unit and meaning")
    add("--animation", action="store_true", help="also animate the string in the hole")
    add("--paraview", action="store_true", help="also export the string for ParaView")
    options = parser.parse_intermixed_args(words)
    if len(options.files) > len(style.COLOURS):
        parser.error(f"at most {len(style.COLOURS)} files can be told apart on the same axes")
    if options.label and len(options.label) != len(options.files):
        parser.error("give one --label for each file")
    if options.zoom and not 0 <= options.zoom[0] < options.zoom[1] < float("inf"):
        parser.error("--zoom takes two rising times in seconds, such as --zoom 4 4.5")
    if options.page and (options.animation or options.paraview or options.zoom):
        parser.error("--page has no use for --animation, --paraview and --zoom")
    others = ("output", "units", "zoom", "label", "page", "animation", "paraview")
    if options.list and (options.files[1:] or any(getattr(options, name) for name in others)):
        parser.error("--list takes one file, and no other option")
    return options


def names_of(paths: list[Path]) -> list[str]:
    """The shortest kind of name that tells the files apart."""
    for names in ([path.stem for path in paths],
                  [f"{path.absolute().parent.name}/{path.stem}" for path in paths]):
        if len(set(names)) == len(paths):
            return names
    return [f"{path.stem} ({number})" for number, path in enumerate(paths, 1)]


def default_folder(paths: list[Path], for_page: bool) -> Path:
    if for_page:
        return paths[0].parent / f"{paths[0].stem}_page"

    return paths[0].parent / ("_vs_".join(path.stem for path in paths) + "_report")


def check_request(options: argparse.Namespace, files: list[Results]) -> None:
    ends = [results["time"][-1] for results in holding(files, "time")]
    if options.zoom and ends and options.zoom[0] >= max(ends):
        raise PlotError(f"--zoom starts after the motion ends, at {max(ends):g} s")
    if options.animation and not any(map(can_animate, files)):
        raise PlotError("--animation needs two frames of a motion, which solve and run record "
                        "every output.shape_step")
    if options.paraview and not any(map(paraview.can_export, files)):
        raise PlotError("--paraview needs the string's shape, which static, solve and run record")


def can_animate(results: Results) -> bool:
    return len(animation.frames_of(results)) > 1


def produce(options: argparse.Namespace, files: list[Results],
            figures: list[tuple[report.Picture, bytes]]) -> dict[str, bytes]:
    """Every file to be written, by its name in the folder."""
    made = {report.case_name(results, files): results.text("case").encode() for results in files}
    made.update({picture.file: content for picture, content in figures})
    for results in holding(files, "drag"):
        stem, _ = style.of_file(results, files, "broomstick", "")
        made[f"{stem}.csv"] = broomstick.spreadsheet(results)
    pictures = [picture for picture, _ in figures]
    for results in filter(can_animate, files) if options.animation else ():
        for part in dict.fromkeys([results, results.beam]):
            stem, title = style.of_file(results, files, "animation" + "_beam" * (part != results),
                                        "The string in the hole" if part.is_beam
                                        else "The string from the top drive down")
            made[f"{stem}.gif"] = animation.animate(part)
            pictures.append(report.Picture("Nominal motion", f"{stem}.gif", title,
                                           "The nominal motion.", made[f"{stem}.gif"]))
    for results in filter(paraview.can_export, files) if options.paraview else ():
        folder, _ = style.of_file(results, files, "paraview", "")
        made.update({f"{folder}/{name}": data for name, data in paraview.export(results).items()})
    return {**made, REPORT: report.page(files, pictures)}


def own_units(path: Path) -> str:
    with closing(Results(path)) as results:
        return results.text("system", "answer") if "answer" in results else "metric"


def run(options: argparse.Namespace) -> Path:
    zoom = (options.zoom[0], options.zoom[1]) if options.zoom else None
    names = options.label or names_of(options.files)
    for path in options.files:
        seal.check(path)
    sources = Sources(options.files, names,
                      View((options.units or own_units(options.files[0])) == "field", zoom))
    with sources.opened() as files:
        for results in files:
            results.check()
        check_request(options, files)
        stamps = [(path.stat().st_size, path.stat().st_mtime_ns) for path in options.files]
        folder = Folder(options.output or default_folder(options.files, options.page),
                        repr((names, stamps)))
        if options.page:
            rig_page.check(files)
            folder.write({rig_page.NAME: rig_page.page(files)})
            return folder.path / rig_page.NAME
        folder.check([REPORT, *(report.case_name(results, files) for results in files)])
    figures = draw_all(sources, options.format)
    with sources.opened() as files:
        folder.write(produce(options, files, figures))
    return folder.path / REPORT


def listing(path: Path) -> bytes:
    seal.check(path)
    with closing(Results(path)) as results:
        results.check()
        return "".join(f"{line}\n" for line in results.contents()).encode()


def main(words: Optional[Sequence[str]] = None) -> int:
    """The exit status: 0 done, 2 bad usage or a bad file, 1 failed while drawing or writing."""
    try:
        options = parse(words)
        said = (listing(options.files[0]) if options.list
                else b"report in " + os.fsencode(run(options)) + b"\n")
    except PlotError as error:
        return complain(str(error), 2)
    except OSError as error:
        return complain(f"cannot write {error.filename or 'the report'}: {error.strerror}", 1)
    except Exception as error:  # data has no checksums, so damage can surface anywhere
        if os.environ.get("DRILLMC_PLOT_DEBUG"):
            raise
        return complain(f"cannot draw {', '.join(map(str, options.files))}, which may be damaged "
                        f"({error}); DRILLMC_PLOT_DEBUG=1 shows where", 1)
    sys.stdout.buffer.write(said)
    return 0


def complain(message: str, status: int) -> int:
    print("drillmc-plot:", " ".join(printable(message).splitlines()), file=sys.stderr)
    return status
