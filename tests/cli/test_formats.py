"""Tables as text, CSV and JSON."""

import csv
import io
import os
import re

import h5py
import pytest

LINES = ["check", "modes --up-to 30", "static", "solve", "run", "converge", "converge --model -n 4",
         "sensitivity -n 8", "map -n 2 --set map.points=2,2"]


@pytest.mark.parametrize("line", LINES)
def test_csv_holds_what_json_does(drillmc, report, tiny_case, line):
    command, *options = line.split()
    options += ["--set", "time.duration=0.02"] + ([] if command == "check" else ["--force"])
    tables = report(command, tiny_case, *options)["tables"]
    text = drillmc(command, tiny_case, *options, "--format", "csv").stdout
    assert len({len(row) for row in csv.reader(io.StringIO(text))}) == 1
    records = list(csv.DictReader(io.StringIO(text)))
    assert records and {record["table"] for record in records} <= tables.keys()
    tables.pop("cost", None)  # from a timed trial
    for name, table in tables.items():
        own = [record for record in records if record["table"] == name]
        assert len(own) == len(table["rows"])
        for record, row in zip(own, table["rows"]):
            for key, value in row.items():
                field = record[f"{key} [{table['units'][key]}]" if key in table["units"] else key]
                if isinstance(value, str):
                    assert field.removeprefix("'") == value
                else:
                    assert (float(field) if field else None) == value


def test_one_table_keeps_every_bit(drillmc, tiny_case):
    result = drillmc("modes", tiny_case, "--format", "csv", "--table", "modes")
    heading, *rows = csv.reader(io.StringIO(result.stdout))
    assert heading == ["mode", "family", "order", "frequency [Hz]"]
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        assert [float(row[3]) for row in rows] == list(file["modes/frequency"])


def test_unknown_table_keeps_the_results(drillmc, tiny_case):
    result = drillmc("modes", tiny_case, "--table", "familes", status=1)
    assert "did you mean families?" in result.stderr and result.stdout == ""
    assert h5py.is_hdf5(drillmc.folder / "tiny.h5")


def test_one_script_serves_a_finished_study_too(drillmc, tiny_case):
    words = ["run", tiny_case, "--resume", "--format", "csv", "--table", "summary"]
    table = drillmc(*words).stdout
    assert table.startswith("scalar,units,nominal,mean,")
    assert "already finished" in drillmc(*words).stderr
    assert drillmc(*words, "--partial").stdout == table


def test_text_has_no_negative_zero(drillmc, tiny_case):
    words = drillmc("sensitivity", tiny_case, "-n", 8, sets=["time.duration=0.02"]).stdout.split()
    zeros = [word for word in words if re.fullmatch(r"-?0\.0+", word)]
    assert zeros and not any(word.startswith("-") for word in zeros)


def test_csv_defuses_formulas(drillmc, tiny_case):
    sets = ["well.inclination=0", "drive.axial_force=-80 kN"]
    text = drillmc("check", tiny_case, "--format", "csv", "--table", "case", sets=sets).stdout
    assert dict(csv.reader(io.StringIO(text)))["drive.axial_force"] == "'-80 kN"


def test_json_survives_any_file_name(report, tiny_case):
    name = os.fsdecode(b'a"b\\c\n\xc3\xa9\xff\xed\xa0\x80.h5')
    assert report("modes", tiny_case, "-o", name)["results"] == 'a"b\\c\né' + 4 * "\ufffd" + ".h5"


def test_text_sends_no_commands_to_the_terminal(drillmc, tiny_case):
    assert "Results: ?[2J.h5" in drillmc("modes", tiny_case, "-o", "\033[2J.h5").stdout
