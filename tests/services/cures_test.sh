#!/usr/bin/env bash
# Each sick service misses its goal, and meets it with the cure that its description names.
# diagnose finds the cause that the service was written to have, and its own first cure works too.
set -euo pipefail
program=$1
cd "$2/scenarios/services"

declare -A causes=(
    [healthy.json]=none
    [slow-dependency.json]="dependency payments"
    [connection-across-call.json]="resource db"
    [two-connections.json]="resource db"
    [fan-out.json]="threads async"
    [thrashing-database.json]="capacity postgres"
    [lock-across-call.json]="lock rates"
    [leak.json]="leak db"
    [connector-limit.json]="connections http"
)

fail() {
    echo "FAILED: $file: $*"
    exit 1
}

# check_on_seeds STATUS ARGUMENT...: check ends with this status on each of three seeds.
check_on_seeds() {
    local wanted=$1 seed status
    shift
    for seed in 1 101 102; do
        status=0
        "$program" check "$file" --seed $seed "$@" >/dev/null || status=$?
        ((status == wanted)) || fail "status $status, not $wanted, from: check --seed $seed $*"
    done
}

# Prints the root cause, and then the first cure with an argument on each line.
diagnose() {
    "$program" diagnose "$file" --format json | python3 -c '
import json, sys
found = json.load(sys.stdin)
print("none" if found["healthy"] else "{id} {subject}".format(**found["causes"][0]))
cure = next((tried["set"] for tried in found["experiments"] if tried["cures"]), {})
for key, value in cure.items():
    print(f"--set={key}={json.dumps(value)}")'
}

for file in *.json; do
    mapfile -t found < <(diagnose)
    [[ ${found[0]-} == "${causes[$file]}" ]] ||
        fail "the cause is ${causes[$file]}, not ${found[0]-}"
    if [[ ${causes[$file]} == none ]]; then
        check_on_seeds 0
        continue
    fi
    check_on_seeds 1
    read -ra cure < <(grep -o -- '--set [^"]*' "$file")
    check_on_seeds 0 "${cure[@]}"
    check_on_seeds 0 "${found[@]:1}"
done
