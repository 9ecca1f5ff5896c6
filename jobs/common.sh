# shellcheck shell=bash
# What the job scripts share. A site's settings belong in site.sh.

# shellcheck source=jobs/site.sh
source "$(dirname "${BASH_SOURCE[0]}")/site.sh"
drillmc_modules
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

# The ranks may use all the memory of their job. A job that was submitted from within another one
# inherits these from it, and srun fails if two are set or one asks for more than this job has.
unset SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU SLURM_MEM_PER_NODE

# The scripts ask for no size, since their --ntasks would win over a user's --ntasks-per-node. A job
# that names no tasks gets a rank on each core that it was given: "64(x2),32" is 160 of them.
job_ranks=${SLURM_NTASKS:-$(awk -v RS=, -F'[(x)]+' -v each="${SLURM_CPUS_PER_TASK:-1}" \
    '{ ranks += int($1 / each) * ($2 + 0 ? $2 : 1) } END { print ranks }' \
    <<<"$SLURM_JOB_CPUS_PER_NODE")}
if [ -z "${SLURM_NTASKS:-}" ] && [ "$job_ranks" -le 2 ]; then
    echo "This job has only $job_ranks rank(s). For more, give sbatch --ntasks=32, say." >&2
fi

# launch RANKS ARGUMENT...
# All ranks end together, and srun must let them, or it reports a kill in place of their status. But
# once one has gone the others can only hang, so their time is limited.
launch() {
    srun --kill-on-bad-exit=0 --wait="$DRILLMC_WAIT" --ntasks="$1" "$DRILLMC" "${@:2}"
}

# Returns if drillmc's exit status was not a stop on request. 138 is SIGUSR1 before the handler.
requeue_if_stopped() {
    [ "$1" = 75 ] || [ "$1" = 138 ] || return 0
    if [ "${SLURM_RESTART_COUNT:-0}" -ge "$DRILLMC_REQUEUES" ]; then
        echo "Requeued $DRILLMC_REQUEUES times, which is the limit. Submit again to go on." >&2
    elif [ "$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T)" = RUNNING ]; then
        # Not otherwise: a job that its owner has cancelled must stay cancelled.
        echo "Requeueing job $SLURM_JOB_ID." >&2
        scontrol requeue "$SLURM_JOB_ID" || echo "Submit the same command again to go on." >&2
    fi
    exit 75
}

# resume_until_done COMMAND CASE [OPTION]...
resume_until_done() {
    local argument status=0
    for argument; do
        if [ "$argument" = --force ]; then
            echo "--force would discard the work at every requeue. Choose another file with -o." >&2
            exit 2
        fi
    done
    echo "Attempt $((${SLURM_RESTART_COUNT:-0} + 1)), $job_ranks ranks, $(date)" >&2
    launch "$job_ranks" "$@" --resume || status=$?
    requeue_if_stopped "$status"
    exit "$status"
}
