# shellcheck shell=bash
# Your cluster's settings. Edit them here, and `source` this file before sbatch.

# sbatch reads these when a job is submitted.
# export SBATCH_ACCOUNT=my_project
# export SBATCH_PARTITION=compute
# export SBATCH_MEM_PER_CPU=1G # if the default does not suit; sbatch --mem overrides it

# Each job calls this first. Load what drillmc was built with.
drillmc_modules() {
    : # module load gcc openmpi petsc slepc hdf5 gsl
}

# How srun starts MPI, if the site's default does not; `srun --mpi=list` shows the choices.
# export SLURM_MPI_TYPE=pmix

# How often a job may requeue itself.
DRILLMC_REQUEUES=${DRILLMC_REQUEUES:-20}

# The seconds for which the other ranks may go on once one has ended.
DRILLMC_WAIT=${DRILLMC_WAIT:-30}

# This folder, and the command: the one built beside it, or else the one on PATH.
DRILLMC_JOBS=$(cd "$(dirname "${BASH_SOURCE[0]:-$0}")" && pwd)
export DRILLMC_JOBS
DRILLMC=${DRILLMC:-$(command -v "$DRILLMC_JOBS/../build/drillmc" || echo drillmc)}
