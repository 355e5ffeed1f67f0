#!/usr/bin/env bash
# A scenario that would keep the check busy for long is skipped, with the limit that it reached.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
cd "$work"
pool='"pool": {"corePoolSize": 1}'

scenario calls "{$pool, \"timeline\": [{\"count\": 1000000}]}"
scenario steps "{$pool,
    \"timeline\": [{\"steps\": [{\"do\": \"sleep\", \"duration\": 0, \"count\": 1000000000}]}]}"
scenario threads '{"pool": {"kind": "cached"}, "timeline": [{"count": 6000, "duration": 1}]}'
scenario endless '{"pool": {"kind": "scheduled", "corePoolSize": 1}, "until": "1000h",
    "timeline": [{"do": "scheduleAtFixedRate", "period": 1}]}'
scenario spin '{"pool": {"kind": "scheduled", "corePoolSize": 0, "keepAliveTime": 0},
    "timeline": [{"do": "schedule", "delay": 1}]}'
check 2 calls.json steps.json threads.json endless.json spin.json
says 'calls.json: cannot run more than 200,000 timeline' \
    'steps.json: cannot run more than 10,000,000 steps' 'threads.json: .* 5,000 threads' \
    'endless.json: cannot run more than 1,000,000 events' 'spin.json: cannot run .*it spins' \
    ': 0 same, 0 different, 5 skipped$'
