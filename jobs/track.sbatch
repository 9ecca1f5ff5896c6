#!/bin/bash
# Follows the log that the case names. Submit it again when the log has grown:
#     sbatch --ntasks=8 jobs/track.sbatch well.ini
#SBATCH --job-name=drillmc-track
#SBATCH --time=0:30:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }
resume_until_done track "$@"
