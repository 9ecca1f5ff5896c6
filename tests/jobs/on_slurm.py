"""The job scripts on a private one-node SLURM. It needs root, so only `make test-slurm` runs it."""

import csv
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import pytest

CONFIGURATION = """\
ClusterName=drillmc
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
# A requeued job waits until its credential has expired.
AuthInfo=socket={home}/munge.socket,cred_expire=5
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
TmpFS={home}
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=pmix
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=unusable Nodes={host} Default=YES State=DOWN
PartitionName=work Nodes={host} State=UP
"""
ENDED = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL"}


def wait_for(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        first.bind(("127.0.0.1", 0))
        second.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]


class Cluster:
    def __init__(self, home, command):
        self.home, self.folder, self.daemons = home, command.folder, []
        inherited = {name: value for name, value in os.environ.items()
                     if not re.match("SLURM|SBATCH|SRUN|SQUEUE|SCANCEL|DRILLMC", name)}
        self.environment = {**inherited, "SLURM_CONF": str(home / "slurm.conf"),
                            "PATH": os.environ["PATH"] + ":/usr/sbin",
                            "DRILLMC": str(command.build / "drillmc"),
                            "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
                            "OMPI_MCA_mpi_yield_when_idle": "1"}
        # As a user would: a copy of the folder, with the site's partition filled in.
        self.jobs = shutil.copytree(command.root / "jobs", home / "my jobs")
        site = self.jobs / "site.sh"
        site.write_text(site.read_text().replace("# export SBATCH_PARTITION=compute",
                                                 "export SBATCH_PARTITION=work"))

    def start(self):
        host = socket.gethostname().split(".")[0]
        assert socket.gethostbyname(socket.gethostname()).startswith("127."), (
            "SLURM would listen on this host's own address, which is not a loopback one, and "
            "`unshare --net` is not allowed here")
        home = self.home
        (home / "slurm.conf").write_text(
            CONFIGURATION.format(host=host, home=home, ports=free_ports()))
        (home / "spool").mkdir()
        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(os.urandom(128))
        self.launch("munged", "--foreground", f"--socket={home}/munge.socket",
                    f"--key-file={home}/munge.key", f"--pid-file={home}/munge.pid",
                    f"--seed-file={home}/munge.seed")
        wait_for((home / "munge.socket").exists, "munged", 30)
        self.launch("slurmctld", "-D")
        self.launch("slurmd", "-D")
        wait_for(self.is_ready, "an idle node", 60)

    def is_ready(self):
        assert all(daemon.poll() is None for daemon in self.daemons), "a daemon has ended"
        return "idle" in self.run("sinfo", "-h", "-p", "work", "-o", "%t", check=False)

    def launch(self, *line):
        with open(self.home / f"{line[0]}.log", "w") as log:
            self.daemons.append(subprocess.Popen(line, stdout=log, stderr=log, cwd=self.home,
                                                 env=self.environment))

    def stop(self):
        try:
            if len(self.daemons) == 3 and all(d.poll() is None for d in self.daemons):
                self.run("scancel", "--partition=work", check=False)
                wait_for(lambda: not self.run("squeue", "-h", check=False), "the jobs to end", 60)
        finally:
            for daemon in reversed(self.daemons):
                daemon.terminate()
                try:
                    daemon.wait(15)
                except subprocess.TimeoutExpired:
                    daemon.kill()
            for log in self.home.glob("*.log"):
                print(log.read_text()[-3000:])  # pytest shows it only after a failure

    def run(self, *line, check=True, **variables):
        done = subprocess.run([str(word) for word in line], cwd=self.folder, text=True, timeout=60,
                              env={**self.environment, **variables}, capture_output=True)
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout.strip()

    def submit(self, script, *arguments, ranks=2, options=(), **variables):
        return Job(self, self.run(
            "bash", "-c", 'source "$0" && sbatch "$@"', self.jobs / "site.sh", "--parsable",
            *([f"--ntasks={ranks}"] if ranks else []), *options, self.jobs / f"{script}.sbatch",
            *arguments, **variables))


class Job:
    def __init__(self, cluster, number):
        self.cluster, self.number = cluster, number

    def __getitem__(self, field):
        shown = self.cluster.run("scontrol", "show", "job", self.number)
        return re.search(rf"\b{field}=(\S+)", shown)[1]

    def log(self):
        path = self.cluster.folder / f"slurm-{self.number}.out"
        return path.read_text() if path.exists() else ""

    def await_work(self, results):
        """Waits until the job has saved a batch, beyond the header of its journal."""
        saved = self.cluster.folder / f"{results}.saved"

        def has_saved():
            assert self["JobState"] not in ENDED, self.log()
            return any(path.stat().st_size > 4096 for path in saved.glob("*.journal"))

        wait_for(has_saved, "saved work")

    def finish(self, state="COMPLETED"):
        wait_for(lambda: self["JobState"] in ENDED, f"job {self.number}")
        assert self["JobState"] == state, self.log()


@pytest.fixture(scope="module")
def cluster(module_drillmc):
    # munged wants a socket that everybody can reach, which pytest's own folder is not.
    with tempfile.TemporaryDirectory(prefix="drillmc-slurm-", dir="/tmp") as home:
        os.chmod(home, 0o755)
        private = Cluster(Path(home), module_drillmc)
        try:
            private.start()
            yield private
        finally:
            private.stop()


@pytest.fixture(scope="module", autouse=True)
def short_of_time(cluster, tiny_case):
    """A job that is due its warning at once. SLURM looks every 30 s, so it runs beside the rest."""
    return cluster.submit("study", tiny_case, "-n", 4096, "-o", "long.h5", "--set",
                          "time.duration=200 s", "--set", "time.output_step=1 s", ranks=1,
                          options=["--time=2"], DRILLMC_REQUEUES="1")


def test_an_interrupted_study_requeues_and_equals_an_unbroken_one(
        cluster, module_drillmc, tiny_case, assert_same_bits):
    study = [tiny_case, "-n", 192, "--set", "time.duration=4 s"]
    job = cluster.submit("study", *study, "-o", "broken run.h5")
    job.await_work("broken run.h5")
    cluster.run("scancel", "--signal=USR1", job.number)
    module_drillmc("run", *study, "-o", "unbroken.h5")
    job.finish()
    assert job["Restarts"] == "1"
    assert re.search("Attempt 1.*Requeueing.*Attempt 2", job.log(), re.DOTALL)
    assert_same_bits(cluster.folder / "broken run.h5", cluster.folder / "unbroken.h5")


def test_a_cancelled_job_stays_cancelled_and_keeps_its_work(cluster, tiny_case):
    job = cluster.submit("study", tiny_case, "-n", 4096, "--set", "time.duration=2 s",
                         "-o", "cut.h5")
    job.await_work("cut.h5")
    cluster.run("scancel", job.number)
    job.finish("CANCELLED")
    assert job["Restarts"] == "0"
    assert list((cluster.folder / "cut.h5.saved").glob("*.journal"))


@pytest.mark.parametrize("script, options", [
    ("converge", []), ("map", ["-n", 4, "--set", "map.points=2 2"])])
def test_a_script_gives_the_bits_of_its_command(
        cluster, module_drillmc, tiny_case, assert_same_bits, script, options):
    job = cluster.submit(script, tiny_case, *options, "-o", f"{script}.h5")
    module_drillmc(script, tiny_case, *options, "-o", f"{script}_alone.h5")
    job.finish()
    assert_same_bits(cluster.folder / f"{script}.h5", cluster.folder / f"{script}_alone.h5")


def test_a_log_is_tracked_as_by_the_command(cluster, module_drillmc, assert_same_bits):
    module_drillmc("init", "rig.ini", "--from", "log")
    job = cluster.submit("track", "rig.ini")
    module_drillmc("track", "rig.ini", "-o", "rig_alone.h5")
    job.finish()
    assert_same_bits(cluster.folder / "rig.h5", cluster.folder / "rig_alone.h5")


def test_the_scaling_run_times_each_rank_count(cluster, tiny_case):
    job = cluster.submit("scaling", tiny_case, ranks=3, PER_RANK="8")
    job.finish()
    with open(cluster.folder / f"scaling-{job.number}.csv") as table:
        rows = list(csv.DictReader(table))
    assert [(row["ranks"], row["realizations"]) for row in rows] == [
        ("1", "8"), ("2", "16"), ("3", "24")]
    assert not list(cluster.folder.glob("scaling-*.tmp"))


@pytest.mark.parametrize("mistake, message", [
    (["--set", "bit.fiction=1"], "bit.friction"), (["--force"], "every requeue")])
def test_a_mistake_fails_the_job_without_a_requeue(cluster, tiny_case, mistake, message):
    job = cluster.submit("study", tiny_case, *mistake)
    job.finish("FAILED")
    assert (job["ExitCode"], job["Restarts"]) == ("2:0", "0")
    assert message in job.log()


@pytest.mark.parametrize("size, ranks", [
    (["--nodes=1", "--ntasks-per-node=3"], 3), (["--mincpus=3"], 3), ([], 1)])
def test_the_size_that_is_asked_for_is_the_size_that_runs(cluster, tiny_case, size, ranks):
    job = cluster.submit("study", tiny_case, "-o", f"size{len(size)}.h5", ranks=None, options=size)
    job.finish()
    with h5py.File(cluster.folder / f"size{len(size)}.h5") as file:
        assert file.attrs["ranks"] == ranks
    assert ("--ntasks=32" in job.log()) == (not size)


@pytest.mark.parametrize("options, inherited, granted", [
    (["--mem=3G"], {}, "3G"), (["--mem-per-cpu=2G"], {}, "4G"), ([], {}, "1000M"),
    (["--mem=3G"], {"SBATCH_MEM_PER_CPU": "1G"}, "3G"),
    (["--mem=3G"], {"SLURM_MEM_PER_CPU": "4096"}, "3G"),
    (["--mem-per-cpu=1G"], {"SLURM_MEM_PER_NODE": "8192"}, "2G")])
def test_memory_may_be_asked_for_in_any_way_and_from_within_another_job(
        cluster, tiny_case, options, inherited, granted):
    job = cluster.submit("study", tiny_case, "-o", "memory.h5", options=options, **inherited)
    job.finish()
    assert f"mem={granted}," in job["TRES"]


def test_one_killed_rank_ends_the_job_where_mpi_would_not(cluster, tiny_case):
    """Under PMI-2 the other ranks just wait, as this stand-in does."""
    stand_in = cluster.folder / "one-dies"
    stand_in.write_text('#!/bin/sh\n[ "$SLURM_PROCID" = 0 ] || kill -KILL $$\nexec sleep 3000\n')
    stand_in.chmod(0o755)
    cluster.submit("study", tiny_case, DRILLMC=str(stand_in), SLURM_MPI_TYPE="pmi2",
                   DRILLMC_WAIT="1").finish("FAILED")


def test_tasks_that_mpi_does_not_join_are_refused(cluster, tiny_case):
    job = cluster.submit("study", tiny_case, "-o", "stray.h5", SLURM_MPI_TYPE="none")
    job.finish("FAILED")
    assert job["ExitCode"] == "2:0" and job.log().count("--mpi=pmix") == 1
    assert not list(cluster.folder.glob("stray*"))


@pytest.mark.parametrize("kind", ["none", "pmix"])
def test_commands_run_in_a_shell_under_srun(cluster, tiny_case, kind):
    said = cluster.run("srun", "--partition=work", f"--mpi={kind}", "sh", "-ec",
                       '"$DRILLMC" --help; "$DRILLMC" check "$0"; "$DRILLMC" check "$0"; true',
                       tiny_case)
    assert said.count("Estimated cost") == 2


@pytest.mark.parametrize("kind", ["none", "pmi2", "pmix"])
def test_python_computes_a_beam_in_each_task_of_srun(cluster, module_drillmc, tiny_case, kind):
    said = cluster.run(
        "srun", "--partition=work", "--ntasks=2", f"--mpi={kind}", sys.executable, "-Bc",
        "import drillmc, sys; print(drillmc.Case(sys.argv[1]).evaluate({})['status'])", tiny_case,
        PYTHONPATH=str(module_drillmc.root / "postproc"),
        DRILLMC_LIBRARY=str(module_drillmc.build / "libdrillmc.so.1"))
    assert said.split() == ["[0]", "[0]"]


def test_the_warning_before_the_time_limit_requeues(short_of_time):
    wait_for(lambda: short_of_time["Restarts"] == "1", "the requeue", 100)
    assert "Requeueing" in short_of_time.log()
