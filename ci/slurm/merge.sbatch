#!/usr/bin/env bash
#SBATCH --job-name=lockstep-merge
# The job that `submit` makes wait for the array: merge.sbatch LOCKSTEP DIR SHARDS fuzz|check ARRAY
# It merges whatever the shards left into DIR/merged, and exits with 3 if any of them did not do its job.
set -euo pipefail

lockstep=$1 folder=$2 shards=$3 job=$4 array=$5
sources=() incomplete=false
for ((shard = 0; shard < shards; shard++)); do
  name=$folder/shards/$job-$shard
  [[ ! -f $name/campaign.json ]] || sources+=("$name")
  [[ ! -f $name.json ]] || sources+=("$name.json")
  if ! grep -qsx "$array [01]" "$name.status"; then
    echo "error: shard $shard did not finish; see $folder/logs/shard-$shard.log" >&2
    incomplete=true
  fi
done

status=3
if ((${#sources[@]} > 0)); then
  status=0
  "$lockstep" merge "${sources[@]}" --dir "$folder/merged" || status=$?
fi
if $incomplete; then status=3; fi
echo "$status" >"$folder/status"
exit "$status"
