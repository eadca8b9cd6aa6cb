#!/usr/bin/env bash
# Splits a list of pairs over a Slurm array:  sbatch slurm_array.sh pairs.txt
# Submit it again after a failure or a time limit; finished pairs are skipped.
#SBATCH --job-name=geoflow
#SBATCH --array=0-15
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
set -euo pipefail

shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
# Not every cluster binds a task to its CPUs, so geoflow is told how many are its own.
cpus=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$cpus
exec geoflow batch "${1:?give the list of pairs}" --resume --jobs "$cpus" \
  --shard "$shard/$SLURM_ARRAY_TASK_COUNT"
