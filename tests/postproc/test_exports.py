"""The report in a browser, the animation in Pillow, and the ParaView export in VTK."""

import base64
import io

import json
import os
import re

import select
import shutil
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from PIL import Image, ImageSequence

from drillmc_plot import paraview, report
from drillmc_plot.animation import animate
from drillmc_plot.answer import numbers
from drillmc_plot.results import Results, View

NAME = """<img src=x id="injected"> & $\\it's$"""
REMARK = "</pre><script id='injected'></script>"


@pytest.fixture(scope="module")
def folder(results, plot, tmp_path_factory):
    """All that the command can write, from a file whose name and text look like markup."""
    path = tmp_path_factory.mktemp("exports") / f"{NAME}.h5"
    shutil.copy(results("solve"), path)
    with h5py.File(path, "r+") as file:
        file["answer"].attrs["warnings_field"] += f"# {REMARK}\n"
        for name in ("case", "warnings", "command_line"):
            file.attrs[name] += f"# {REMARK}\n"
    assert not plot(path, "--animation", "--paraview", "--units", "field").stderr
    return path.with_name(f"{NAME}_report")


class Browser:
    """Headless Chromium, driven by its DevTools protocol over a pair of pipes."""

    def __init__(self, program, profile):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--remote-debugging-pipe", f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread, self.session = b"", {}

    def wait_for(self, wanted):
        while True:
            while b"\0" not in self.unread:
                assert select.select([self.process.stdout], [], [], 120)[0], "Chromium hangs"
                more = self.process.stdout.read(1 << 20)
                assert more, "Chromium has ended"
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            if wanted(message := json.loads(text)):
                return message

    def send(self, method, **params):
        request = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")

    def call(self, method, **params):
        self.send(method, **params)
        return self.wait_for(lambda message: "id" in message)["result"]

    def open(self, path):
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")
        self.call("Page.navigate", url=path.as_uri())
        while not self.evaluate("document.title != '' && document.readyState == 'complete'"):
            self.wait_for(lambda message: message.get("method") == "Page.loadEventFired")

    def evaluate(self, expression):
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return reply["result"].get("value")

    def close(self):
        self.process.terminate()
        self.process.communicate(timeout=60)


@pytest.fixture
def browser(missing, tmp_path):
    program = shutil.which("chromium") or shutil.which("chromium-browser") or missing("chromium")
    running = Browser(program, tmp_path / "profile")
    yield running
    running.close()


def test_the_page_stands_alone_and_fits_a_desktop_and_a_phone(browser, folder, tmp_path):
    shutil.copy(folder / "report.html", tmp_path)
    browser.open(tmp_path / "report.html")
    loaded = browser.evaluate("[...document.images].filter(image => image.naturalWidth > 500)"
                              ".map(image => image.closest('figure').id)")
    pictures = [path.stem for path in folder.iterdir() if path.suffix in (".png", ".gif")]
    assert len(loaded) > 10 and sorted(loaded) == sorted(pictures)

    headings = browser.evaluate("[...document.querySelectorAll('h2')].map(h => h.textContent)")
    assert (headings[0], headings[-1]) == ("Answer", "Case")
    assert browser.evaluate("document.querySelector('h1').textContent") == NAME
    assert browser.evaluate("document.body.textContent").count(REMARK) == 3
    assert browser.evaluate("document.querySelectorAll('#injected, script').length") == 0

    browser.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    for width in (1280, 360):
        browser.call("Emulation.setDeviceMetricsOverride", width=width, height=800,
                     deviceScaleFactor=1, mobile=width < 500)
        assert browser.evaluate("document.documentElement.scrollWidth") <= width


# The headings of which some word lies on two lines.
BROKEN = """[...document.querySelectorAll('th')].filter(({firstChild: text}) => text &&
    [...text.data.matchAll(/\\w+/g)].some(word => {
        const range = new Range();
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        return range.getClientRects().length > 1;
    })).map(heading => heading.textContent)"""
RED, GREEN = "rgb(194, 59, 0)", "rgb(0, 158, 115)"


def test_the_first_screen_tells_a_sticking_well_from_a_smooth_one(browser, drillmc, results):
    def style(selector, name):
        return browser.evaluate(f"getComputedStyle(document.querySelector('{selector}')).{name}")

    def show(path):
        page = drillmc.folder / f"{path.stem}.html"
        page.write_bytes(report.page([Results(path, View(field=True))], []))
        browser.session = {}
        browser.open(page)
        browser.call("Emulation.setDeviceMetricsOverride", width=1366, height=768,
                     deviceScaleFactor=1, mobile=False)
        assert browser.evaluate(BROKEN) == []
        return browser.evaluate("document.querySelector('#section-answer').innerText")

    for weight, speed, headline, colour in ((25, 120, "Stick-slip is almost certain.", RED),
                                            (15, 210, "No trouble was found.", GREEN)):
        path = drillmc.folder / f"at{speed}.h5"
        printed = drillmc("run", drillmc.root / "input/horizontal.ini", "-n", 40, "-o", path, sets=[
            f"drive.weight_on_bit={weight} klbf", f"drive.rotation_speed={speed} rpm",
            "time.duration=80 s", "random.string.damping=none", "string.damping=0.12 1/s"]).stdout
        text = show(path)
        assert printed.startswith(headline) and text.count(headline) >= 1
        assert style(".headline", "borderLeftColor") == colour
        assert style(".stick_slip", "borderLeftColor") == colour
        assert style(".buckling", "borderLeftColor") == GREEN
        assert f"WOB {weight} klbf at {speed} rpm" in text
        cards = browser.evaluate("[...document.querySelectorAll('.card')].map(c => "
                                 "[c.firstChild.innerText, c.getBoundingClientRect().bottom])")
        assert {"Surface torque", "Hook load", "ROP"} < {name for name, end in cards if end < 640}
    for kind in ("budget", "converge", "risk"):  # the widest tables
        show(results(kind))


def test_the_rigs_page_prints_on_one_sheet_of_a4_and_of_letter(browser, results, plot, tmp_path):
    files = [results(kind) for kind in ("along", "road", "calibrate", "risk")]
    plot(*files, "--page", "-o", tmp_path / "page")
    browser.open(tmp_path / "page/rig.html")
    assert browser.evaluate("document.querySelector('h1').innerText") == "Example <b>1H</b> #2"
    text = browser.evaluate("document.body.innerText")
    for words in ("Computed on 2", "in chalk, run", "Assumed", "wall.friction: 0.",
                  "Hole cleaning"):
        assert words in text
    heights = browser.evaluate("[...document.images].map(image => image.clientHeight)")
    assert len(heights) == 2 and min(heights) > 150
    assert browser.evaluate("document.body.scrollHeight <= document.body.clientHeight")
    for width, height in ((8.27, 11.69), (8.5, 11)):
        printed = browser.call("Page.printToPDF", paperWidth=width, paperHeight=height)["data"]
        assert len(re.findall(rb"/Type ?/Page\b", base64.b64decode(printed))) == 1
    assert "is for one well" in plot(files[0], renamed(files[1], tmp_path), "--page",
                                     status=2).stderr


def renamed(path, folder):
    copy = shutil.copy(path, folder)
    with h5py.File(copy, "r+") as file:
        file.attrs["case"] = file.attrs["case"].replace("#2", "#3")
    return copy


def test_the_animation_has_every_frame_and_the_section_turns(folder, results):
    with Image.open(folder / "animation.gif") as gif, h5py.File(results("solve")) as file:
        frames = [np.asarray(frame.convert("L")) for frame in ImageSequence.Iterator(gif)]
        assert len(frames) == len(file["shape/time"])
    height, width = frames[0].shape
    section = np.s_[height // 3:height // 2, 3 * width // 4:]
    assert (frames[0][section] != frames[-1][section]).any()


@pytest.fixture
def read_with_vtk(missing):
    try:
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkIOXML import vtkXMLPolyDataReader
    except ImportError:
        missing("python3-vtk9")

    def read(path):
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(path))
        reader.Update()
        line = reader.GetOutput()
        assert line.GetNumberOfLines() == 1
        assert line.GetCell(0).GetNumberOfPoints() == line.GetNumberOfPoints()
        data = line.GetPointData()
        arrays = [line.GetPoints().GetData(), *map(data.GetArray, range(data.GetNumberOfArrays()))]
        return {array.GetName(): vtk_to_numpy(array).copy() for array in arrays}

    return read


def test_vtk_reads_back_the_motion_in_si(read_with_vtk, folder, results, datasets):
    file = datasets(results("solve"))
    steps = ElementTree.parse(folder / "paraview/string.pvd").findall("Collection/DataSet")
    np.testing.assert_allclose([float(step.get("timestep")) for step in steps], file["shape/time"])
    for frame, step in enumerate(steps):
        line = read_with_vtk(folder / "paraview" / step.get("file"))
        u, v, w, twist = (file[f"shape/{name}"][frame] for name in ("u", "v", "w", "twist"))
        assert np.array_equal(line["points"].T, [file["shape/x"] + u, v, w])
        assert np.array_equal(line["displacement"].T, [u, v, w])
        assert np.array_equal(line["twist"], twist)
        assert line["radius"].max() == pytest.approx(8.4 * 0.0254 / 2)  # the stabilizer's blades
    assert read_with_vtk(folder / "paraview/hole.vtp")["radius"] == pytest.approx(8.5 * 0.0254 / 2)


def test_vtk_reads_back_a_static_shape(read_with_vtk, results, datasets, tmp_path):
    files = paraview.export(Results(results("static")))
    (tmp_path / "rest.vtp").write_bytes(files["string_00000.vtp"])
    assert np.array_equal(read_with_vtk(tmp_path / "rest.vtp")["points"][:, 2],
                          datasets(results("static"))["static/w"])


def test_vtk_reads_back_a_rod_on_its_path(read_with_vtk, results, datasets, tmp_path):
    for kind, name, field, expected in (
            ("rod", "string_00020.vtp", "twist_rate", lambda file: file["shape/twist_rate"][20]),
            ("drilling", "string_00000.vtp", "stress", lambda file: file["static/stress"])):
        (tmp_path / name).write_bytes(paraview.export(Results(results(kind)))[name])
        line = read_with_vtk(tmp_path / name)
        assert line["points"][-1] == pytest.approx([462.25, 3090.76, -2929.18], abs=0.05)
        assert np.array_equal(line[field], expected(datasets(results(kind))))


def test_a_beam_below_a_rod_is_exported_too(read_with_vtk, results, datasets, tmp_path):
    files, file = paraview.export(Results(results("joined"))), datasets(results("joined"))
    assert {"string.pvd", "beam.pvd", "hole.vtp"} < files.keys()
    (tmp_path / "beam.vtp").write_bytes(files["beam_00003.vtp"])
    points = read_with_vtk(tmp_path / "beam.vtp")["points"]
    assert points[-1, 0] == pytest.approx(6000, abs=0.1)
    assert np.array_equal(points[:, 2], file["beam/shape/w"][3])


def test_a_rod_s_animation_has_every_frame(results):
    frames = ImageSequence.all_frames(Image.open(io.BytesIO(animate(Results(results("rod"))))))
    assert len(frames) == 21


def test_drag_s_answer_leads_its_report_and_it_has_no_motion_to_export(results, plot, tmp_path):
    page = numbers(Results(results("drag")))
    assert "<b>1115</b> kN" in page and "(95\u00a0% range)" in page
    for option in ("--animation", "--paraview"):
        assert f"{option} needs" in plot(results("drag"), option, "-o", tmp_path, status=2).stderr
