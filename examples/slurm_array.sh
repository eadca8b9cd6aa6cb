#!/usr/bin/env bash
# Splits a video's pairs over a Slurm array:  sbatch slurm_array.sh FRAMES [OPTION...]
# FRAMES and the options are those of `geoflow video`. Without -o, the flow goes to flow/.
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
exec geoflow video "${1:?give a folder of frames, a pattern or a video}" -o 'flow/{i:06}.flo' \
  --resume --jobs "$cpus" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" "${@:2}"
