"""drillmc-plot as a command: its folder, its formats, and what it says to bad input."""

import re
import shlex
import shutil
from xml.etree import ElementTree

import h5py
import pytest

from drillmc_plot import PlotError, cli, report
from drillmc_plot.folder import Folder
from drillmc_plot.results import Results


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def text_of(*paths):
    page = report.page([Results(path, index=i) for i, path in enumerate(paths)], []).decode()
    return re.sub("<[^>]*>", "", page)


def test_a_link_to_the_launcher_works_from_any_folder(results, plot, drillmc, tmp_path):
    (tmp_path / "link").symlink_to(drillmc.root / "postproc/drillmc-plot")
    (tmp_path / "numpy.py").write_text("raise SystemExit('the folder shadows a package')")
    shutil.copy(results("static"), tmp_path / "well.h5")
    done = plot("well.h5", "--format", "pdf", cwd=tmp_path, program=tmp_path / "link")
    assert (done.stdout, done.stderr) == ("report in well_report/report.html\n", "")
    assert (tmp_path / "well_report/static.pdf").read_bytes().startswith(b"%PDF")

    assert cli.main([str(tmp_path / "well.h5"), "--format", "svg"]) == 0
    assert ElementTree.parse(tmp_path / "well_report/static.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "well_report/static.pdf").exists()


@pytest.mark.parametrize("kind", ["survey", "budget", "row"])
def test_the_command_in_the_report_gives_the_same_results(results, drillmc, assert_same_bits, kind):
    shown = Results(results(kind))
    (drillmc.folder / "case.ini").write_text(shown.text("case"))
    drillmc(*shlex.split(report.rerun_command(shown, [shown]))[1:])
    assert_same_bits(drillmc.folder / "case.h5", results(kind))


def test_the_answer_says_how_the_study_went(results):
    with h5py.File(results("converge")) as file:
        failed, rop = file.attrs["failed"], 3600 * file["summary/rop/mean"][()]
        error = 3600 * file["summary/rop/half_width"][()]
        warning = file.attrs["warnings"][:30]
    text = text_of(results("converge"))
    assert f"{failed} of 32 realizations failed (impossible_draw: {failed})" in text
    assert warning and warning in text and "Complete" not in text
    shown = re.search(r"rate of penetration \(m/h\)([\d.]+) ± (0\.0*\d\d)", text)
    assert float(shown[1]) == pytest.approx(rop, abs=error / 10)
    assert float(shown[2]) == pytest.approx(error, rel=0.05)


@pytest.mark.parametrize("kinds, expected", [
    ("partial", "Partial. 8 of 16 realizations have not been run"),
    ("partial", "use formulation = objective"),
    ("single", "Complete. 1 of 1"),
    ("hopeless", "The nominal run failed (not_converged)"),
    ("hopeless", "2 of 2 realizations failed"),
    ("row", "No point of the window is admissible"),
    ("map", "The best pointweight on bit"),
    ("budget", "change with twice the modes"),
    ("sensitivity", "rate of penetration (m/h)bit."),
    ("partial single", "model.formulationpublishedobjective"),
])
def test_the_answer_of_each_kind_of_file(results, kinds, expected):
    text = text_of(*map(results, kinds.split()))
    assert expected in text and not re.search(r"\bnan\b", text)


def foreign(path):
    h5py.File(path, "w").close()


def edited(change):
    def apply(path):
        with h5py.File(path, "r+") as file:
            change(file)
    return apply


def unfinished(path):
    path.unlink()
    path.with_name("bad.h5.saved").mkdir()


def damaged_value(path):
    with h5py.File(path) as file:
        offset = file["static/w"].id.get_offset()
    data = bytearray(path.read_bytes())
    data[offset + 20] ^= 1
    path.write_bytes(data)


def damaged_text(sealed):
    """The first text gets a length far beyond its heap, on which HDF5 1.10 crashes."""
    def spoil(path):
        data = bytearray(path.read_bytes())
        data[data.index(b"GCOL") + 27] = 0x40
        path.write_bytes(data if sealed else data[:-1])
    return spoil


@pytest.mark.parametrize("spoil, expected", [
    (damaged_value, "damaged since it was written"),
    (damaged_text(sealed=True), "damaged since it was written"),
    (damaged_text(sealed=False), "damaged"),
    (lambda path: path.unlink(), "No such file"),
    (lambda path: path.write_bytes(b""), "not a results file"),
    (lambda path: path.write_text("[string]\n"), "not a results file"),
    (lambda path: path.write_bytes(path.read_bytes()[:5000]), "cut short"),
    (lambda path: path.write_bytes(path.read_bytes().replace(b"OHDR", b"oops")), "damaged"),
    (foreign, "not the results of drillmc"),
    (unfinished, "--resume"),
    (edited(lambda file: file.attrs.modify("format_version", 3)), "newer drillmc"),
    (edited(lambda file: file.pop("static")), "lacks /static"),
    (edited(lambda file: file.pop("static/w")), "static/w"),
    (edited(lambda file: (file.pop("static/w"), file.copy("modes/family", "static/w"))), "damaged"),
])
def test_a_bad_file_gets_one_line(results, tmp_path, capsys, spoil, expected):
    path = tmp_path / "bad.h5"
    shutil.copy(results("static"), path)
    spoil(path)
    assert cli.main([str(path)]) != 0
    out, err = capsys.readouterr()
    assert not out and err.count("\n") == 1 and "bad.h5" in err and expected in err
    assert not list(tmp_path.glob("*_report"))


@pytest.mark.parametrize("kind, words, expected", [
    ("static", "--animation", "needs two frames"),
    ("survey", "--paraview", "needs the string's shape"),
    ("solve", "--zoom 2 1", "rising"),
    ("solve", "--zoom 5 6", "after the motion ends"),
    ("solve", "--label a --label b", "one --label for each"),
    ("solve", "--units imperial", "'field'"),
])
def test_a_request_that_cannot_be_met_is_refused(results, tmp_path, capsys, kind, words, expected):
    assert cli.main([str(results(kind)), "-o", str(tmp_path / "out"), *words.split()]) == 2
    assert expected in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["case.ini", "report.html", "static.png"])
def test_a_file_of_the_user_is_never_replaced(results, tmp_path, capsys, name):
    (tmp_path / name).write_text("mine")
    assert cli.main([str(results("static")), "-o", str(tmp_path)]) == 2
    assert name in capsys.readouterr().err and contents(tmp_path) == {name: b"mine"}


def test_only_our_own_unchanged_files_are_replaced_or_removed(tmp_path):
    Folder(tmp_path, "first").write({"kept": b"1", "edited": b"1", "old/stale": b"1"})
    (tmp_path / "edited").write_bytes(b"mine")
    with pytest.raises(PlotError, match="edited was changed"):
        Folder(tmp_path, "first").write({"kept": b"2", "edited": b"2"})
    assert (tmp_path / "kept").read_bytes() == b"1"

    Folder(tmp_path, "second").write({"kept": b"3"})
    left = contents(tmp_path)
    del left[".drillmc-plot.json"]
    assert left == {"kept": b"3", "edited": b"mine"}
