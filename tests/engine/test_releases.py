"""Work that one release stored, taken up by a later one. tool_oscillator.c lists the releases."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

OLD, ALL = 6, 12
HEADER, FIELDS = 20, 100  # offsets that lie in those parts of a journal
MAP = ["random.spring.load=none", "map.points=2 2"]


def store(oscillator, state, **options):
    """Leaves OLD realizations, as a results file or as saved work alone."""
    if state == "finished":
        oscillator("run", "-n", OLD, **options)
    else:
        oscillator("run", "-n", OLD, "--set", "output.histories=no", **options)
        oscillator.file.unlink()


def resume(oscillator, release, n=ALL, **options):
    return oscillator("run", "-n", n, "--resume", release=release, **options)


def fresh(oscillator, release, n=ALL, command="run", **options):
    oscillator(command, "-n", n, "-o", "fresh.h5", release=release, **options)
    return oscillator.folder / "fresh.h5"


def warnings_of(oscillator):
    with h5py.File(oscillator.file) as file:
        return file.attrs["warnings"]


in_both_states = pytest.mark.parametrize("state", ["finished", "interrupted"])


@in_both_states
def test_new_outputs_are_missing_from_old_realizations_alone(oscillator, datasets, state):
    store(oscillator, state)
    assert f"Resumed with {OLD} " in resume(oscillator, "outputs", n=9, ranks=2).stdout
    assert "Resumed with 9 " in resume(oscillator, "outputs reordered").stdout
    assert "did not compute top_speed, spring_force." in warnings_of(oscillator)
    data, whole = datasets(oscillator.file), datasets(fresh(oscillator, "outputs"))
    for name in "samples/top_speed", "histories/spring_force":
        assert np.isnan(data[name][:OLD]).all()
        assert_array_equal(data[name][OLD:], whole[name][OLD:])
    for name in "samples/reach", "samples/energy", "histories/velocity", "statistics/position/std":
        assert_array_equal(data[name], whole[name])
    assert data["summary/top_speed/mean"] == pytest.approx(whole["samples/top_speed"][OLD:].mean())
    assert_allclose(data["statistics/spring_force/mean"],
                    whole["histories/spring_force"][OLD:].mean(axis=0, dtype=float))


@in_both_states
@pytest.mark.parametrize("before, after", [("", "reordered key"), ("outputs", "")])
def test_other_fields_and_a_new_key_change_no_bit(oscillator, assert_same_bits, state, before,
                                                  after):
    store(oscillator, state, release=before)
    assert f"Resumed with {OLD} " in resume(oscillator, after).stdout
    assert warnings_of(oscillator) == ""
    assert_same_bits(oscillator.file, fresh(oscillator, after))


def test_a_new_key_leaves_a_finished_study_alone_unless_it_is_set(oscillator):
    store(oscillator, "finished")
    for release in "key", "other_key":
        assert "nothing to do" in resume(oscillator, release, n=OLD).stdout
    refusal = resume(oscillator, "key", sets=["spring.speed=1 mm/s"], status=2).stderr
    assert "spring.speed (not set, now 1 mm/s)" in refusal


@in_both_states
@pytest.mark.parametrize("release, kept", [
    ("default", "spring.mass = 1 kg"),
    ("other_key", "spring.speed = 0 mm/s"),
    ("law", "random.spring.load = uniform 10%"),
])
def test_a_study_goes_on_with_the_defaults_that_it_began_with(oscillator, datasets, state, release,
                                                              kept):
    store(oscillator, state)
    for n, ranks in (9, 2 if release == "default" else None), (ALL, None):
        done = resume(oscillator, release, n=n, ranks=ranks)
        assert done.stderr.count(f"the defaults that it began with: {kept}.") == 1
        assert kept in warnings_of(oscillator)
    data = datasets(oscillator.file)
    load, stiffness = data["parameters/spring.load"], data["parameters/spring.stiffness"]
    assert_allclose(data["samples/final_position"], oscillator.position(2, load, stiffness))


def test_a_new_study_has_the_corrected_default(oscillator, datasets):
    store(oscillator, "finished")
    assert "defaults" not in oscillator("run", "-n", 1, "--force", release="default").stderr
    assert datasets(oscillator.file)["nominal/final_position"] == pytest.approx(
        oscillator.position(2, mass=2))


@in_both_states
@pytest.mark.parametrize("before, after, named", [
    (["spring.mass=1 kg"], [], "spring.mass (1 kg, now 2 kg)"),
    ([], ["spring.mass=2 kg"], "spring.mass (1 kg, now 2 kg)"),
    ([], ["spring.start=5 mm"], "spring.start (10 mm, now 5 mm)"),
])
def test_a_key_that_the_user_removed_or_changed_is_refused(oscillator, state, before, after, named):
    store(oscillator, state, sets=before)
    assert named in resume(oscillator, "default", sets=after, status=2).stderr


@in_both_states
def test_a_corrected_model_is_never_mixed_in_silence(oscillator, datasets, state):
    store(oscillator, state)
    for n in 9, ALL:
        assert "corrected (oscillator-1 plain" in resume(oscillator, "revision", n=n).stderr
        assert "the statistics mix the two" in warnings_of(oscillator)
    data = datasets(oscillator.file)
    exact = data["samples/first_force"]**2 / (2 * data["parameters/spring.stiffness"])
    assert_array_equal(np.isclose(data["samples/energy"], exact, rtol=1e-12, atol=0),
                       np.arange(ALL) >= OLD)


@in_both_states
def test_a_target_on_a_new_scalar_computes_the_old_realizations_again(oscillator, state,
                                                                      assert_same_bits):
    target = ["study.target=top_speed", "study.tolerance=5%"]
    store(oscillator, state)
    assert "computed again" in resume(oscillator, "outputs", n=500, sets=target).stderr
    assert warnings_of(oscillator) == ""
    assert_same_bits(oscillator.file, fresh(oscillator, "outputs", n=500, sets=target))


@pytest.mark.parametrize("setting", ["map.constraint=top_speed <= 500 mm/s",
                                     "map.objective=top_speed"])
def test_a_map_that_decides_by_a_new_scalar_is_computed_again(oscillator, assert_same_bits,
                                                              setting):
    oscillator("map", "-n", 2, sets=MAP)
    kept = oscillator("map", "-n", 4, "--resume", sets=MAP, release="outputs")
    assert "Resumed with 8 " in kept.stdout
    again = oscillator("map", "-n", 4, "--resume", sets=[*MAP, setting], release="outputs")
    assert "Resumed with 8 " in again.stdout and "computed again" in again.stderr
    assert_same_bits(oscillator.file, fresh(oscillator, "outputs", 4, "map", sets=[*MAP, setting]))


@pytest.mark.parametrize("offsets, release, kept", [
    ([HEADER, FIELDS], "", True),
    ([HEADER], "reordered", True),
    ([FIELDS], "reordered", False),  # the records have the right size, but not the right order
    ([FIELDS], "outputs", False),
    ([HEADER], "revision", False),
])
def test_a_damaged_front_costs_only_what_it_leaves_in_doubt(oscillator, assert_same_bits, offsets,
                                                            release, kept):
    store(oscillator, "interrupted")
    journal, = oscillator.journals()
    data = bytearray(journal.read_bytes())
    for offset in offsets:
        data[offset] ^= 1
    journal.write_bytes(data)
    done = resume(oscillator, release)
    assert (f"Resumed with {OLD} " in done.stdout, "damaged" in done.stderr) == (kept, not kept)
    assert_same_bits(oscillator.file, fresh(oscillator, release))
