"""drillmc-convert, and drillmc on what it writes."""

import csv
import datetime
import shlex
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
import xlwt
from pytest import approx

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
    return done.stdout + done.stderr


def text_in(drillmc, name="a.csv"):
    return (drillmc.folder / name).read_text("utf-8-sig")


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
    assert stations(drillmc, "a.csv") == approx(STATIONS)
    assert "\n'=1+2,1000,2.5,45\n'+N,2000,30,-10\n" in (drillmc.folder / "a.csv").read_text("utf-8")


def test_it_asks_which_sheet_and_replaces_nothing_unasked(drillmc):
    save_xlsx(drillmc.folder / "a.xlsx", **{"survey": SURVEY, "BHA 1": PARTS})
    assert ("--sheet survey (a survey), --sheet 'BHA 1' (a list of parts)"
            in convert(drillmc, "a.xlsx", status=2))
    convert(drillmc, "a.xlsx", "--sheet", "bha 1")
    assert "--force" in convert(drillmc, "a.xlsx", "--sheet", "survey", status=2)
    assert text_in(drillmc).endswith("\ncollar,9,6,2\n")
    convert(drillmc, "a.xlsx", "--sheet", "1", "--force")
    assert stations(drillmc, "a.csv") == approx(STATIONS)
    convert(drillmc, "a.xlsx", "--sheet", "1", "--force", "-o", "a.xlsx", status=2)


def test_witsml_is_put_in_order_with_its_units(drillmc):
    save_witsml(drillmc.folder / "a.xml", TRAJECTORY + TUBULAR)
    convert(drillmc, "a.xml", "--sheet", "plan")
    assert stations(drillmc, "a.csv") == approx([0, 0, 0, 100, 0.572958, 57.2958, 200, 4, 0])
    convert(drillmc, "a.xml", "--sheet", "run 1", "--force")
    assert text_in(drillmc) == (
        "name,kind,length (m),OD (in),ID (in)\ndrill pipe,pipe,90,5,4\n"
        "drill collar,collar,30 ft,6,2\n")


@pytest.mark.parametrize("content, cause", [
    (b"PK\x03\x04 cut short", "damaged"), (b"\xD0\xCF\x11\xE0", "damaged"), (b"<a>", "damaged"),
    (b"", "is empty"), (b"<log></log>", "no WITSML trajectory"),
    (b"MD,Inc,Azi\n", "reads text files itself")])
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


# Workbooks


def save_styled(path, rows, formats, hidden_rows=(), hidden_columns=()):
    """One sheet, with a number format for each column. Rows and columns count from 0."""
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("a")
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell, xlwt.easyxf(num_format_str=formats[j]))
        for line in [*map(sheet.row, hidden_rows), *map(sheet.col, hidden_columns)]:
            line.hidden = True
    else:
        book = openpyxl.Workbook()
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                book.active.cell(i + 1, j + 1, cell).number_format = formats[j]
        for i in hidden_rows:
            book.active.row_dimensions[i + 1].hidden = True
        for j in hidden_columns:
            book.active.column_dimensions["ABCDEF"[j]].hidden = True
    book.save(str(path))


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls"])
def test_a_sheet_is_read_as_it_is_shown(drillmc, name):
    rows = [["MD", "MD", "Inc", "Azi"], [0, 0, 0, 0], [5, 500, 40, 0], [6, 600, 40, 0],
            [7, 1000, 2.5, 45], [8, 1500, -999.25, 45], [9, 2000, 30, -10]]
    formats = ["0", '#,##0.0" ft"', "0.0°", r"0.00\ \d\e\g"]
    save_styled(drillmc.folder / name, rows, formats, hidden_rows=[2, 3], hidden_columns=[0])
    said = convert(drillmc, name)
    assert "hidden rows 3 to 4 are left out" in said and "hidden columns A are left out" in said
    done = drillmc("a.csv", program="tests/well/tool_survey")
    assert [float(word) for word in done.stdout.split()] == approx(STATIONS)
    assert "a.csv:6:" in done.stderr  # the gap, on the sheet's own line
    convert(drillmc, name, "--hidden", "--force")
    assert "\n5,500 ft,40°,0 deg\n" in text_in(drillmc)

    save_styled(drillmc.folder / name, [row[1:] for row in rows], formats[1:], hidden_columns=[2])
    assert "columns C are kept" in convert(drillmc, name, "--force")


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls"])
def test_number_formats(drillmc, name):
    shown = {r"0.0\ \m": "2500 m", r'# ?/?\"': '2500"', '0.0,"klbf"': "2.5 klbf", "0%": "250000%",
             r"0\%": "2500%", '0 "lb/ft";[Red]-0 "lb/ft"': "2500 lb/ft", "0.00E+00": "2500",
             'General" kN.m"': "2500 kN.m", '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_)': "2500",
             "#,##0,": "2500", '0" jts"': "2500", '0"\'"00\\"': "2500"}
    save_styled(drillmc.folder / name, [[2500] * len(shown)], list(shown))
    assert "shown with jts, ' \", which is not taken as a unit" in convert(drillmc, name)
    assert next(csv.reader([text_in(drillmc)])) == list(shown.values())


def test_an_elapsed_time_of_over_a_day_stays_a_clock_time(drillmc):
    save_styled(drillmc.folder / "a.xlsx", [[datetime.timedelta(hours=25, seconds=1.5)]],
                ["[h]:mm:ss.0"])
    convert(drillmc, "a.xlsx")
    assert text_in(drillmc) == "25:00:01.500\n"


# Trajectories and tubulars


def element(tag, *children, **measures):
    """`len="9 m"` is <len uom="m">9</len>."""
    for name, value in measures.items():
        number, _, unit = str(value).partition(" ")
        children += (f'<{name} uom="{unit}">{number}</{name}>' if unit and number[-1].isdigit()
                     else f"<{name}>{value}</{name}>",)
    return f"<{tag}>{''.join(children)}</{tag}>"


def test_version_2_1_has_its_depths_beside_their_datums(drillmc):
    def station(depth, inclination, status="open"):
        datum = element("Datum", Title="KB")
        return element("TrajectoryStation", element("Md", datum, MeasuredDepth=depth),
                       element("Tvd", element("Datum", Title="MSL"), VerticalDepth="1 m"),
                       Incl=inclination, Azi="45 dega", StatusTrajStation=status, Dls="1 dega/m")

    save_witsml(drillmc.folder / "a.xml", element(
        "Trajectory", station("-999.25 ft", "3 dega"), station("1000 ft", "2.5 dega"),
        station("400 m", "-999.25 rad"), station("350 m", "9 dega", "Rejected"),
        station("500 m", "4 dega")))
    said = convert(drillmc, "a.xml")
    assert "left out, at 350 m" in said and "not carried over: Tvd, Dls" in said
    assert text_in(drillmc) == ("MD (ft),Inc (dega),Azi (dega)\n1000,2.5,45\n400 m,,45\n"
                                "500 m,4,45\n,3,45\n")


def save_tubular(path, *components):
    """From the top down, each as (type, children, measures)."""
    save_witsml(path, element("tubular", *(
        element("tubularComponent", *children, typeTubularComp=kind,
                sequence=len(components) - i, **measures)
        for i, (kind, children, measures) in enumerate(components))))


def drag_of(drillmc, inclination, *component):
    """What `drag` prints for one component in a straight hole, with mud of 1200 kg/m3."""
    save_tubular(drillmc.folder / "a.xml", component)
    convert(drillmc, "a.xml")
    (drillmc.folder / "a.ini").write_text(
        f"[string]\ntally = a.csv\ndensity = 7850\n[well]\ninclination = {inclination} deg\n"
        "diameter = 216 mm\n[mud]\ndensity = 1200\n[wall]\nfriction = 0.25\n[bit]\nlaw = none\n"
        "[drive]\naxial_speed = 0\n[model]\nbeam_length = none\n")
    return drillmc("drag", "a.ini").stdout


def test_aluminium_pipe_weighs_as_aluminium(drillmc, datasets):
    drag_of(drillmc, 0, "drill pipe", [],
            dict(id="121 mm", od="147 mm", len="3000 m", typeMaterial="aluminum"))
    assert datasets(drillmc.folder / "a.h5")["drag/pull/hook_load"][-1] == approx(
        np.pi / 4 * (0.147**2 - 0.121**2) * 3000 * (2780 - 1200) * 9.81, rel=1e-3)


def test_tubing_hangs_beyond_its_own_yield(drillmc, datasets):
    said = drag_of(drillmc, 0, "tubing", [],
                   dict(id="62 mm", od="73 mm", len="4500 m", grade="H-40", tensYield="276 MPa"))
    assert datasets(drillmc.folder / "a.h5")["nominal/drag_stress_ratio"] == approx(
        (7850 - 1200) * 9.81 * 4500 / 276e6, rel=0.01)
    assert "Passing the stress limit is expected" in said


def test_pipe_turns_on_its_connections(drillmc, datasets):
    drag_of(drillmc, 90, "drill pipe", [element("connection", id="82.6 mm", od="168 mm")],
            dict(id="108.6 mm", od="127 mm", len="3000 m", wtPerLen="32.6 kg/m"))
    assert datasets(drillmc.folder / "a.h5")["drag/rotate/torque"][-1] == approx(
        0.25 * 32.6 * (1 - 1200 / 7850) * 9.81 * 3000 * 0.168 / 2, rel=2e-3)


def test_a_tubular_keeps_its_ratings_and_its_blades(drillmc):
    tube = dict(od="6.5 in", id="3 in", len="30 ft")
    blades = dict(odBladeMx="8.25 in", odBladeMn="8 in")
    save_tubular(
        drillmc.folder / "a.xml",
        ("drill pipe", [element("connection", od="7 in", tqMakeup="30 1000 lbf.ft"),
                        element("connection", od="180 mm", tqMakeup="28 1000 lbf.ft")],
         dict(tube, grade="S135", tensYield="0 Pa", classService="Premium", tqYield="70 kN.m")),
        ("heavy weight drill pipe", [], dict(tube, tensYield="55000 psi", wearWall="0.175 in")),
        ("non-magnetic collar", [], dict(tube, wtPerLen="-999.25 lbm/ft", typeMaterial="composite",
                                         grade="unknown")),
        ("stabilizer string", [element("stabilizer", **blades)], tube),
        ("jar", [element("stabilizer", **blades)], tube),
        ("motor steerable", [element("stabilizer", **blades, lenBlade="12 in",
                                     distBladeBot="2 ft")], tube),
        ("bit PDC fixed cutter", [], dict(od="8.5 in", len="1 ft")))
    said = convert(drillmc, "a.xml")
    for text in ("collar on line 4: the material composite",
                 "jar on line 6: the blades are taken to run along", "not carried over: tqYield"):
        assert text in said
    assert text_in(drillmc) == """\
name,kind,length (ft),OD (in),ID (in),tool joint OD (mm),blade OD (in),grade,yield_strength (psi),\
class,wall_left (%),makeup_torque (klbf.ft)
drill pipe,pipe,30,6.5,3,180,,S135,,Premium,,28
heavy weight drill pipe,heavy_weight,30,6.5,3,,,,55000,,90
non-magnetic collar,collar,30,6.5,3
stabilizer string,stabilizer,30,6.5,3,,8.25
jar,tool,30,6.5,3,,8.25
motor steerable,motor,27,6.5,3
motor steerable blades,stabilizer,1,6.5,3,,8.25
motor steerable,motor,2,6.5,3
bit PDC fixed cutter,bit,1,8.5
"""


# Logs

TIMES = [f"2025-03-09T23:59:5{second}Z" for second in range(3)]
RECORD = (f"time,SRPM (rpm),TQA (klbf.ft)\n{TIMES[0]},60,\n{TIMES[1]},,14.5\n"
          f"{TIMES[2]},61,-1.50\n")


def log_data(names, units, *rows):
    return element("logData", f"<mnemonicList>{names}</mnemonicList><unitList>{units}</unitList>",
                   *(f"<data>{row}</data>" for row in rows))


def index_2(direction="increasing"):
    return element("Index", IndexKind="date time", Uom="us", Mnemonic="T", Direction=direction)


def channel(name, *children):
    unit = {"SRPM": "rpm", "TQA": "1000 lbf.ft"}[name]
    return element("Channel", f"<Uom>{unit}</Uom>", *children, Mnemonic=name)


def data_2(*rows):
    return f"<Data><Data><![CDATA[[{','.join(rows)}]]]></Data></Data>"


LOGS = {
    "1.3": element("log", *(
        element("logCurveInfo", mnemonic=name, columnIndex=column, unit=unit, nullValue=null)
        for name, column, unit, null in [("TQA", 3, "klbf.ft", -9999), ("T", 1, "s", ""),
                                         ("SRPM", 2, "rpm", "")]),
        element("logData", f"<data>{TIMES[0]},60,-9999.0</data><data>{TIMES[1]},-999.2500,14.5"
                f"</data><data>{TIMES[2]}, 61, -1.50</data>"), indexType="date time"),
    "1.4": element("log", log_data(
        "SRPM,T,TQA", "rpm,unitless,klbf.ft", f"61|{TIMES[2]}|-1.50", f"NaN|{TIMES[1]}|14.5",
        f"60|{TIMES[0]}|?"), indexType="date time", indexCurve="T", dataDelimiter="|",
        nullValue="?", direction="decreasing"),
    "1.4 in blocks": element(
        "log", log_data("T,SRPM", "s,rpm", f"{TIMES[0]},60", f"{TIMES[2]},61"),
        log_data("T,TQA", "s,klbf.ft", f"{TIMES[1]},14.5", "2025-03-10T00:59:52.000+01:00,-1.50"),
        indexType="date time"),
    "2.0": element("Log", element(
        "ChannelSet", index_2(), channel("SRPM"), channel("TQA"), data_2(
            f'[["{TIMES[0]}"],[[60,true]]]', f'[["{TIMES[1]}"],[null,14.5]]',
            f'[["{TIMES[2]}"],[61,-1.50]]'))),
    "2.1 by channel": element(
        "ChannelSet", index_2(),
        channel("SRPM", index_2("decreasing"),
                data_2("[[1741564792000000],[61]]", "[[1741564790000000],[60]]")),
        channel("TQA", index_2(), data_2(f'[["{TIMES[1]}"],[14.5]]', f'[["{TIMES[2]}"],[-1.50]]')))}


@pytest.mark.parametrize("version", LOGS)
def test_every_version_of_a_log_gives_the_same_record(drillmc, version):
    save_witsml(drillmc.folder / "a.xml", LOGS[version])
    assert "warning" not in convert(drillmc, "a.xml")
    assert text_in(drillmc) == RECORD


def test_a_log_gives_its_friction(drillmc, datasets):
    torque = 0.3 * 7900 * np.pi * (0.08**2 - 0.05**2) * 9.81 * 1000 * 0.08
    save_witsml(drillmc.folder / "a.xml", element("log", log_data(
        "TIME,SRPM,TQA", "s,rpm,kN.m", "0,60", *(f"{t},60,{torque / 1e3}" for t in range(1, 41))),
        indexType="elapsed time"))
    assert "rows are left out that do not have 3 values" in convert(drillmc, "a.xml")
    (drillmc.folder / "a.ini").write_text(
        "[string]\nlength = 1000 m\n[model]\nbeam_length = none\ncell = 200 m\n[bit]\nlaw = none\n"
        "[drive]\naxial_speed = 0\n[time]\ndisturbance = 0\n[calibrate]\nrecord = a.csv\n"
        "particles = 32\nmodel_error = 1%\n[random]\nwall.friction = uniform 0.05 .. 0.6\n")
    drillmc("calibrate", "a.ini", "-n", 32)
    assert np.median(datasets(drillmc.folder / "a.h5")["posterior/wall.friction"]) == approx(
        0.3, abs=0.005)


@pytest.mark.parametrize("log, cause", [
    (element("log", element("logCurveInfo", mnemonic="T")), "its header but no data"),
    (element("log", log_data("T,A", "s,m", "1,2,5")), "do not have 2 values"),
    (element("log", log_data("T,A", "s,m", "1,2"), log_data("T,A", "s,m", "1,3")),
     "two values of A (m) at 1"),
    (element("ChannelSet", index_2(), channel("TQA"), data_2("[[1],[2]]", "[[2],[3,4]]")),
     "the row at 2 does not fit"),
    (element("ChannelSet", index_2(), channel("TQA"), element("Data", FileUri="a.avro")),
     "in the file a.avro")])
def test_a_log_that_cannot_be_read_leaves_the_former_file(drillmc, log, cause):
    save_witsml(drillmc.folder / "a.xml", log)
    (drillmc.folder / "a.csv").write_text("former")
    assert cause in convert(drillmc, "a.xml", "--force", status=2)
    assert text_in(drillmc) == "former" and len(list(drillmc.folder.iterdir())) == 2
