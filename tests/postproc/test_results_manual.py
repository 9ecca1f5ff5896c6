"""postproc/README.md names every group and attribute that the commands write, and nothing that they
do not. Each dataset says itself what it is."""

import re
from contextlib import closing

from pathlib import Path

import h5py
import pytest

from drillmc_plot.results import Results


MANUAL = (Path(__file__).resolve().parents[2] / "postproc/README.md").read_text()
HDF5_OWN = {"CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST"}
OF_ANY_DATASET = {"units", "long_name", "shown_units", "shown_scale"}


def first_column(heading):
    """The names in backquotes in the first column of the tables so headed."""
    tables = re.findall(rf"^\| {heading} \|.*\n((?:\|.*\n)+)", MANUAL, re.MULTILINE)
    return [name for table in tables for row in table.splitlines()
            for name in re.findall("`([^`]+)`", row.split("|")[1])]


def pattern_of(path):
    pattern = path.replace("{", "(").replace("}", ")").replace(",", "|")
    pattern = pattern.replace("*", "[^@]+").replace("SCALAR", r"\w+")
    return re.compile(pattern.replace("KEY", r"\w+(\.\w+)+").replace("PASS", r"\w+")
                      .replace("FINDING", r"\w+").replace("QUANTITY", r"\w+"))


@pytest.fixture(scope="module")
def written(results):
    """Every dataset as /PATH, and every attribute as /PATH@NAME; and apart from them the axes."""
    found, axes = set(), set()

    def note(name, item):
        if isinstance(item, h5py.Dataset):
            is_axis = item.attrs.get("CLASS") == b"DIMENSION_SCALE"
            (axes if is_axis else found).add(f"/{name}")
        found.update(f"/{name}@{key}" for key in set(item.attrs) - HDF5_OWN - OF_ANY_DATASET)

    for kind in results.kinds:
        with h5py.File(results(kind)) as file:
            note("", file)
            file.visititems(note)
    return found, axes


def test_the_manual_and_the_files_agree(written):
    paths = first_column("path") + [f"/@{name}" for name in first_column("attribute")]
    found, axes = written
    matched = {path: set(filter(pattern_of(path).fullmatch, found | axes)) for path in paths}
    named = set().union(*matched.values())
    assert sorted((found | axes) - named) == []
    assert [path for path in paths if not matched[path]] == []


def test_the_list_has_each_dataset_with_its_unit_and_its_meaning(results, plot, datasets):
    for kind in results.kinds:
        with closing(Results(results(kind))) as file:
            rows = [line.split("\t") for line in file.contents()]
        assert {row[0][1:] for row in rows} == datasets(results(kind)).keys()
        assert [row for row in rows if not (row[2] and row[3])] == []
    listed = plot(results("single"), "--list").stdout
    assert "/samples/rop\tsample 1\tm s-1\trate of penetration" in listed


def test_every_status_is_in_the_manual(results):
    with h5py.File(results("single")) as file:
        flags = file["samples/status"].attrs
        for value, name in zip(flags["flag_values"], flags["flag_meanings"].split()):
            assert f"| {value} | `{name}` |" in MANUAL


def test_the_example_reads_a_file(results, capsys, datasets):
    example = re.search("```python\n(.*?)```", MANUAL, re.DOTALL)[1]
    exec(example.replace('"well.h5"', repr(str(results("single")))), {})
    rop, = datasets(results("single"))["samples/rop"]
    assert float(capsys.readouterr().out) == pytest.approx(3600 * rop)
