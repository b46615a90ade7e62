#!/bin/sh
# One shard of a batch or a map for each task of a Slurm job array, numbered from 1:
#   sbatch --array=1-8 job-array.sh batch cases.csv
#SBATCH --job-name=isosphere
#SBATCH --cpus-per-task=2
#SBATCH --mem=200M
#SBATCH --time=1:00:00

# To run some shards again, set SHARDS to the size of the whole array.
exec isosphere "$@" \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --output "part-$SLURM_ARRAY_TASK_ID.csv"
