#!/bin/sh
# One shard of a batch or a map for each task of a Slurm job array:
#   sbatch --array=1-8 job-array.sh batch cases.csv
# To run some shards again, in the same folder, list just those:
#   sbatch --array=1,3,5 job-array.sh batch cases.csv
# An array may start at 0. Task 0 then does the last shard, and every other task the shard of its own number.
#SBATCH --job-name=isosphere
#SBATCH --cpus-per-task=2
#SBATCH --mem=200M
#SBATCH --time=1:00:00

task=$SLURM_ARRAY_TASK_ID
last=${SLURM_ARRAY_TASK_MAX:-$SLURM_ARRAY_TASK_COUNT}
if [ "$SLURM_ARRAY_TASK_MIN" = 0 ] || [ "$SLURM_ARRAY_TASK_COUNT" -gt "$last" ]; then
    last=$((last + 1))
fi

# The array's size is not the number of shards when only some are run again. Unless SHARDS gives that number,
# it is taken from the label of the newest part in this folder.
if [ -z "$SHARDS" ]; then
    for part in $(ls -t part-*.csv 2>/dev/null); do
        labelled=$(sed -n 's/^shards = //p' "$part.shard" 2>/dev/null)
        [ -n "$labelled" ] && break
    done
    if [ "${labelled:-0}" -ge "$last" ]; then
        SHARDS=$labelled
    elif [ "$last" -eq "$SLURM_ARRAY_TASK_COUNT" ] && [ ! -e "part-$((last + 1)).csv" ]; then
        SHARDS=$last
    else
        echo "Cannot tell how many shards the whole run has: give it as in 'SHARDS=8 sbatch ...'" >&2
        exit 2
    fi
fi

[ "$task" -eq 0 ] && task=$SHARDS
echo "shard $task of $SHARDS" >&2
exec isosphere "$@" --shard "$task/$SHARDS" --output "part-$task.csv"
