#!/usr/bin/env bash
# Runs every command that the README and the docs show, in their order: documented.sh SALVO.
# The files that they name are small ones here, and their limits are shortened.
set -euo pipefail
program=$(realpath "$1")
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

ln -s "$root/instances" instances
mkdir train
for name in city Leuven1 Flanders1 train/one; do
  "$program" generate cvrp --customers 30 --output "$name.vrp"
done
cp "$root/tests/faults/gtfs-dwell.zip" feed.zip
cp "$root/tests/faults/garage.csv" depots.csv
cp "$root/tests/faults/three.csv" stops.csv
cp "$root/tests/fuzz/seeds/routing/vroom.json" request.json
printf 'instances = ["city.vrp"]\niterations = 5\n' | tee study.toml >first.toml

salvo() {
  local words=()
  while (($# > 0)); do
    case $1 in
      --time-limit) words+=("$1" 0.1) && shift ;;
      --minutes) words+=("$1" 0.1) && shift ;;
      --iterations | --size | --repeats) shift ;;
      # These campaigns need the public instances, and another test reads them.
      bench/campaigns/*) words+=(study.toml) ;;
      --slurm) words+=(--slurm --dry-run) ;;
      --trials) words+=("$1" 8) && shift ;;
      *) words+=("${1/1,64,1024/1,2}") ;;
    esac
    shift
  done
  case ${words[0]} in
    solve) [[ ${words[*]} == *--time-limit* ]] || words+=(--time-limit 0.1) ;;
    speedup)
      rm -rf study
      words+=(--repeats 1 --iterations 2 --time-limit 0.1)
      [[ ${words[*]} == *--width* ]] || words+=(--width 1)
      [[ ${words[1]} != --* ]] || words+=(--size 20)
      ;;
    survey) rm -rf survey ;;
  esac
  "$program" "${words[@]}" || return
  # Only a survey of a GPU writes this file.
  [[ ${words[0]} != survey || -e survey/tuning.toml ]] || echo 'format = 1' >survey/tuning.toml
}

count=0
while IFS= read -r line; do
  count=$((count + 1))
  output=$(eval "${line#build/}" 2>&1 </dev/null) || { printf '%s\n%s\n' "$line" "$output" && exit 1; }
done < <(
  sed -nE 's/^    ((build\/)?salvo [a-z].*)/\1/p' "$root/README.md" "$root"/docs/*.md
  grep -ohE 'salvo solve --list-parameters[^`]*' "$root"/docs/*.md
)
((count > 30))
