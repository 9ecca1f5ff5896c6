#!/bin/bash
# Times a study of PER_RANK realizations a rank on 1, 2, 4, ... ranks, into scaling-JOB.csv:
#     sbatch --ntasks=64 jobs/scaling.sbatch well.ini
#SBATCH --job-name=drillmc-scaling
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${DRILLMC_JOBS:-jobs}/common.sh" || { echo "Source jobs/site.sh before sbatch." >&2; exit 2; }

table=scaling-$SLURM_JOB_ID.csv
scratch=scaling-$SLURM_JOB_ID.tmp
[ -f "$table" ] || echo "ranks,realizations,seconds,efficiency" >"$table"

for ((power = 1; power < 2 * job_ranks; power *= 2)); do
    ranks=$((power < job_ranks ? power : job_ranks))
    grep -q "^$ranks," "$table" && continue # an earlier attempt has timed it
    count=$((ranks * ${PER_RANK:-256}))
    mkdir -p "$scratch"
    start=$(date +%s.%N)
    launch "$ranks" run "$@" -n "$count" -o "$scratch/timed.h5" --force --quiet >/dev/null
    status=$?
    end=$(date +%s.%N)
    rm -rf "$scratch"
    requeue_if_stopped "$status"
    [ "$status" = 0 ] || exit "$status"
    row=$(LC_ALL=C awk -F, -v start="$start" -v end="$end" 'NR == 2 { one = $3 }
        END { t = end - start; printf "%.2f,%.2f", t, one ? one / t : 1 }' "$table")
    echo "$ranks,$count,$row" >>"$table"
done
cat "$table"
