"""The findings as a map's limits, and the road map."""

import h5py
import numpy as np
from pytest import approx

WINDOW = ["map.weight_on_bit=50 .. 200 kN", "map.rotation_speed=60 .. 120 rpm",
          "wall.friction=0.02",
          "time.disturbance=0", "map.objective=steady_rop", "drive.torque_limit=10 kN.m",
          "string.length=1000 m"]
CHALK = ["formation.chalk.top=1500 m", "formation.chalk.force_ratio=1.5"]
KN = 1e3


def limits_of(level):
    with h5py.File(level.folder / "a.h5") as file:
        return [line.split()[0] for line in file["map"].attrs["limits"].splitlines()]


def test_a_finding_limits_the_window_until_it_is_lifted(level):
    sets = [*WINDOW, "map.points=4 2", "drive.torque_limit=none", "limits.buckling_margin=1080 kN"]
    found = level("map", *sets)
    buckles = found["map/buckling_margin"] < 1080 * KN
    assert buckles.any() and np.array_equal(found["map/admissible"], ~buckles)
    assert {limits_of(level)[i] for i in found["map/barred_by"][buckles]} == {"buckling"}
    findings = {row["finding"]: row["text"] for row in found["said"]["tables"]["findings"]["rows"]}
    assert "the limit is buckling" in findings["change"]
    assert "steady_rop <=" in findings["hole_cleaning"]
    for lift in ("map.lift=stall, Buckling", "map.constraint=none",
                 "map.constraint=buckling_margin >= 0"):
        level.drillmc("map", "level.ini", "-n", 0, "-o", "a.h5", "--resume", sets=[*sets, lift])
        assert level.datasets(level.folder / "a.h5")["map/admissible"].all()
    refused = level.drillmc("map", "level.ini", sets=["map.lift=bukling"], status=2)
    assert "bukling is no finding" in refused.stderr


def test_each_depth_has_its_own_map_and_the_road_changes_at_a_formations_top(
        level, assert_same_bits):
    sets = [*WINDOW, *CHALK, "random.bit.specific_energy=lognormal 5%"]
    depths = ["map.points=7 2 4", "map.depths=1000 .. 1900 m"]
    road = level("map", *sets, *depths, n=4)
    assert road["road/depth"] == approx([1000, 1300, 1600, 1900])
    assert {limits_of(level)[i] for i in road["road/weight_on_bit_upper_limit"][:2]} <= {
        "torque", "failure"}
    for i in (1, 2):
        alone = level("map", *sets, "map.points=7 2", f"well.bit_depth={road['road/depth'][i]} m",
                      n=4, output="b.h5")
        assert np.array_equal(road["road/grid/steady_rop"][i], alone["map/steady_rop"])
        best = np.where(alone["map/admissible"], alone["map/steady_rop"], 0).argmax()
        assert road["road/weight_on_bit"][i] == alone["map/weight_on_bit"][best // 2]
        assert road["road/rotation_speed"][i] == alone["map/rotation_speed"][best % 2]
    assert road["road/weight_on_bit"][2] > 1.3 * road["road/weight_on_bit"][1]
    stretches = road["said"]["tables"]["stretches"]["rows"]
    assert [row["from"] for row in stretches if row["formation"] == "chalk"][0] == 1600

    level("map", *sets, *depths, n=2, output="c.h5")
    level.drillmc("map", "level.ini", "-n", 4, "-o", "c.h5", "--resume", sets=sets + depths,
                  ranks=2)
    assert_same_bits(level.folder / "a.h5", level.folder / "c.h5")
    refused = level.drillmc("map", "level.ini", sets=depths[:1], status=2)
    assert "map.depths" in refused.stderr
