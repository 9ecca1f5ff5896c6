"""The file systems and shortages of a cluster, as imitations.c imitates them."""

import os
import socket

import pytest


def names_in(folder):
    return {path.name for path in folder.iterdir()}


@pytest.fixture(scope="module")
def sound(module_drillmc, tiny_case):
    module_drillmc("run", tiny_case)
    return module_drillmc.folder / "tiny.h5"


def test_nfs_neither_widens_rows_nor_keeps_the_folder(drillmc, tiny_case, sound, assert_same_bits):
    """A colon in the path rules out MPI-IO."""
    drillmc("run", tiny_case, "-o", "12:00.h5", ranks=2,
            through=drillmc.imitating(WHOLE_PAGES=1, KEEP_OPEN=1))
    assert_same_bits(drillmc.folder / "12:00.h5", sound)
    assert names_in(drillmc.folder) == {"12:00.h5"}


def test_nfs_may_report_a_failure_after_a_link_or_a_rename_has_succeeded(
        drillmc, tiny_case, sound, assert_same_bits):
    for options in ([], ["--force"]):
        drillmc("run", tiny_case, *options, through=drillmc.imitating(LOST_ANSWERS=1))
        assert_same_bits(drillmc.folder / "tiny.h5", sound)
        assert names_in(drillmc.folder) == {"tiny.h5"}


def test_rows_that_are_spoilt_anyway_cost_no_work(drillmc, tiny_case, sound, assert_same_bits):
    done = drillmc("run", tiny_case, "-o", "12:00.h5", ranks=2, status=1,
                   through=drillmc.imitating(SPOIL_ROWS=1))
    assert done.stderr.count("read back otherwise") == 1
    assert names_in(drillmc.folder) == {"12:00.h5.saved"}
    assert "Resumed with 16" in drillmc("run", tiny_case, "-o", "12:00.h5", "--resume").stdout
    assert_same_bits(drillmc.folder / "12:00.h5", sound)


@pytest.mark.parametrize("kind", [{}, {"LATE": 1}, {"HOLLOW": 1}])
def test_a_quota_that_fills_anywhere_is_reported(drillmc, tiny_case, sound, assert_same_bits, kind):
    size = sound.stat().st_size
    for quota in (size // 2, size - 8):
        done = drillmc("run", tiny_case, "--resume", status=1,
                       through=drillmc.imitating(QUOTA=quota, **kind))
        assert done.stderr.count("Disk quota exceeded") == 1
        assert names_in(drillmc.folder) == {"tiny.h5.saved"}
    drillmc("run", tiny_case, "--resume")
    assert_same_bits(drillmc.folder / "tiny.h5", sound)


@pytest.mark.parametrize("local", ["flock", "all"])
def test_a_job_on_another_host_is_left_alone(drillmc, tiny_case, local):
    first = drillmc.start("run", tiny_case, "-n", 50000, sets=["time.duration=1 s"],
                          through=drillmc.imitating(HOST_NAMED="node7"))
    try:
        drillmc.wait_until(lambda: list(drillmc.folder.glob("*.saved/*.journal")), first)
        before = names_in(drillmc.folder)
        done = drillmc("run", tiny_case, "--partial", status=2,
                       through=drillmc.imitating(LOCAL_LOCKS=local))
        assert f"process {first.pid} on node7" in done.stderr
        assert names_in(drillmc.folder) == before
    finally:
        first.kill()
    drillmc.finish(first, status=None)
    os.utime(drillmc.folder / "tiny.h5.lock", (0, 0))  # spares the wait for a sign of life
    drillmc("run", tiny_case, "--force")
    assert names_in(drillmc.folder) == {"tiny.h5"}


def test_a_host_that_has_its_own_folder_is_named_before_any_work(drillmc, tiny_case):
    (drillmc.folder / "own").mkdir()
    apart = ["sh", "-c", '[ "$OMPI_COMM_WORLD_RANK$PMI_RANK" = 0 ] || cd own; exec "$@"', "sh"]
    done = drillmc("run", tiny_case, ranks=2, through=apart, status=2)
    assert f"rank 1 on {socket.gethostname()}: this host does not see the folder" in done.stderr
    assert names_in(drillmc.folder) == {"own"}


def test_no_memory_for_petsc_names_the_host_and_the_cause(drillmc, tiny_case):
    done = drillmc("modes", tiny_case, sets=["model.elements=5000"], status=1,
                   through=drillmc.imitating(MOST_ALIGNED=300000))
    assert f"not enough memory on {socket.gethostname()}" in done.stderr
