#!/bin/bash
# A robust operating map, with N realizations at each point:
#     sbatch --ntasks=64 jobs/map.sbatch well.ini -n 128 -o map.h5
#SBATCH --job-name=drillmc-map
#SBATCH --time=2:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done map "$@"
