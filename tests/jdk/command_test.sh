#!/usr/bin/env bash
# What the check runs, what it refuses, and how it says so.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
cd "$work"
pool='"pool": {"corePoolSize": 1}'
elastic='"pool": {"corePoolSize": 1, "maximumPoolSize": 3, "keepAliveTime": "20ms",
                  "queue": {"type": "array", "capacity": 2}, "rejection": "callerRuns"}'

# Open-loop sources and logs are run, and --seed and --set reach them.
scenario open "{$elastic, \"sources\": [{\"name\": \"web\", \"rate\": 200, \"count\": 300,
    \"failureRate\": 0.1, \"retry\": {\"attempts\": 2},
    \"duration\": {\"dist\": \"exponential\", \"mean\": \"12ms\"}}]}"
printf '%s\n' start,took 0,30 5,30 5,10 6,40 7,10 9,25 90,5 >log.csv
scenario log "{$elastic, \"sources\": [{\"name\": \"log\", \"file\": \"log.csv\",
    \"at\": {\"column\": \"start\", \"unit\": \"1ms\"},
    \"duration\": {\"column\": \"took\", \"unit\": \"1ms\"}}]}"
check 0 open.json log.json
says ': 2 same, 0 different$'
first=$(head -n 1 output)
check 0 open.json --seed 2
[[ $(head -n 1 output) != "$first" ]] || fail "--seed changed nothing"
# One task: its call returns, it starts and ends, and its worker starts and stays.
check 0 open.json --set sources.web.count=1 --set=sources.web.failureRate=0
says 'no difference in 4 events'

scenario closed "{$pool, \"sources\": [{\"name\": \"users\", \"clients\": 2, \"count\": 9}]}"
check 2 closed.json
says '^skipped +closed.json: cannot run the closed-loop source "users"$'

scenario drawn "{$pool, \"timeline\": [{\"duration\": {\"dist\": \"exponential\", \"mean\": 1}}]}"
scenario block "{$pool,
    \"timeline\": [{\"steps\": [{\"do\": \"setRejection\", \"value\": \"block\"}]}]}"
scenario tomcat '{"pool": {"kind": "tomcat"}, "timeline": [{}]}'
scenario cpus "{$pool, \"machine\": {\"cpus\": 1},
    \"timeline\": [{\"steps\": [{\"do\": \"compute\", \"duration\": 1}]}]}"
scenario forks '{"pool": {"kind": "forkJoin", "parallelism": 2}, "timeline": [{}]}'
scenario connector '{"pool": {"kind": "tomcat", "maxConnections": 1}, "timeline": [{}]}'
check 0 drawn.json block.json cpus.json forks.json connector.json log.json
says 'drawn.json: cannot run a distribution' 'block.json: cannot run the block rejection policy' \
    'cpus.json: cannot run .*machine.cpus' 'forks.json: cannot run a forkJoin' \
    "connector.json: cannot run the limits of Tomcat's connector" \
    ': 1 same, 0 different, 5 skipped$'

# A lock is taken again by its holder, a permit leaks, and a call has its own latency.
scenario hard "{$elastic, \"resources\": {\"db\": 3, \"rates\": {\"lock\": true}},
    \"dependencies\": {\"bank\": {\"latency\": 1, \"outages\": [{\"from\": 30, \"failureRate\": 1}]}},
    \"timeline\": [{\"count\": 5, \"every\": 2, \"steps\": [
        {\"do\": \"use\", \"resource\": \"rates\", \"steps\": [
            {\"do\": \"use\", \"resource\": \"rates\", \"duration\": 1},
            {\"do\": \"call\", \"dependency\": \"bank\", \"latency\": 7}]},
        {\"do\": \"use\", \"resource\": \"db\", \"leakRate\": 1, \"timeout\": 9}]}]}"
check 0 hard.json
says 'no difference in'
check 2 hard.json --set dependencies.bank.capacity=1
says 'cannot run a dependency with a capacity'

scenario typo '{"pool": {"corePoolSise": 1}}'
check 2 typo.json missing.json log.json
says '^invalid +typo.json' 'corePoolSise' '^invalid +missing.json' \
    ': 1 same, 0 different, 2 invalid$'

TOMCAT_JAR=absent.jar check 0 log.json tomcat.json
says "tomcat.json: cannot run a Tomcat pool without Tomcat's jar"

mkdir -p empty jdk/bin
check 2 empty
says 'empty holds no .json file'
check 2
says 'name a scenario file or a folder'
check 2 --random many
says '--random needs a whole number'
check 2 log.json --poolscope ./absent
says 'cannot run ./absent'
check 2 log.json --jdk empty
says 'found no JDK in empty'
echo 'JAVA_VERSION="1.8.0_402"' >jdk/release
install /dev/null jdk/bin/javac
check 2 log.json --jdk jdk
says 'jdk is JDK 8: install 17 or later'
