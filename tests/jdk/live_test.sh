#!/usr/bin/env bash
# A live run works, and tells agreement from difference. Times on a shared machine prove nothing, so
# only what does not hang on them is asserted.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
cd "$work"

# Over HTTP and HikariCP, every page is served. The dependency always fails, so each of the 5
# payments is tried twice in vain.
scenario service '{
  "pools": {"http": {"kind": "tomcat"}, "async": {"corePoolSize": 2}},
  "resources": {"db": {"permits": 2, "timeout": "30s"}},
  "dependencies": {"bank": {"latency": "1ms",
                            "outages": [{"from": 0, "to": "1h", "failureRate": 1}]}},
  "sources": [
    {"name": "pages", "rate": 100, "count": 15, "steps": [
      {"do": "use", "resource": "db", "duration": "2ms"}, {"do": "compute", "duration": "100us"},
      {"do": "invokeAll", "pool": "async", "tasks": [{"count": 2, "duration": "1ms"}]}]},
    {"name": "pay", "rate": 50, "count": 5, "retry": {"attempts": 2},
     "steps": [{"do": "call", "dependency": "bank"}]}]}'
live '0|1' service.json --seed 3 --trace live.jsonl
says '^all sources: 20 requests$' 'success rate +75.00% +75.00% ' 'latency p99 +[0-9.,]+ ms' \
    'success rate +100.00% +100.00% ' 'success rate +0.00% +0.00% ' '^  async +2 +2 '
(($(grep -c '"answer":"failed"' live.jsonl) == 10)) || fail "not 10 failed attempts"

# One thread runs the child itself in join. A poolscope that says otherwise is caught.
scenario join '{"pool": {"kind": "forkJoin", "parallelism": 1},
  "timeline": [{"id": "parent", "steps": [
    {"do": "submit", "id": "child", "duration": "10ms"}, {"do": "get", "task": "child"}]}]}'
cat >doctored <<END
#!/usr/bin/env bash
set -o pipefail
"$program" "\$@" | sed '/task_end.*child/s/completed/failed/'
END
chmod +x doctored
live 1 join.json --poolscope ./doctored
says '^  completed +2 +1$' '^  parent/child +completed +failed +differs$' '^  pool +1 +1 '

scenario pinned '{"pool": {"kind": "virtual", "parallelism": 1},
    "timeline": [{"count": 3, "steps": [{"do": "sleep", "duration": "20ms", "pinned": true}]}]}'
if [[ -n $(later_jdk) ]]; then
    live '0|1' pinned.json --trace live.jsonl
    says '^  completed +3 +3$'
    [[ $(grep -o 'task_[a-z]*' live.jsonl | uniq | wc -l) == 6 ]] || fail "pinned tasks overlapped"
else
    live 2 pinned.json
    says '^skipped pinned.json: cannot run a virtual pool on JDK'
fi

live 2 pinned.json --set pool.maxConnections=1
says "^skipped pinned.json: cannot run a timeline's or a step's task for a pool with maxConnections"
live 2 join.json --set timeline.parent.steps.0.duration=1h
says '^skipped join.json: cannot run more than 600 seconds'
live 2 join.json --set pool.parallelizm=2
says '^jdk live: .*parallelizm'
LIVE_JARS=absent.jar live 2 join.json
says 'found no absent.jar: install'
