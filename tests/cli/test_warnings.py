"""What the user is told of the step, the formulation and the model's range."""

import re

import h5py
import numpy as np
import pytest

# A slender pipe, whose Dawson-Paslay load is within the bit's reach.
PIPE = ["string.length=30 m", "string.outer_diameter=60 mm", "string.inner_diameter=45 mm",
        "well.diameter=120 mm", "wall.friction=0", "bit.force_limit=200 kN"]
AREA, I4 = np.pi / 4 * (0.06**2 - 0.045**2), np.pi / 64 * (0.06**4 - 0.045**4)
BUCKLING = 2 * np.sqrt(203e9 * I4 * 7900 * AREA * 9.81 / 0.03)
MAP = ["map.points=2 2"]
SETTLED = ["time.duration=1", "string.damping=20 1/s"]  # three torsional periods are steady


def warnings_of(drillmc, command, case, sets, *options, status=0):
    """Standard error, once it is seen to hold the same warnings as the results file."""
    text = drillmc(command, case, *options, sets=sets, status=status).stderr
    if command != "check":
        with h5py.File(drillmc.folder / "tiny.h5") as file:
            assert file.attrs["warnings"].splitlines() == re.findall("warning: (.*)", text)
    return text


@pytest.mark.parametrize("command", ["check", "solve", "run", "map"])
def test_sound_case_draws_none(drillmc, tiny_case, command):
    options = ["-n", 2] if command != "solve" else []
    assert warnings_of(drillmc, command, tiny_case, MAP + SETTLED, *options) == ""


@pytest.mark.parametrize("command", ["check", "solve", "run"])
def test_published_is_explained(drillmc, tiny_case, command):
    text = drillmc(command, tiny_case, sets=["model.formulation=published"]).stdout
    assert len(re.findall("reproduces the paper.*use objective for a real well", text)) == 1


def test_step_is_refused_with_its_line(drillmc):
    (drillmc.folder / "a.ini").write_text("[model]\nelements = 50\n[time]\nstep = 1 ms\n")
    text = drillmc("solve", "a.ini", status=2).stderr
    assert re.match(r"drillmc: error: a.ini:4: time.step: .*limit", text)
    assert [path.name for path in drillmc.folder.iterdir()] == ["a.ini"]


def test_shortened_step_is_noted(report, tiny_case):
    notes = report("check", tiny_case, sets=["time.step=1.5e-5"])["notes"]
    assert any(f"The step is {2e-3 / 134:.6g} s, not the 1.5e-05 s" in note for note in notes)
    notes = report("check", tiny_case, sets=["time.step=1e-5"])["notes"]
    assert not any("asked for" in note for note in notes)


@pytest.mark.parametrize("share, sinusoidal, helical",
                         [(0.99, False, False), (1.01, True, False), (1.42, True, True)])
def test_check_knows_the_buckling_loads(drillmc, tiny_case, share, sinusoidal, helical):
    sets = PIPE + [f"drive.weight_on_bit={share * BUCKLING} N"]
    text = warnings_of(drillmc, "check", tiny_case, sets)
    assert ("Buckling occurs" in text, "a helix" in text) == (sinusoidal, helical)
    if sinusoidal:
        assert f"buckling is -{(share - 1) * BUCKLING / 1e3:.3g} kN" in text


@pytest.mark.parametrize("command, said", [
    ("solve", "Buckling is expected.*it coils into a helix"),
    ("run", "Buckling is likely.*in 16 of 16 realizations.*In 16 of them it coils"),
    ("map", "Buckling is expected there.*it coils into a helix")])
def test_buckled_motions_are_counted_and_told_once(drillmc, tiny_case, command, said):
    sets = PIPE + [f"drive.weight_on_bit={2 * BUCKLING} N", "time.duration=0.3"]
    if command == "map":
        sets += MAP + ["study.realizations=0", f"map.weight_on_bit=1 kN .. {2 * BUCKLING} N"]
    done = drillmc(command, tiny_case, sets=sets)
    assert re.search(said, " ".join(done.stdout.split())) and "uckl" not in done.stderr


def test_large_slopes(drillmc, tiny_case):
    sets = ["string.length=12 m", "string.outer_diameter=30 mm", "string.inner_diameter=20 mm",
            "string.youngs_modulus=20 GPa", "well.diameter=1 m", "bit.force_limit=0.1 kN",
            "model.flexural_modes=8", "time.duration=0.02"]
    assert "large slopes in the nominal motion" in warnings_of(drillmc, "solve", tiny_case, sets)


@pytest.mark.parametrize("command", ["check", "solve", "run", "map"])
def test_basis_too_small_for_the_rotation(drillmc, tiny_case, command):
    """The highest flexural mode, 4.75 Hz, is twice the rotation frequency at 142.6 rpm."""
    sets = ["time.duration=0.02", "drive.rotation_speed=145 rpm"]
    if command == "map":
        sets[1:] = MAP + ["study.realizations=0", "map.rotation_speed=60 rpm .. 145 rpm"]
    assert "basis is too small for 145 rpm" in warnings_of(drillmc, command, tiny_case, sets)


def test_remedies_silence_their_warnings(drillmc, tiny_case):
    sets = ["drive.rotation_speed=300 rpm", "model.elements=20", *SETTLED]
    text = warnings_of(drillmc, "check", tiny_case, sets)
    sets.append("model.flexural_cutoff=" + re.search(r"cutoff to about (\S+ Hz)", text)[1])
    text = warnings_of(drillmc, "check", tiny_case, sets)
    assert "basis is too small" not in text and "mesh is too coarse" in text
    sets.append("model.elements=" + re.search(r"model.elements to (\d+)", text)[1])
    assert warnings_of(drillmc, "check", tiny_case, sets) == ""
