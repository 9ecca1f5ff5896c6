"""Each kind of file gives its figures, legibly, with the file's numbers in the right units."""

import csv
import itertools
import shutil

import h5py
import matplotlib.style
import numpy as np
import pytest
from matplotlib.text import Text

from drillmc_plot import units
from drillmc_plot.figures import (SECTIONS, broomstick, campbell, ensemble, histories, maps,
                                  spectra, style)
from drillmc_plot.results import Results, View

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

MOTION = ("bit_axial bit_rotation mid_lateral loads shocks orbits snapshots waves spectra_bit "
          "spectra_mid spectrum_shocks static frequencies ")
STUDY = ("densities densities_other envelope_bit envelope_mid envelope_drive envelopes parameters "
         "conv ")


@pytest.fixture(autouse=True)
def house_style():
    with matplotlib.style.context(["default", style.SETTINGS]):
        yield


def charts(paths, view=View()):
    files = [Results(path, view, index) for index, path in enumerate(paths)]
    return (chart for section in SECTIONS.values() for draw in section for chart in draw(files))


def lettering(figure):
    """Every piece of text that is drawn."""
    for panel in figure.axes:
        yield from (*panel.texts, panel.title, panel._left_title)
        for axis in (panel.xaxis, panel.yaxis) if panel.axison else ():
            yield axis.label
            yield from (label for tick in axis._update_ticks()
                        for label in (tick.label1, tick.label2))
    for legend in filter(None, (*figure.legends, *(panel.get_legend() for panel in figure.axes))):
        yield from legend.texts


def assert_legible(chart):
    figure = chart.figure
    chart.render("png")
    boxes = [(text.get_text(), Text.get_window_extent(text).padded(-1))
             for text in lettering(figure) if text.get_visible() and text.get_text()]
    for text, box in boxes:
        assert figure.bbox.count_contains(box.corners()) == 4, f"{chart.name} clips {text!r}"
        assert "rad/s" not in text
    for (first, a), (second, b) in itertools.combinations(boxes, 2):
        assert not a.overlaps(b), f"in {chart.name}, {first!r} overlaps {second!r}"
    for panel in figure.axes:
        if panel.axison and panel.get_label() != "<colorbar>":
            sharing = panel.get_shared_x_axes().get_siblings(panel)
            assert any(other.get_xlabel() for other in sharing), f"{chart.name} lacks a label"


@pytest.mark.parametrize("kinds, expected", [
    ("converge", MOTION + STUDY + "intervals settling probe_1"),
    ("survey static", "frequencies modal_density mode_shapes-1 static"),
    ("loaded", "campbell"),
    ("budget sensitivity", "budget sobol sobol_other"),
    ("drag drilling", "drag drag_working string string_working drilling well_modes-2 path "
                      "densities parameters"),
    ("road compare", "road-1 map-1 map_other-1 difference-2 path"),
    ("rod_budget", "budget path"),
    ("risk", "causes chance path"),
    ("map row", "map-1 map_other-1 map-2 map_other-2"),
])
def test_no_figure_is_missing_clipped_or_overlapping(results, kinds, expected):
    drawn = []
    for chart in charts(map(results, kinds.split())):
        assert_legible(chart)
        drawn.append(chart.name)
    assert sorted(drawn) == sorted(expected.split())


def test_a_beam_below_a_rod_is_drawn_at_its_depth(results):
    drawn = {chart.name: chart for chart in charts([results("joined")])}
    assert {"torsional_waves", "drilling", "orbits", "probe_1", "probe_2"} <= drawn.keys()
    for name in ("static", "bending", "shocks", "snapshots"):
        assert_legible(drawn[name])
        shallowest, deepest = drawn[name].figure.axes[name == "shocks"].get_xlim()
        assert 5940 <= shallowest < 5960 and deepest == 6000


def test_the_campbell_diagram_shows_the_ranking(results, datasets):
    chart, = campbell.diagram([Results(results("ranked"))])
    assert_legible(chart)
    file, panel = datasets(results("ranked")), chart.figure.axes[0]
    rank, speeds = file["critical/rank"], file["critical/rotation_speed"] * 30 / np.pi
    assert {text.get_text(): text.xy[0] for text in panel.texts} == pytest.approx(
        {str(k): speeds[rank == k][0] for k in (1, 2, 3)})
    dots, = panel.collections
    assert list(dots.get_offsets()[:, 0]) == pytest.approx(speeds[rank > 0])
    assert list(dots.get_offsets()[:, 1]) == pytest.approx(speeds[rank > 0] / 60)
    assert speeds[rank > 0].max() < panel.get_xlim()[1]
    assert (np.diff(dots.get_sizes()[np.argsort(rank[rank > 0])]) < 0).all()


def test_a_motion_that_failed_is_drawn_up_to_the_failure(results):
    drawn = {chart.name: chart for chart in charts([results("hopeless")])}
    assert not drawn.keys() & {"spectra_bit", "densities", "envelope_bit", "intervals"}
    for name in ("bit_rotation", "loads", "shocks"):
        assert_legible(drawn[name])
    velocity = drawn["bit_axial"].figure.axes[1].lines[0].get_ydata()
    assert np.isfinite(velocity[0]) and np.isnan(velocity[-1])


def test_a_rod_s_motion_is_drawn_from_the_rig_to_the_bit(results, datasets):
    drawn = {chart.name: chart for chart in charts([results("rod")], View(field=True))}
    assert {"envelope_drive", "spectra_rig", "probe_1", "drilling", "well_modes"} < drawn.keys()
    for name in ("surface", "torsional_waves", "well_modes", "path"):
        assert_legible(drawn[name])
    file = datasets(results("rod"))
    bit, top = drawn["surface"].figure.axes[0].lines
    np.testing.assert_allclose(bit.get_ydata(), file["nominal/bit_angular_velocity"] * 30 / np.pi)
    np.testing.assert_allclose(top.get_ydata(), file["nominal/drive_angular_velocity"] * 30 / np.pi)
    waves = drawn["torsional_waves"].figure.axes[0]
    np.testing.assert_allclose(waves.collections[0].get_array().ravel(),
                               file["shape/twist_rate"].T.ravel() * 30 / np.pi)
    assert waves.get_ylim() == pytest.approx((6000 / 0.3048, 0))
    section, plan = (0.3048 * panel.lines[0].get_xydata()[-1]
                     for panel in drawn["path"].figure.axes[:2])
    assert plan == pytest.approx([462.25, 3090.76], abs=0.05)
    assert section == pytest.approx([np.hypot(462.25, 3090.76), 2929.18], abs=0.05)


@pytest.mark.parametrize("kind, drive", [("solve", ["drive_force"]), ("rod", [])])
def test_the_loads_at_the_bit_are_drawn_beside_the_drive_s(results, datasets, kind, drive):
    loads, = (chart for chart in histories.nominal([Results(results(kind))])
              if chart.name == "loads")
    file = datasets(results(kind))
    panels = [panel for panel in loads.figure.axes if panel.get_ylabel()]
    names = [*drive, "drive_torque", "bit_force", "bit_torque"]
    assert len(panels) == len(names)
    for panel, name in zip(panels, names):
        np.testing.assert_allclose(panel.lines[0].get_ydata(),
                                   (-1e-3 if "bit" in name else 1e-3) * file[f"nominal/{name}"])


def test_torque_and_drag_are_drawn_in_field_units_with_depth_downward(results, datasets):
    drawn = {chart.name: chart for chart in charts([results("drag")], View(field=True))}
    hook, torque = drawn["drag"].figure.axes
    assert hook.get_ylim() == pytest.approx((1.07 * 19685.04, 0))
    pull, run = (line.get_xdata()[-1] for line in hook.lines[:6] if line.get_linewidth() == 1.4)
    assert (pull, run) == pytest.approx((1115.3 / 4.44822, 374.0 / 4.44822), rel=5e-3)
    file = datasets(results("drag"))
    band = torque.collections[0].get_paths()[0].vertices
    assert band[:, 0].max() == pytest.approx(file["drag/rotate/torque_upper"][-1] / 1355.818)
    measured, = (line for line in hook.lines if line.get_marker() == "o")
    np.testing.assert_allclose(measured.get_xydata(),
                               np.array([[700, 3000], [750, 5000]]) / [4.44822, 0.3048], rtol=1e-5)
    colours = drawn["path"].figure.axes[0].collections[0].get_array()
    assert colours.max() == pytest.approx(file["string/rotate/side_force"].max() / 14.5939)
    side = drawn["string"].figure.axes[2]
    assert side.get_xlabel() == "side force\n(lbf/ft)"
    np.testing.assert_allclose(side.lines[0].get_xdata(), file["string/pull/side_force"] / 14.5939,
                               rtol=1e-6)


def test_another_model_s_state_at_rest_gets_plain_curves(results, tmp_path):
    path = shutil.copy(results("static"), tmp_path)
    with h5py.File(path, "r+") as file:
        del file.attrs["formulation"], file["static/w"]
        x, u = file["static/x"][()], file["static/u"][()]
    drawn = {chart.name: chart for chart in charts([tmp_path / "static.h5"])}
    assert drawn.keys() == {"profiles", "natural_frequencies"}
    assert_legible(drawn["profiles"])
    panel, = (panel for panel in drawn["profiles"].figure.axes if "axial" in panel.get_ylabel())
    np.testing.assert_allclose(panel.lines[0].get_data(), [x, 1e3 * u])


def test_one_realization_has_no_densities(results):
    files = [Results(results("single"))]
    assert not [*ensemble.densities(files), *ensemble.parameters(files)]
    assert_legible(next(histories.envelopes(files)))


def test_studies_share_their_axes(results):
    files = [Results(results(kind), index=index, name=name) for index, (kind, name)
             in enumerate([("partial", "_$x^$"), ("single", "b" * 200), ("converge", "c")])]
    for draw in (ensemble.densities, histories.envelopes, spectra.spectra):
        chart = next(draw(files))
        assert_legible(chart)
        assert {line.get_color() for line in chart.figure.axes[0].lines} == set(style.COLOURS[:3])
        assert chart.figure.legends[0].texts[0].get_text().endswith(r"_\$x^\$")


@pytest.mark.parametrize("field, unit, size", [(False, "m/h", 1), (True, "ft/h", 0.3048)])
def test_curves_and_densities_are_in_the_units_of_their_labels(results, field, unit, size):
    files = [Results(results("converge"), View(field, zoom=(0.02, 0.03)))]
    whole, zoomed, spin, _ = next(histories.envelopes(files)).figure.axes
    with h5py.File(results("converge")) as file:
        speed, rate = (file[f"statistics/{name}/mean"][()]
                       for name in ("bit_velocity", "bit_angular_velocity"))
    assert unit in whole.get_ylabel() and "rpm" in spin.get_ylabel()
    np.testing.assert_allclose(whole.lines[-1].get_ydata(), speed * 3600 / size)
    np.testing.assert_allclose(spin.lines[-1].get_ydata(), rate * 60 / (2 * np.pi))
    assert zoomed.get_xlim() == (0.02, 0.03)

    x, density = next(ensemble.densities(files)).figure.axes[0].lines[0].get_data()
    assert density.sum() * (x[1] - x[0]) == pytest.approx(1, abs=0.01)


def test_a_spectrum_holds_the_variance_of_its_signal_in_the_units_shown(results):
    """Parseval's theorem, under the Hann window."""
    shown = Results(results("converge"))
    frequency, level = next(spectra.spectra([shown])).figure.axes[1].lines[0].get_data()
    rpm = shown["nominal/bit_angular_velocity"]
    variance = np.average((rpm - rpm.mean())**2, weights=np.hanning(len(rpm))**2)
    assert np.sum(10**(level / 10)) * frequency[1] == pytest.approx(variance, rel=0.02)


def test_the_map_marks_the_best_point_and_hatches_the_inadmissible_ones(results):
    panel = next(maps.maps([Results(results("map"))])).figure.axes[0]
    with h5py.File(results("map")) as file:
        load = file["map/weight_on_bit"][()] / 1e3
        speed = file["map/rotation_speed"][()] * 30 / np.pi
        admissible, (row, column) = file["map/admissible"][()], file["map"].attrs["best_index"]
    star, = (line for line in panel.lines if line.get_marker() == "*")
    np.testing.assert_allclose(star.get_xydata(), [[load[row], speed[column]]])
    assert admissible.any() and not admissible.all()
    for (i, j), allowed in np.ndenumerate(admissible):
        hatched = any(cell.get_bbox().padded(1e-6).contains(load[i], speed[j])
                      for cell in panel.patches)
        assert hatched != allowed
    assert all(cell.get_facecolor()[3] == 0 for cell in panel.patches)  # the colours stay true


def test_round_off_is_not_magnified_and_a_zoom_holds_whole_cycles(results, tmp_path):
    path = shutil.copy(results("converge"), tmp_path)
    with h5py.File(path, "r+") as file:
        force = file["nominal/drive_force"]
        force[:] = 30e3 + 1.5e-3 * np.linspace(0, 1, len(force))
        file["nominal/stick_slip_period"][()] = 0.02
        file["modes/first_torsional_frequency"][()] = 1000
    files = [Results(tmp_path / "converge.h5")]
    loads, = (chart for chart in histories.nominal(files) if chart.name == "loads")
    whole, zoomed = loads.figure.axes[:2]
    assert np.ptp(whole.get_ylim()) > 1 and np.ptp(zoomed.get_ylim()) > 1
    assert np.ptp(zoomed.get_xlim()) > 2 * 0.02
    assert next(spectra.spectra(files)).figure.axes[0].get_xscale() == "log"


def test_histories_are_never_read(results, tmp_path):
    """They are nearly all of a large file."""
    path = shutil.copy(results("partial"), tmp_path)
    with h5py.File(path, "r+") as file:
        del file["histories"]
    assert {chart.name for chart in charts([tmp_path / "partial.h5"])} >= set(STUDY.split())


@pytest.mark.parametrize("metric, si, expected", [  # NIST SP 811, appendix B
    ("kN", 1e-3, 4.448222e3), ("kN.m", 1e-3, 1.355818e3), ("MPa", 1e-6, 6.894757e6),
    ("GPa", 1e-9, 6.894757e9), ("mm", 1e3, 0.0254), ("kg/m3", 1, 119.8264), ("N/m", 1, 175.1268),
])
def test_field_units(metric, si, expected):
    assert 1 / units.shown(metric, si, field=True)[1] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("value, error, expected", [
    (19.48437, 0.00123, "19.4844"), (565998.3, 210, "566000"), (-0.0001, 0.5, "0.00"),
    (0, 0, "0"), (-32.94, 0, "−32.94"), (1.23456e-9, np.nan, "1.235e−09"), (np.nan, 1, "–"),
])
def test_digits_follow_the_error(value, error, expected):
    assert units.rounded(value, error) == expected


def test_thinning_keeps_every_spike_and_labels_keep_apart():
    random = np.random.default_rng(1)
    for size in (6001, 50_000, 123_457):
        y, spikes = random.random(size), np.arange(0, size, 997)
        y[spikes] = 2 * (-1)**np.arange(len(spikes))
        x, kept = style.thinned(np.arange(size), y)
        assert len(x) <= 6002 and set(spikes) <= set(x) and np.array_equal(kept, y[x])
    for count in range(1, 9):
        places = spectra.spread(np.sort(random.random(count)**4), 0.1)
        assert np.all(np.diff(np.r_[-0.05, places, 1.05]) > 0.1 - 1e-12)


def test_a_calibration_shows_the_record_the_features_and_the_keys(results, datasets):
    files = [Results(results("calibrate"), View(field=True))]
    record, agreement, posterior = (chart for draw in SECTIONS["Calibration"]
                                    for chart in draw(files))
    for chart in (record, agreement, posterior):
        assert_legible(chart)
    data, unit = datasets(results("calibrate")), 1e3 * units.POUND_FORCE * units.FOOT
    assert record.figure.axes[0].lines[-1].get_ydata() == pytest.approx(
        data["record/drive_torque/measured"] / unit)
    assert "(rpm)" in record.figure.axes[1].get_ylabel()
    assert agreement.figure.axes[0].lines[0].get_xydata()[0] == pytest.approx(
        [data["calibration/measured"][0] / unit, data["calibration/median"][0] / unit])


def test_a_slide_shows_the_weight_and_the_toolface(results, datasets):
    chart, = histories.motor([Results(results("sliding"))])
    assert_legible(chart)
    weight, toolface = [panel for panel in chart.figure.axes if panel.get_ylabel()][:2]
    file = datasets(results("sliding"))
    np.testing.assert_allclose(weight.lines[0].get_ydata(), -file["nominal/bit_force"] / 1e3)
    np.testing.assert_allclose(toolface.lines[0].get_ydata(), np.degrees(file["nominal/toolface"]))


def test_the_broomstick_is_also_a_spreadsheet_in_the_units_shown(results, datasets):
    text = broomstick.spreadsheet(Results(results("drag"), View(field=True))).decode()
    rows, file = list(csv.DictReader(text.splitlines())), datasets(results("drag"))
    for title, values, unit in (
            ("bit depth (ft)", file["drag/depth"], 0.3048),
            ("pull hook load upper (klbf)", file["drag/pull/hook_load_upper"], 4448.222),
            ("run hook load at friction 0.45 (klbf)", file["drag/run/hook_load_fan"][1], 4448.222),
            ("ream torque (kft.lbf)", file["drag/ream/torque"], 1355.818),
            ("helical limit (klbf)", file["drag/limits/helical"], 4448.222)):
        np.testing.assert_allclose([float(row[title] or "nan") for row in rows], values / unit,
                                   rtol=1e-5)
    assert rows[-1]["run hook load at friction 0.45 (klbf)"] == "", "it is locked"


def test_a_tracked_log_shows_its_forecasts_its_well_and_its_states(results, datasets):
    files, data = [Results(results("track"))], datasets(results("track"))
    forecasts, drift, weights, states = (chart.figure.axes for draw in SECTIONS["The log"]
                                         for chart in draw(files))
    shown = np.concatenate([line.get_ydata() for line in forecasts[1].lines])
    assert np.sort(shown) == pytest.approx(np.sort(data["stands/rotate_torque/measured"]) / 1e3,
                                           nan_ok=True)
    assert drift[0].lines[0].get_xdata()[::2] == pytest.approx(data["stands/friction/median"])
    assert weights[0].lines[3].get_xdata() == pytest.approx(
        data["stands/pull_hook_load/measured"] / 1e3, nan_ok=True)
    assert sorted(len(line.get_xdata()) for line in states[1].lines) == sorted(
        np.unique(data["states/state"], return_counts=True)[1])
