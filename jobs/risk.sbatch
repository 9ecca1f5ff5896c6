#!/bin/bash
# The chance of the event that the case names:
#     sbatch --ntasks=64 jobs/risk.sbatch well.ini
#SBATCH --job-name=drillmc-risk
#SBATCH --time=2:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done risk "$@"
