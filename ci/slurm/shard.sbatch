#!/usr/bin/env bash
#SBATCH --job-name=lockstep-shard
#SBATCH --requeue
#SBATCH --open-mode=append
# One task of the array that `submit` makes: shard.sbatch LOCKSTEP DIR SHARDS fuzz|check [FLAG…]
set -euo pipefail

lockstep=$1 folder=$2 shards=$3 job=$4
shift 4
name=$folder/shards/$job-$SLURM_ARRAY_TASK_ID
common=(--shard "$SLURM_ARRAY_TASK_ID/$shards")
[[ " $* " =~ \ (-j|--jobs) ]] || common+=(--jobs "${SLURM_CPUS_PER_TASK:-1}")
mkdir -p "$folder/shards"

# Slurm's SIGTERM reaches the command too, which then saves and reports. This script must outlast that.
trap : TERM
status=0
if [[ $job == fuzz ]]; then
  "$lockstep" fuzz --dir "$name" "${common[@]}" "$@" || status=$?
else
  "$lockstep" check --out "$name" --format json "${common[@]}" "$@" >"$name.draft" || status=$?
  [[ ! -s $name.draft ]] || mv "$name.draft" "$name.json"
fi
# The folder may hold an earlier night's work, so the merging job needs to know how this one ended.
echo "$SLURM_ARRAY_JOB_ID $status" >"$name.status"
exit "$status"
