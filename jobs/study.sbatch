#!/bin/bash
# A Monte Carlo study. Options after the case go to drillmc:
#     sbatch --ntasks=64 jobs/study.sbatch well.ini -n 100000 -o well.h5
#SBATCH --job-name=drillmc-study
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done run "$@"
