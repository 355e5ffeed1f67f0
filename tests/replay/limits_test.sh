#!/usr/bin/env bash
# A run that passes a limit ends with a message and its status, also with only 4 GB of memory.
set -uo pipefail
program=$1
ulimit -v 4000000
faults=0

# ends STATUS TEXT SCENARIO
ends() {
    local said status=0
    said=$("$program" run - 2>&1 <<<"$3") || status=$?
    if [[ $status -ne $1 || $said != *"$2"* ]]; then
        printf 'wanted status %s and "%s", but got %s:\n%s\nfrom %s\n' "$1" "$2" $status "$said" "$3"
        faults=$((faults + 1))
    fi
}

ends 3 "threads" \
    '{"pool": {"kind": "cached"}, "timeline": [{"count": 1000000, "duration": "1h"}]}'
ends 3 "tasks are waiting or running" \
    '{"pool": {"kind": "single"}, "sources": [{"rate": 1e6, "to": "1m", "duration": "1h"}]}'
ends 3 "tasks are waiting or running" \
    '{"pool": {"kind": "scheduled", "corePoolSize": 1},
      "sources": [{"do": "schedule", "delay": "1h", "rate": 1e6, "to": "1m"}]}'
ends 3 "limit for one instant" \
    '{"pool": {"kind": "single"}, "until": "1s", "sources": [{"clients": 1, "duration": 0}]}'
ends 3 "limit for one instant" \
    '{"pool": {"kind": "scheduled", "corePoolSize": 0, "keepAliveTime": 0},
      "timeline": [{"do": "schedule", "delay": "1s"}]}'
ends 3 "idle workers have woken" \
    '{"pool": {"kind": "scheduled", "corePoolSize": 0},
      "timeline": [{"do": "schedule", "delay": "365d"}]}'
ends 3 "100 years" '{"pool": {"kind": "single"}, "timeline": [{"count": 3, "duration": "20000d"}]}'
ends 2 "until" '{"pool": {"kind": "single"}, "sources": [{"rate": 1, "duration": 1}]}'
ends 2 "until" \
    '{"pool": {"kind": "scheduled", "corePoolSize": 1},
      "timeline": [{"do": "scheduleAtFixedRate", "id": "tick", "period": "1s"},
                   {"do": "cancel", "task": "tick"}, {"do": "scheduleAtFixedRate", "period": "1s"}]}'

# Tasks nested as deeply as is allowed, each run by its caller, all on one fiber's stack.
task='"duration": 1'
for _ in {1..16}; do task="\"steps\": [{\"do\": \"submit\", $task}]"; done
nested='{"pool": {"corePoolSize": 1, "queue": "synchronous", "rejection": "callerRuns"},
         "timeline": [{'$task'}]}'
ends 0 "17  completed" "$nested"
"$program" run - --check-invariants --trace /dev/null --html - >/dev/null 2>&1 <<<"$nested" ||
    faults=$((faults + 1))

# A slow request keeps only itself: the 3,000,000 behind it would need over 300 MB.
ulimit -v 250000
ends 0 "3,000,000  completed" \
    '{"pool": {"kind": "fixed", "corePoolSize": 8}, "sources": [{"rate": 2000, "count": 3000000, "timeout": "2h",
      "duration": {"dist": "choice", "values": ["1ms", "1h"], "weights": [999999, 1]}}]}'

((faults == 0))
