"""Tables that are written in many forms, by seeded chance and as rigs do, and are read back."""

import datetime
import random

import numpy as np
import pytest
from pytest import approx

FT, LBF, RPM, DEG = 0.3048, 4.4482216152605, np.pi / 30, np.pi / 180
LENGTH = {"m": 1, "M": 1, "meters": 1, "ft": FT, "feet": FT, "F": FT}
FORCE = {"kN": 1e3, "kkgf": 9806.65, "t": 9806.65, "KDN": 1e4, "kDaN": 1e4, "klbs": 1e3 * LBF,
         "KLB": 1e3 * LBF, "1000 lbf": 1e3 * LBF}
TORQUE = {"kN.m": 1e3, "KNM": 1e3, "N.m": 1, "ftlb": FT * LBF, "ft-lbf": FT * LBF,
          "kft_lb": 1e3 * FT * LBF, "KFLB": 1e3 * FT * LBF, "1000 ft.lbf": 1e3 * FT * LBF}
INCHES = {"in": 0.0254, "mm": 1e-3, "inch": 0.0254}
# For each column of a log: its size in SI, its titles, and its units.
LOG = {
    "rotation_speed": (12, "RPMA|SURF_RPM|Rotary RPM|Average Rotary Speed|Top Drive RPM",
                       {"rpm": RPM, "RPM": RPM, "c/s": 2 * np.pi, "rev/min": RPM}),
    "drive_torque": (2e4, "TORQA|TQA|TORQUE_AVG|Rotary Torque|Average Surface Torque", TORQUE),
    "hook_load": (1e6, "HKLA|HOOKLOAD_AVG|Hook Load|Average Hookload", FORCE),
    "weight_on_bit": (1e5, "WOBA|SWOB|Weight on Bit|Avg WOB", FORCE),
    "bit_depth": (3000, "BITDEP|DBTM|Bit Depth|Bit Depth (MD)|DEPTBITM", LENGTH),
    "hole_depth": (3100, "DMEA|Hole Depth|Hole depth (MD)", LENGTH),
    "block_position": (20, "BPOS|Block Height|Block Position|BLOCKCOMP", LENGTH),
    "rop": (0.01, "ROPA|ROP_AVG|Rate Of Penetration",
            {"m/h": 1 / 3600, "M/HR": 1 / 3600, "F/HR": FT / 3600, "ft_per_hr": FT / 3600}),
    "flow_rate": (0.04, "MFIA|Mud Flow In|Total Pump Output|FLOWIN",
                  {"L/min": 1 / 6e4, "gal_per_min": 6.30901964e-5, "galUS/min": 6.30901964e-5}),
    "mud_density": (1500, "MDIA|Mud Weight", {"lbm/galUS": 119.8264273, "sg": 1e3, "KGM3": 1}),
    "standpipe_pressure": (2e7, "SPPA|Standpipe Pressure|Average Standpipe Pressure",
                           {"kPa": 1e3, "psi": 6894.757293, "bar": 1e5, "MPa": 1e6})}
DECOYS = [("TORQUE_MIN", "kN.m"), ("Torque Max", "kN.m"), ("HKLX", "kN"), ("RPM set point", "rpm"),
          ("Bit Depth (TVD)", "m"), ("Flow Out", "%"), ("Mud Weight Out", "ppg"),
          ("WOB Limit", "kN"), ("Hookload (min)", "kN"), ("Gamma", "gAPI")]
CLOCKS = [
    {"DateTime": "%Y-%m-%dT%H:%M:%SZ"}, {"date": "%Y-%m-%d %H:%M:%S"}, {"Time": "%H:%M:%S"},
    {"TIME": "%Y-%m-%dT%H:%M:%S.000+02:00"}, {"Timestamp": "%d.%m.%Y %H:%M:%S"},
    {"Time": "%m/%d/%y %I:%M:%S %p"}, {"Time": "%H:%M:%S/%d-%b-%Y"}, {"Time": "%M:%S.0"},
    {"Time": "%Y%m%d%H%M%S"}, {"Time": "%a %b %d %H:%M:%S %Y"}, {"Time": "%d.%m.%Y %H.%M.%S"},
    {"YYYY/MM/DD": "%Y/%m/%d", "HH:MM:SS": "%H:%M:%S"}, {"DATE": "%y%m%d", "TIME": "%H%M%S"},
    {"Time": "%I:%M:%S %p", "Date": "%d-%b-%y"}, {"time": "%H%M%S"}, {"time": "%s000"},
    {"time": "%s"}, {"time": "days"}, {"time": "fraction"}]


@pytest.fixture
def read(drillmc):
    """For each text: its columns, with what was said under "warning" and "error"."""
    def run(kind, *texts):
        for i, text in enumerate(texts):
            (drillmc.folder / f"{i}.csv").write_bytes(text.encode())
        done = drillmc(kind, *(f"{i}.csv" for i in range(len(texts))),
                       program="tests/well/tool_table")
        found = []
        for block in done.stdout.split("\n\n")[:len(texts)]:
            found.append({"warning": "", "error": ""})
            for name, rest in (line.split(":", 1) for line in block.splitlines()):
                said = name in ("warning", "error")
                found[-1][name] = found[-1][name] + rest if said else np.array(rest.split(), float)
        return found
    return run


def write(chance, columns):
    """A table of (title, unit, cells) in some dialect. A cell of None is a gap."""
    mark = chance.choice(".,")
    separator = chance.choice(";\t" if mark == "," else ",;\t|")
    style = chance.choice(["{} ({})", "{} [{}]", "{} {}", "{}_{}", "row", "row in brackets"])
    gap, quote = chance.choice(["", "-999.25", "NaN", "-9999", "N/A"]), chance.choice(["", '"'])

    def show(cell):
        if isinstance(cell, str):
            return cell
        return (gap if cell is None else f"{cell:.10g}").replace(".", mark)

    rows = [[style.format(title, unit) if unit and "row" not in style else title
             for title, unit, _ in columns]]
    if "row" in style:
        rows.append([f"({unit})" if unit and style != "row" else unit for _, unit, _ in columns])
    rows += [map(show, row) for row in zip(*(cells for *_, cells in columns))]
    lines = [separator.join(quote + cell + quote for cell in row) for row in rows]
    head = chance.choice([[], ["Well A-7", "Exported by the rig", ""], ["# a remark"]])
    return chance.choice(["", "\ufeff"]) + chance.choice(["\n", "\r\n"]).join(head + lines) + "\n"


def column(chance, titles, units, values):
    unit = chance.choice(list(units))
    return chance.choice(titles.split("|")), unit, [
        None if np.isnan(value) else value / units[unit] for value in values]


def clock(chance, form, seconds):
    start = datetime.datetime(2024, chance.choice([2, 12]), 28, 23, 58) + datetime.timedelta(
        days=chance.randrange(4), seconds=chance.randrange(60))
    stamps = [start + datetime.timedelta(seconds=int(t)) for t in seconds]
    days = [(at - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1) for at in stamps]
    if form in ("days", "fraction"):
        return [f"{day % (1 if form == 'fraction' else 1e6):.9f}" for day in days]
    return [at.strftime(form) for at in stamps]


def test_a_log_reads_back_in_any_form(read):
    chance, texts, truths = random.Random(1), [], []
    for forms in CLOCKS * 12:
        truth = {"time": np.cumsum([0] + [chance.choice([5, 10]) for _ in range(29)])}
        seed = chance.random()
        columns = [(title, "", clock(random.Random(seed), form, truth["time"]))
                   for title, form in forms.items()]
        for name in chance.sample(list(LOG), chance.randint(2, len(LOG))):
            size, titles, units = LOG[name]
            truth[name] = np.array([size * chance.uniform(0.5, 1) if chance.random() < 0.9
                                    else np.nan for _ in truth["time"]])
            columns.append(column(chance, titles, units, truth[name]))
        columns += [(*decoy, [chance.uniform(1, 9) for _ in truth["time"]])
                    for decoy in chance.sample(DECOYS, chance.randrange(4))]
        chance.shuffle(columns)
        texts.append(write(chance, columns))
        truths.append(truth)
    for text, truth, found in zip(texts, truths, read("rig", *texts)):
        assert set(found) == {*truth, "warning", "error"}, text + found["error"]
        for name, values in truth.items():
            assert found[name] == approx(values, rel=1e-8, abs=1e-3 * (name == "time"),
                                         nan_ok=True), text


def test_a_survey_reads_back_in_any_form(read):
    chance, texts, truths = random.Random(2), [], []
    for _ in range(100):
        depth = np.cumsum([0] + [chance.uniform(20, 200) for _ in range(9)])
        inclination = np.cumsum([0] + [chance.uniform(0.01, 0.15) for _ in range(9)])
        azimuth = chance.uniform(0, 7) + np.cumsum([chance.uniform(-0.1, 0.1) for _ in depth])
        angle = chance.choice([{"deg": DEG}, {"°": DEG}, {"o": DEG}, {"dega": DEG}, {"rad": 1}])
        columns = [column(chance, "MD|Measured Depth|Depth|DEPT|Depth (MD)",
                          {**LENGTH, "m RKB": 1, "ftKB": FT}, depth),
                   column(chance, "Inc|Incl.|Inclination|DEVI|Drift", angle, inclination)
                   if chance.random() < 0.8 else
                   column(chance, "Dip", angle, inclination - np.pi / 2),
                   column(chance, "Azi|Azimuth|Azim.|HAZI|Azimuth (grid)", angle,
                          azimuth % (2 * np.pi))]
        if "rad" not in angle and chance.random() < 0.3:
            columns[2] = "Direction", "", [
                f"{'NS'[int(np.cos(a) < 0)]} {np.arctan(abs(np.tan(a))) / DEG:.7f} "
                f"{'EW'[int(np.sin(a) < 0)]}" for a in azimuth]
        columns += chance.sample([("Wellbore", "", ["A-1"] * 10), ("Status", "", ["Accepted"] * 10),
                                  ("Tool", "", ["MWD"] * 10), ("North", "m", depth / 3),
                                  ("Toolface", "deg", depth / 9)], chance.randrange(4))
        chance.shuffle(columns)
        texts.append(write(chance, columns))
        truths.append((depth, inclination, azimuth))
    for text, truth, found in zip(texts, truths, read("survey", *texts)):
        assert not found["error"] + found["warning"], text
        assert found["depth"] == approx(truth[0]), text
        assert found["inclination"] == approx(truth[1], abs=1e-8), text
        assert np.cos(found["azimuth"] - truth[2])[1:] == approx(1, abs=1e-12), text


def test_a_list_of_parts_reads_back_in_any_form(read):
    truth = {"length": [2500.5, 180.25, 55.5, 9.1], "outer_diameter": [0.127, 0.127, 0.17, 0.17],
             "inner_diameter": [0.1086, 0.0762, 0.071, 0.05], "weight": [32.6, 73.4, 150, 160],
             "eccentricity": [0, 0, 0.001, 0.002]}
    chance, texts = random.Random(3), []
    for _ in range(100):
        way = chance.choice([1, -1])
        columns = [column(chance, titles, units, truth[name][::way]) for name, titles, units in [
            ("length", "Length|LEN|Section length|Total Length", LENGTH),
            ("outer_diameter", "OD|O.D.|Outside Diameter|Body OD|outer_diameter", INCHES),
            ("inner_diameter", "ID|I.D.|Inside Dia|Bore|InnerDiameter", INCHES),
            ("weight", "Weight|Adj. weight|Wt",
             {"kg/m": 1, "lbm/ft": 1.4881639436, "ppf": 1.4881639436}),
            ("eccentricity", "Eccentricity", INCHES)]]
        names = chance.choice([["Drill pipe", "HWDP", "NMDC", "Motor"], ["A", "B", "C", "D"]])
        columns.append((chance.choice(["Name", "Description", "Component"]), "", names[::way]))
        chance.shuffle(columns)
        texts.append(write(chance, columns))
    for text, found in zip(texts, read("parts", *texts)):
        assert not found["error"], text
        for name, values in truth.items():
            assert found[name] == approx(values), text


@pytest.mark.parametrize("cells, seconds, said", [
    ("time|2024-03-05 10:00:00|2024-03-06 10:00:20", [0, 86420], ""),
    ("time|2024-10-27T02:59:59+02:00|2024-10-27T02:00:01+01:00", [0, 2], ""),
    ("time|03/04/2024 23:00|03/05/2024 01:00", [0, 7200], "month, day, year"),
    ("time|03/04/2024 23:00|04/04/2024 01:00", [0, 7200], "day, month, year"),
    ("time|5 Okt 2024 23:00|6 Okt 2024 01:00", [0, 7200], "dates are not understood"),
    ("time|00:00|00:10|01:10", [0, 600, 4200], "hours and minutes"),
    ("time (mm:ss)|00:00|00:10|01:10", [0, 10, 70], ""),
    ("time|100000|100010|100110", [0, 10, 70], "HHMMSS"),
    ("time (s)|100000|100010|100110", [0, 10, 110], "a clock's time"),
    ("time|0|30|100|130", [0, 30, 100, 130], ""),
    ("time|0|0.25|0.5", [0, 0.25, 0.5], ""),
    ("time|0.5|0.500115741", [0, 10], "fractions of a day"),
    ("time|1700000000000000000|1700000010000000000", [0, 10], "nanoseconds"),
    ("time (min)|0|1.5", [0, 90], ""),
    ("time|10:00:02|10:00:01|10:00:00", [0, 1, 2], ""),
    ("time" + "|3/5/2024 10:00" * 5 + "|3/5/2024 10:01" * 12 + "|3/5/2024 10:02" * 3,
     np.arange(20) * 5, "evenly within its minute")])
def test_a_doubtful_clock_says_how_it_was_read(read, cells, seconds, said):
    title, *rows = cells.split("|")
    [found] = read("rig", f"{title},rpm\n" + "".join(f"{row},60\n" for row in rows))
    assert found["time"] == approx(seconds)
    assert said in found["warning"] and bool(said) == bool(found["warning"])


@pytest.mark.parametrize("titles, cells, torque", [
    ("Torque Max (kN.m),Torque (kN.m)", "9,5", 5), ("Torque avg (kN.m),Torque (kN.m)", "9,5", 5),
    ("TORQUE_MIN_kNm,TORQUE_AVG_kNm", "9,5", 5), ("Torque,TQA (kN.m)", "9,5", 5),
    ("Rotary Torque (kN.m),Top Drive Torque (kN.m)", "0,5", 5),
    ("Torque (kN.m),Avg. torque (kN.m)", "-999.25,5", 5),
    ("Torque (kN.m),Torque (N.m)", "5,5000", 5),
    ("Torque (kN.m),Torque (kN.m)", "9,5", "Which is meant?"),
    ("Rotary Torque (kN.m),Top Drive Torque (kN.m)", "9,5", "calibrate.columns = drive_torque"),
    ("Torque (A),x", "9,5", 'unknown unit "A"')])
def test_the_best_title_wins_and_a_tie_is_a_question(read, titles, cells, torque):
    [found] = read("rig", f"time,{titles}\n0,{cells}\n1,{cells}\n")
    if isinstance(torque, str):
        assert torque in found["error"]
    else:
        assert found["drive_torque"] == approx(1e3 * torque)


def test_a_long_wide_log_keeps_its_columns_and_survives_a_bad_cell(read):
    rows = [f"{t},{'1234.56,' * 20}{t % 7 if t != 5000 else 'ERR'},\"a, b\",{t / 2}\n"
            for t in range(8000)]
    titles = "time," + "".join(f"c{i}," for i in range(20)) + "TQA (N.m),note,BITDEP (m)\n"
    [found] = read("rig", titles + "".join(rows))
    assert found["drive_torque"] == approx(np.where(np.arange(8000) == 5000, np.nan,
                                                    np.arange(8000) % 7), nan_ok=True)
    assert found["bit_depth"] == approx(np.arange(8000) / 2)
    assert "0.csv:5002: drive_torque = ERR" in found["warning"]


def test_titles_that_are_set_apart_by_blanks_keep_their_words(read):
    [found] = read("rig", "Date Time Torque (kN.m) Rotary Speed (rpm)\n2024-03-05 10:00:00 5 60\n"
                   "2024-03-06 10:00:00 6\n")
    assert (found["time"], found["drive_torque"]) == (approx([0, 86400]), approx([5e3, 6e3]))
    assert "0.csv:3: a cell is missing" in found["warning"]


def test_a_row_of_units_is_no_header(read):
    [found] = read("rig", "Time,WOB,RPMA,Bit RPM\ns,t,rpm,rpm\n0,5,60,60\n")
    assert found["weight_on_bit"] == approx(5 * 9806.65)
    [found] = read("survey", "MD;Inc;Direction\nm RKB;°;\n1000;2;N\n")
    assert found["depth"] == approx([0, 1000]) and not found["warning"]


def test_a_log_may_be_las(read):
    [found] = read("rig", "~V\nWRAP. YES :\n~W\nNULL. -1.5 :\n~C\nDATE. :\nTIME. :\nTQA .KN.M : x\n"
                   "HKLD.1000LBF :\n~A\n05-Mar-24\n23:59:59 14.5 2\n06-Mar-24\n00:00:01 -1.5 3\n")
    assert found["time"] == approx([0, 2])
    assert found["drive_torque"] == approx([14500, np.nan], nan_ok=True)
    assert found["hook_load"] == approx([2e3 * LBF, 3e3 * LBF])


@pytest.mark.parametrize("spacing, noise", [(0.3, 0.03), (1, 0.1), (3, 0.1), (0.3, 0), (30, 0.1)])
def test_scatter_is_taken_for_doglegs_only_between_far_stations(read, spacing, noise):
    """A build of 3 deg in 30 m to 60 deg, and a tangent."""
    depth = np.arange(0, 2400 + spacing / 2, spacing)
    exact = np.clip((depth - 600) / 10, 0, 60)
    scatter = np.random.default_rng(1).normal(0, noise, len(depth))
    [found] = read("survey", "MD (m),Inc,Azi\n" + "".join(
        f"{d:.2f},{abs(i):.4f},30\n" for d, i in zip(depth, exact + scatter)))
    averaged = noise > 0 and spacing < 5
    assert ("averaged" in found["warning"]) == averaged == (len(found["depth"]) < len(depth))
    assert np.abs(np.diff(found["inclination"])).sum() / DEG == approx(60, abs=7)
    assert found["tvd"][-1] == approx(600 + 1800 / np.pi * np.sin(60 * DEG) + 600, abs=1)
