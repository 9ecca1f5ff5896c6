"""drillmc-convert, and drillmc on what it writes."""

import shlex
import subprocess
import sys

import openpyxl
import pytest
import xlwt

SURVEY = [["Well A"], [], ["Remark", "Measured\nDepth", "Inc", "Azi"], ["", "(ft)", "(°)", "(°)"],
          ["# 1", 0, 0, 0], ["=1+2", 1000, 2.5, 45], ["+N", 2000, 30, -10]]
STATIONS = [0, 0, 0, 304.8, 2.5, 45, 609.6, 30, -10]
PARTS = [["name", "length (m)", "OD (in)", "ID (in)"], ["pipe", 90, 5, 4], ["collar", 9, 6, 2]]
TRAJECTORY = """<trajectory><name>plan</name>
<trajectoryStation><md uom="m">200</md><incl uom="dega">4</incl><azi uom="rad">0</azi>
</trajectoryStation>
<trajectoryStation><md uom="m">150</md><incl uom="rad">1</incl><azi uom="rad">0</azi>
<statusTrajStation>rejected</statusTrajStation></trajectoryStation>
<trajectoryStation><md uom="m">100</md><incl uom="rad">0.01</incl><azi uom="rad">1</azi>
</trajectoryStation></trajectory>"""
TUBULAR = """<tubular><name>run 1</name>
<tubularComponent><typeTubularComp>drill collar</typeTubularComp><sequence>1</sequence>
<id uom="in">2</id><od uom="in">6</od><len uom="ft">30</len></tubularComponent>
<tubularComponent><typeTubularComp>drill pipe</typeTubularComp><sequence>2</sequence>
<id uom="in">4</id><od uom="in">5</od><len uom="m">90</len></tubularComponent></tubular>"""


def convert(drillmc, *words, status=0):
    line = [sys.executable, "-B", drillmc.root / "postproc/drillmc-convert", *words]
    done = subprocess.run(line, cwd=drillmc.folder, text=True, capture_output=True)
    assert done.returncode == status, done.stderr
    return done.stderr


def stations(drillmc, name):
    done = drillmc(name, program="tests/well/tool_survey")
    assert not done.stderr
    return [float(word) for word in done.stdout.split()]


def save_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def save_xls(path, **sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
    book.save(str(path))


def save_witsml(path, content):
    path.write_text(f'<?xml version="1.0"?><all xmlns="urn:witsml">{content}</all>')


@pytest.mark.parametrize("name, save", [("a.xlsx", save_xlsx), ("a.xls", save_xls)])
def test_the_survey_is_found_and_its_text_stays_text(drillmc, name, save):
    save(drillmc.folder / name, notes=[["MD, Inc and Azi follow"], [1, 2, 3]], survey=SURVEY)
    convert(drillmc, name)
    assert stations(drillmc, "a.csv") == pytest.approx(STATIONS)
    assert "\n'=1+2,1000,2.5,45\n'+N,2000,30,-10\n" in (drillmc.folder / "a.csv").read_text("utf-8")


def test_it_asks_which_sheet_and_replaces_nothing_unasked(drillmc):
    save_xlsx(drillmc.folder / "a.xlsx", **{"survey": SURVEY, "BHA 1": PARTS})
    assert ("--sheet survey (a survey), --sheet 'BHA 1' (a list of parts)"
            in convert(drillmc, "a.xlsx", status=2))
    convert(drillmc, "a.xlsx", "--sheet", "bha 1")
    assert "--force" in convert(drillmc, "a.xlsx", "--sheet", "survey", status=2)
    assert (drillmc.folder / "a.csv").read_text("utf-8-sig").endswith("\ncollar,9,6,2\n")
    convert(drillmc, "a.xlsx", "--sheet", "1", "--force")
    assert stations(drillmc, "a.csv") == pytest.approx(STATIONS)
    convert(drillmc, "a.xlsx", "--sheet", "1", "--force", "-o", "a.xlsx", status=2)


def test_witsml_is_put_in_order_with_its_units(drillmc):
    save_witsml(drillmc.folder / "a.xml", TRAJECTORY + TUBULAR)
    convert(drillmc, "a.xml", "--sheet", "plan")
    assert stations(drillmc, "a.csv") == pytest.approx([0, 0, 0, 100, 0.572958, 57.2958, 200, 4, 0])
    convert(drillmc, "a.xml", "--sheet", "run 1", "--force")
    assert (drillmc.folder / "a.csv").read_text("utf-8-sig") == (
        "name,length (m),OD (in),ID (in)\ndrill pipe,90,5,4\ndrill collar,30 ft,6,2\n")


@pytest.mark.parametrize("content, cause", [
    (b"PK\x03\x04 cut short", "damaged"), (b"\xD0\xCF\x11\xE0", "damaged"), (b"<a>", "damaged"),
    (b"<log></log>", "no WITSML trajectory"), (b"MD,Inc,Azi\n", "reads text files itself")])
def test_other_files_are_refused(drillmc, content, cause):
    (drillmc.folder / "a.xls").write_bytes(content)
    assert cause in convert(drillmc, "a.xls", status=2)
    assert not (drillmc.folder / "a.csv").exists()


@pytest.mark.parametrize("name", ["Jo's list.xlsx", "Jo's list.xml"])
def test_drillmc_names_a_command_that_works(drillmc, tiny_case, name):
    if name.endswith("xml"):
        save_witsml(drillmc.folder / name, TUBULAR)
    else:
        save_xlsx(drillmc.folder / name, parts=PARTS)
    for setting in f'random.bit.friction=csv "{name}"', f'string.tally="{name}"':
        refusal = drillmc("check", tiny_case, sets=[setting], status=2).stderr
        command = refusal[refusal.index("drillmc-convert"):].splitlines()[0]
        convert(drillmc, *shlex.split(command)[1:], "--force")
    drillmc("check", tiny_case, sets=['string.tally="Jo\'s list.csv"'])
