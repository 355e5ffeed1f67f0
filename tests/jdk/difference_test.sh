#!/usr/bin/env bash
# A poolscope whose trace is wrong is caught, and at the right place.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
cd "$root"

# check_doctored FILTER: checks a poolscope whose trace goes through this shell command.
check_doctored() {
    cat >"$work/doctored" <<EOF
#!/usr/bin/env bash
[[ \$1 == run ]] || exec "$program" "\$@"
"$program" "\$@" | { $1; }
EOF
    chmod +x "$work/doctored"
    check "${2:-1}" --poolscope "$work/doctored" scenarios/seven-tasks.json
}

# 8 returns, 1 rejection, 6 tasks and 4 workers that start and end, and the termination.
check_doctored cat 0
says '^same +scenarios/seven-tasks.json: no difference in 30 events$'

# The manual shows this report: the second worker to start takes the wrong task.
check_doctored "sed '/task_start/s/job#2/job#3/'"
# shellcheck disable=SC2016 # The backquotes are Markdown.
diff <(sed -n '/^```text$/,/^```$/{/```/!p}' docs/contributing/jdk-check.md | grep -v '^JDK ') \
    <(grep -v '^JDK ' "$work/output") || fail "the manual shows another report"

check_doctored "sed '/worker_exit/s/1100000000/1100000001/'"
says 'JDK: +1100ms +pool-. +worker_exit' 'poolscope: +1100.000001ms +pool-. +worker_exit'

check_doctored "sed '/task_end/s/pool-1/pool-9/'"
says 'JDK: +100ms +pool-1 +task_end task=job#1' 'poolscope: +100ms +pool-9 +task_end task=job#1'

check_doctored "sed '/\"reject\"/d'"
# Before the rejection, 6 calls return, and 4 workers each start and start a task.
says 'first at event 15$' 'JDK: +0ms +main +reject task=job#7$'

check_doctored true
says 'first at event 1$' 'poolscope: \(no more events\)'

check_doctored "sed '\$a {\"t\":6000000000,\"thread\":\"pool-5\",\"event\":\"worker_start\"}'"
says 'first at event 31$' 'JDK: +\(no more events\)' 'poolscope: +6000ms +pool-5 +worker_start$'

check_doctored "cat; echo 'it broke' >&2; exit 134"
says 'the JDK runs it, but poolscope fails' '^  it broke$'

check_doctored "cat; echo 'no event'"
says 'not JSON Lines'
