"""`import drillmc` beside launchers, other libraries, threads, forks and signals."""

import signal
import sys
import textwrap
from importlib.util import find_spec
from pathlib import Path

import pytest

ROD = """\
[string]
length = 1000 m
[well]
survey = level.csv
[model]
beam_length = none
cell = 200 m
[wall]
friction = {}
[bit]
law = none
[drive]
axial_speed = 0
[time]
duration = 1 s
disturbance = 0
"""
START = """\
import os, sys, warnings
import drillmc
warnings.simplefilter("ignore", drillmc.ModelWarning)
TINY, LONG = sys.argv[1], {"time.duration": "10000 s", "time.output_step": "100 s"}

def friction(case, rows=1):
    "Of a level hole, from the torque on the default tube."
    torque = case.evaluate({"mud.density": [0] * rows})["mean_drive_torque"][0]
    return round(torque / (7900 * 3.14159 * (0.08**2 - 0.05**2) * 9.81 * 1000 * 0.08), 2)

def stress():
    return drillmc.Case(TINY).evaluate({})["max_stress"][0]

def workers():
    return [int(pid) for task in os.listdir("/proc/self/task")
            for pid in open(f"/proc/self/task/{task}/children").read().split()]
"""


@pytest.fixture
def script(drillmc, tiny_case):
    """Starts Python, in a folder with the rods 0.ini and 1.ini, whose frictions are 0.1 and 0.3."""
    (drillmc.folder / "level.csv").write_text("MD (m),Inc (deg),Azi (deg)\n0,90,0\n1000,90,0\n")
    for index, friction in enumerate((0.1, 0.3)):
        (drillmc.folder / f"{index}.ini").write_text(ROD.format(friction))

    def start(text, env=(), **options):
        (drillmc.folder / "script.py").write_text(START + textwrap.dedent(text))
        return drillmc.start("-B", "script.py", tiny_case, program=sys.executable, env={
            "PYTHONPATH": str(drillmc.root / "postproc"),
            "DRILLMC_LIBRARY": str(drillmc.build / "libdrillmc.so.1"), **dict(env)}, **options)
    return start


def test_each_rank_has_its_own_case_and_no_rank_needs_the_others(drillmc, script):
    done = drillmc.finish(script("""
        rank = int(os.environ.get("OMPI_COMM_WORLD_RANK") or os.environ["PMI_RANK"])
        print(f"{rank}:{friction(drillmc.Case(f'{rank}.ini'))}", end=" ")
        assert rank == 0 or stress() > 0
        """, ranks=2))
    assert sorted(done.stdout.split()) == ["0:0.1", "1:0.3"]


def test_mpi4py_may_start_after_a_beam_and_end_before_one(drillmc, script, missing):
    if not find_spec("mpi4py"):
        missing("python3-mpi4py")
    drillmc.finish(script("""
        first = stress()
        from mpi4py import MPI
        assert MPI.COMM_WORLD.allgather(stress()) == [first, first]
        MPI.Finalize()
        assert stress() == first
        """, ranks=2))


def test_a_task_of_srun_without_pmi_computes_a_beam(drillmc, script):
    """tests/jobs/on_slurm.py has the real srun."""
    drillmc.finish(script("assert stress() > 0", env={
        "SLURM_JOBID": "7", "SLURM_STEPID": "0", "SLURM_STEP_ID": "0", "SLURM_NODELIST": "node1",
        "SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"}))


def test_the_process_is_left_as_it_was_and_may_start_mpirun(drillmc, script):
    crowded = "--oversubscribe" if drillmc.is_open_mpi() else ""
    drillmc.finish(script(f"""
        def loaded():
            return {{line.split()[-1] for line in open("/proc/self/maps")
                    if any(name in line for name in ("libmpi", "libhdf5", "libdrillmc"))}}
        before = loaded()
        first = stress()
        assert loaded() == before
        assert os.system(f"mpirun {crowded} -n 2 {drillmc.build}/drillmc solve {{TINY}}") == 0
        results = drillmc.open("tiny.h5")
        assert results.attrs["ranks"] == 2 and results["nominal/max_stress"] == first
        """))


def test_a_case_goes_to_threads_and_to_other_processes_without_its_files(drillmc, script):
    drillmc.finish(script("""
        import multiprocessing, pickle
        from concurrent.futures import ThreadPoolExecutor
        if __name__ == "__main__":
            with ThreadPoolExecutor(2) as pool:
                cases = list(pool.map(drillmc.Case, ["0.ini", "1.ini"]))
                assert list(pool.map(friction, cases * 8)) == [0.1, 0.3] * 8
                assert pool.submit(stress).result() == stress()
            stored = pickle.dumps(cases)
            for name in ("0.ini", "1.ini", "level.csv"):
                os.remove(name)
            for method in ("fork", "spawn"):
                with multiprocessing.get_context(method).Pool(1) as pool:
                    assert pool.map(friction, pickle.loads(stored)) == [0.1, 0.3]
            assert list(map(friction, cases)) == [0.1, 0.3]
        """))


def test_a_case_is_read_from_the_folder_and_the_pipes_of_the_caller(drillmc, script):
    drillmc.finish(script("""
        drillmc.Case("0.ini")
        reading, writing = os.pipe()
        os.write(writing, open("1.ini", "rb").read())
        os.close(writing)
        os.mkdir("inner")
        os.chdir("inner")
        assert friction(drillmc.Case(f"/dev/fd/{reading}", {"well.survey": "../level.csv"})) == 0.3
        """))


def test_a_signal_does_what_its_handler_says(drillmc, script):
    """A batch system signals every process of a job."""
    drillmc.finish(script("""
        import signal
        def give_up(*_):
            raise TimeoutError
        case, slow, heard = drillmc.Case("0.ini"), drillmc.Case("0.ini", LONG), []
        signal.signal(signal.SIGALRM, give_up)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            friction(slow, 9999)
            sys.exit("it went on")
        except TimeoutError:
            assert workers() == []

        assert friction(case) == 0.1
        before = workers()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
            signal.signal(number, lambda *_: heard.append(1))
            os.killpg(0, number)
        assert friction(case) == 0.1 and len(heard) == 3 and workers() == before

        signal.signal(signal.SIGALRM, lambda *_: os.kill(before[0], signal.SIGKILL))
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            friction(slow, 9999)
            sys.exit("it went on")
        except drillmc.Error as error:
            assert "status -9" in str(error) and friction(case) == 0.1
        """, start_new_session=True))


def test_nothing_computes_on_when_the_caller_is_killed(drillmc, script):
    """The worker has the same pipes, so they close only when it has gone too."""
    process = script("""
        case = drillmc.Case("0.ini", LONG)
        print(*workers(), flush=True)
        friction(case, 9999)
        """)
    worker = int(process.stdout.readline())
    drillmc.wait_until(lambda: "State:\tR" in Path(f"/proc/{worker}/status").read_text(), process)
    process.kill()
    drillmc.finish(process, status=-signal.SIGKILL, timeout=30)
