"""The seven steady operations, against the values of a separate implementation and against an
integration of the differential equations that shares nothing with drillmc."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

HERE = Path(__file__).resolve().parent
LATERAL = HERE / "lateral.ini"
LOCKED = None
GRAVITY, STEEL, YOUNGS, MUD = 9.81, 7850, 207e9, 1440
CASING = "".join(f"[part.{name}]\nlength = 3000 m\nouter_diameter = 5.5 in\n"
                 "inner_diameter = 4.778 in\njoint_diameter = 6.05 in\nweight = 20 lb/ft\n"
                 for name in ("upper", "lower"))
# Hook loads in kN and torques in kN.m, the reach in m and the weight for sliding in kN. The bit's
# friction was 0.6 there.
SEPARATE = {
    "as it is": (None, [], {
        "pull": (1010.6, 0), "run": (299.7, 0), "rotate": (686.4, 20.19), "ream": (547.1, 20.70),
        "backream": (817.4, 19.48), "drill": (636.0, 23.42), "slide": (103.4, 2.19)}, 6000, 59.5),
    "tortuous": (None, ["well.tortuosity=2 deg/100ft"], {
        "pull": (1074.0, 0), "run": (189.7, 0), "rotate": (686.4, 20.23), "ream": (541.0, 21.60),
        "backream": (824.3, 20.50), "drill": (636.0, 23.86), "slide": LOCKED}, 6000, 28.0),
    "rough": (None, ["wall.friction=0.4"], {
        "pull": (1342.9, 0), "run": LOCKED, "rotate": (686.4, 32.30), "ream": (431.5, 37.87),
        "backream": (921.9, 34.99), "drill": (635.8, 36.16), "slide": LOCKED}, 4856, 0),
    "casing": (CASING, ["wall.friction=0.4"], {
        "pull": (1187.9, 0), "run": LOCKED, "rotate": (626.8, 25.32), "ream": (387.8, 29.56),
        "backream": (847.0, 27.22)}, 5179, None),
    "floated": (CASING, ["wall.friction=0.4", "part.lower.fill=0"], {
        "pull": (820.3, 0), "run": (388.4, 0), "rotate": (626.8, 10.25), "ream": (536.7, 11.15),
        "backream": (702.8, 9.39)}, 6000, None),
    "just too rough": (None, ["wall.friction=0.33"], {"run": LOCKED}, 5630, 0),
}


def with_parts(drillmc, parts, survey=HERE / "lateral.csv"):
    text = LATERAL.read_text().replace("lateral.csv", str(survey))
    path = drillmc.folder / "own.ini"
    path.write_text(text[:text.index("[part.")] + parts + text[text.index("[well]"):])
    return path


@pytest.mark.parametrize("name", SEPARATE)
def test_the_values_of_a_separate_implementation(drillmc, verdict, stored, name):
    parts, sets, loads, reach, slide_weight = SEPARATE[name]
    found = verdict("drag", *sets, "bit.friction=0.6",
                    case=with_parts(drillmc, parts) if parts else LATERAL)
    file = stored()
    for operation, expected in loads.items():
        hook, torque = (file[f"drag/{operation}/{what}"][-1] / 1e3
                        for what in ("hook_load", "torque"))
        if expected is LOCKED:
            assert np.isnan([hook, torque, file[f"string/{operation}/tension"][0]]).all()
            assert file[f"nominal/{operation}_hook_load"] == approx(0, abs=2)
        else:
            assert (hook, torque) == (approx(expected[0], abs=0.3), approx(expected[1], abs=0.02))
    assert file["nominal/reach"] == approx(reach, rel=0.002)
    assert found["lock_up"]["level"] == ("bad" if reach < 6000 else "fine")
    assert slide_weight is None or file["nominal/slide_weight"] / 1e3 == approx(slide_weight,
                                                                                abs=0.3)


def climb(well, speed, spin, tension=0.0, torque=0.0):
    """Midpoint steps of 1 m from the bit up. None if the string runs away."""
    def slopes(depth, tension):
        part = well["parts"][np.searchsorted(well["bottoms"], depth)]
        outer, inner, joint, mass, fill = (part[k] for k in ("od", "id", "joint", "mass", "fill"))
        inclination = np.interp(depth, *well["path"])
        building = np.interp(depth + 0.5, *well["path"]) - np.interp(depth - 0.5, *well["path"])
        cased = depth < well["shoe"]
        friction, bore = well["casing"] if cased else well["open"]
        weight = GRAVITY * (mass * (1 - MUD / STEEL) - (MUD - fill) * np.pi / 4 * inner**2)
        turning = np.sin(inclination) * well["turning"](depth)
        side = np.hypot(tension * building - weight * np.sin(inclination),
                        tension * np.hypot(turning, well["tortuosity"] * (not cased)))
        rigidity, gap = YOUNGS * np.pi / 64 * (outer**4 - inner**4), (bore - joint) / 2
        lying, hanging = 2 * np.sqrt(rigidity * side / gap), np.cbrt(rigidity * weight**2)
        snakes, coils = max(lying, 1.94 * hanging), max(np.sqrt(2) * lying, 5.55 * hanging)
        side += np.clip((-tension - snakes) / (coils - snakes), 0, 1) * gap * tension**2 / (
            4 * rigidity)
        rubbing = friction * side / np.hypot(speed, spin * joint / 2)
        if not spin:
            rubbing *= well["static"](speed)
        return (weight * np.cos(inclination) - rubbing * speed - well["damping"] * mass * speed,
                rubbing * spin * joint**2 / 4)

    for depth in np.arange(well["bottoms"][-1] - 0.5, 0, -1):
        along, around = slopes(depth, tension + slopes(depth, tension)[0] / 2)
        tension, torque = tension + along, torque + around
        if tension < -5e6:
            return None
    return tension, torque


@pytest.mark.parametrize("seed", range(6))
def test_other_strings_follow_the_differential_equations(drillmc, verdict, stored, seed):
    rng = np.random.default_rng(seed)
    kick_off, landing = rng.integers(500, 1500), rng.uniform(70, 100)
    depths = [0, kick_off, kick_off + rng.integers(250, 700), 2600, 2900, 4200]
    angles = [0, 0, landing, landing, *[landing - rng.uniform(0, 25)] * 2]
    (drillmc.folder / "path.csv").write_text("MD (m),Inc (deg),Azi (deg)\n" + "".join(
        f"{depth},{angle!r},30\n" for depth, angle in zip(depths, angles)))
    parts = []
    for length in (1500, 1700, 1000):
        outer = rng.uniform(0.085, 0.14)
        inner = outer * rng.uniform(0.75, 0.88)
        parts.append({"length": length, "od": outer, "id": inner, "joint": 1.25 * outer,
                      "mass": 1.1 * STEEL * np.pi / 4 * (outer**2 - inner**2),
                      "fill": rng.choice([MUD, MUD, 1000, 0])})
    well = {"parts": parts, "bottoms": [1500, 3200, 4200], "path": (depths, np.radians(angles)),
            "shoe": 2400, "casing": (0.2, 0.224409), "open": (rng.uniform(0.1, 0.25), 0.2159),
            "tortuosity": np.radians(rng.uniform(0, 2)) / 30, "damping": 0, "static": lambda _: 1,
            "turning": lambda _: 0}
    case = with_parts(drillmc, "".join(
        f"[part.p{i}]\nlength={p['length']}\nouter_diameter={p['od']!r}\nfill={p['fill']}\n"
        f"inner_diameter={p['id']!r}\njoint_diameter={p['joint']!r}\nweight={p['mass']!r}\n"
        for i, p in enumerate(parts)), "path.csv")
    verdict("drag", f"wall.friction={well['open'][0]!r}",
            f"well.tortuosity={well['tortuosity']!r} rad/m", case=case)
    file, spin = stored(), 2 * np.pi
    hanging = climb(well, 0, spin)[0]
    for operation, *movement in (("pull", -0.3, 0), ("run", 0.3, 0), ("rotate", 0, spin),
                                 ("ream", 0.3, spin), ("backream", -0.3, spin)):
        expected = climb(well, *movement)
        hook, torque = (file[f"drag/{operation}/{what}"][-1] for what in ("hook_load", "torque"))
        if np.isnan(hook):
            assert expected is None or expected[0] < 0
        else:
            assert hook == approx(expected[0], abs=2e-3 * hanging), operation
            assert torque == approx(expected[1], rel=2e-3), operation
    weight = file["nominal/slide_weight"]
    beyond = climb(well, 1e-3, 0, -weight - 1e3)
    assert beyond is None or beyond[0] < 0
    assert weight == 0 or climb(well, 1e-3, 0, 1e3 - weight)[0] > 0


def test_the_reference_well_coils_while_it_is_run_in(verdict, stored):
    verdict("drag", case=HERE.parent / "rod/reference.ini")
    parts = [dict(zip(("od", "id", "joint", "mass", "fill"), (*row, MUD))) for row in (
        (0.127, 0.1086, 0.1683, 33), (0.127, 0.0762, 0.1651, 74),
        (0.1715, 0.0714, 0.1715, STEEL * np.pi / 4 * (0.1715**2 - 0.0714**2)))]
    well = {"parts": parts, "bottoms": [5760, 5940, 6000], "shoe": 2700, "tortuosity": 0,
            "path": ([0, 2700, 3060], [0, 0, np.pi / 2]), "casing": (0.2, 0.2159),
            "open": (0.25, 0.2159), "damping": 0.2,
            "turning": lambda depth: np.radians(20) / 300 * (4500 < depth < 4800),
            "static": lambda speed: 1 + 0.3 * np.exp(-abs(speed) / 0.05)}
    assert stored()["nominal/run_hook_load"] == approx(climb(well, 0.3, 0)[0], rel=1e-3)


def test_a_motion_has_the_drag_of_the_helix(verdict, stored):
    verdict("drag")
    steady = stored()["nominal/run_hook_load"]
    verdict("solve", "bit.law=none", "drive.axial_speed=0.3 m/s", "drive.rotation_speed=0",
            "time.start=rest", "time.duration=100 s", "string.damping_time=30 ms")
    assert stored()["nominal/mean_hook_load"] == approx(steady, rel=0.01)


def test_a_fan_has_the_curves_of_those_frictions_and_leaves_the_casing_its_own(verdict, stored):
    verdict("drag", "drag.frictions=0.15,0.4")
    fan = stored()
    for row, friction in enumerate((0.15, 0.4)):
        verdict("drag", f"wall.friction={friction}")
        for path in ("run/hook_load", "backream/torque"):
            np.testing.assert_array_equal(fan[f"drag/{path}_fan"][row], stored()[f"drag/{path}"])


def test_a_string_has_buckled_where_its_hook_load_is_under_the_line(verdict, stored):
    verdict("drag", "drag.points=100")
    file = stored()
    for line, margin in (("sinusoidal", "buckling_margin"), ("helical", "helical_margin")):
        first = np.argmax(file["drag/run/hook_load"] < file[f"drag/limits/{line}"])
        for point, sign in ((first - 1, 1), (first, -1)):
            verdict("drag", f"well.bit_depth={file['drag/depth'][point]}")
            assert sign * stored()["string/run/" + margin].min() > 0


def test_a_draw_has_the_same_digits_in_any_lane_and_on_any_rank(drillmc, stored):
    sets = ["random.wall.friction=beta 30%", "random.mud.density=uniform 10%"]
    drillmc("drag", LATERAL, "-n", 37, "-o", "a.h5", sets=sets, ranks=2)
    file = stored()
    assert 0 < np.mean(file["samples/shortfall"] > 0) < 1
    for draw in (file["samples/reach"].argmin(), file["samples/slide_weight"].argmax(), 36):
        drillmc("drag", LATERAL, "-o", "a.h5", "--force", sets=[
            f"{key}={file['parameters/' + key][draw]!r}" for key in ("wall.friction",
                                                                     "mud.density")])
        alone = stored()
        for name in (name[8:] for name in alone if name.startswith("nominal/")):
            assert file[f"samples/{name}"][draw] == alone[f"nominal/{name}"], name


def test_calibrate_finds_the_friction_from_each_operation(drillmc, stored):
    rows = {"reaming": "547.1,20.70", "back-ream": "817.4,19.48", "slide": "103.4,",
            "slack-off": "299.7,"}
    for operation, loads in rows.items():
        (drillmc.folder / "rig.csv").write_text(
            f"operation,bit depth (m),hook load (kN),torque (kN.m)\n{operation},6000,{loads}\n")
        drillmc("calibrate", LATERAL, "-n", 16, "-o", "a.h5", "--force", sets=[
            "wall.friction=0.22", "random.wall.friction=beta 20%", "calibrate.record=rig.csv",
            "calibrate.model_error=1%", "calibrate.particles=64",
            "time.duration=1 s", "model.cell=300 m"])
        assert np.median(stored()["posterior/wall.friction"]) == approx(0.25, rel=0.02), operation


def test_the_example_casing_locks_when_full_and_gets_down_when_floated(drillmc, verdict):
    drillmc("init", "casing.ini", "--from", "casing")
    full, floated = (verdict("drag", *sets, words=["-n", 256], case="casing.ini")
                     for sets in ([], ["part.floated.fill=0", "part.floated.length=10000 ft"]))
    assert full["lock_up"]["probability"] > 0.8
    assert "The casing reaches the bottom in 1" in full["lock_up"]["text"]
    assert floated["lock_up"]["level"] == "fine"
    assert "Collapse and burst are not judged" in floated["stress"]["text"]
