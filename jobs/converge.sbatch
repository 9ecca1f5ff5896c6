#!/bin/bash
# A convergence study, or with --model the error budget:
#     sbatch --ntasks=64 jobs/converge.sbatch well.ini -n 16384 -o converge.h5
#SBATCH --job-name=drillmc-converge
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done converge "$@"
