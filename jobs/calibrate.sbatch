#!/bin/bash
# A calibration on the record that the case names, with N draws of the posterior:
#     sbatch --ntasks=64 jobs/calibrate.sbatch well.ini -n 256
#SBATCH --job-name=drillmc-calibrate
#SBATCH --time=2:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done calibrate "$@"
