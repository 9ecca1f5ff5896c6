"""The default fast path against a small step with every force and every node at every step."""

import pytest

STRINGS = {
    "thin-walled pipe": "string.outer_diameter=5 in; string.inner_diameter=4.6 in",
    "300 m long": "string.length=300",
    "180 rpm": "drive.rotation_speed=180 rpm",
    "short collar": "string.length=18; string.inner_diameter=50 mm; model.elements=90",
    "slim pipe in a wide hole": "string.outer_diameter=2.375 in; string.inner_diameter=1.8 in;"
                                "string.length=40; bit.force_limit=5 kN; model.elements=200",
}
SMALL_STEP = "time.step=8e-6; time.smooth_step=8e-6"


def scalars(drillmc, settings, *options):
    lines = drillmc(settings, *options, program="tests/models/beam/tool_motion").stdout.splitlines()
    return {name: float(value) for name, value in map(str.split, lines)}


def compare(drillmc, settings, duration, tolerances):
    settings = f"{settings}; time.duration={duration}"
    fast = scalars(drillmc, settings)
    slow = scalars(drillmc, f"{settings}; {SMALL_STEP}", "exhaustive")
    # A bit that wall friction still holds only creeps, and its speeds would say nothing.
    assert slow["rop"] * duration > 50e-6
    for name, tolerance in tolerances.items():
        assert fast[name] == pytest.approx(slow[name], rel=tolerance), name


@pytest.mark.parametrize("string", STRINGS)
def test_objective(drillmc, string):
    compare(drillmc, STRINGS[string], 2 if string == "300 m long" else 0.8,
            {"rop": 2e-3, "mean_velocity": 2e-3, "efficiency": 0.01, "square_norm": 1e-3,
             "mean_drive_force": 0.01, "mean_drive_torque": 0.01, "max_stress": 0.02})


# The other two strings are chaotic within hundredths of a second, at any step.
@pytest.mark.parametrize("string, duration",
                         [("thin-walled pipe", 0.25), ("300 m long", 0.6), ("180 rpm", 0.12)])
def test_published_before_the_chaos(drillmc, string, duration):
    compare(drillmc, f"{STRINGS[string]}; model.formulation=published", duration,
            {"rop": 0.01, "efficiency": 0.01, "square_norm": 1e-3, "max_stress": 0.02})
