#!/usr/bin/env bash
# The agent joins a JVM whose classes and threads are there already, also under another name. It
# stops by itself at its limits, and follows virtual threads where a JDK has them.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/agent/common.sh"
compile

coproc service { exec java "${quick[@]}" -cp "$classes" Idioms wait 2>errors; }
exec {answers}<&"${service[0]}"
# shellcheck disable=SC2154  # coproc sets it.
pid=$service_PID
read -r -u "$answers" _
cp "$agent" renamed.jar

# The first recording is over before any request comes.
java -jar renamed.jar "$pid" output=empty.recording,duration=1ms >output 2>&1 || fail "no attach"
until java -jar renamed.jar "$pid" output=late.recording,duration=1h >output 2>&1; do
    [[ $(tail -n 1 errors) == *'under way'* ]] || fail "no second attach: $(cat errors)"
done
! java -jar renamed.jar "$pid" output=third.recording >output 2>&1 || fail "two recordings at once"
echo >&"${service[1]}"
cat <&"$answers" >output
wait "$pid" || fail "the service failed"
says '^136 answered, 9 counted$'
check_idioms late.recording web
! "$program" init --recording empty.recording >output 2>&1 || fail "init took an empty recording"
says 'record the service while it has some load'

sleep 60 &
! java -jar "$agent" $! >output 2>&1 || fail "it attached to what is no JVM"
says 'is no JVM'
kill $! || fail "attaching ended the process"

java "${quick[@]}" -javaagent:"$agent=output=small.recording,maxSize=64KB,duration=1h" \
    -cp "$classes" Idioms >output 2>&1 || fail "the service failed with a full recording"
says 'stopped early at its maxSize'
(($(wc -c <small.recording) <= 64 * 1024)) || fail "the recording is past its maxSize"
"$program" init --recording small.recording >output 2>&1 || fail "init refused a full recording"

java "${quick[@]}" -javaagent:"$agent=output=sampled.recording,rate=1,duration=1h" \
    -cp "$classes" Idioms >output 2>&1 || fail "the service failed while it was sampled"
(($(grep -c '^{"route"' sampled.recording) < 136)) || fail "every request was recorded"

for jdk in /usr/lib/jvm/*; do
    grep -qsE '^JAVA_VERSION="(2[1-9]|[3-9][0-9])' "$jdk/release" || continue
    "$jdk/bin/java" -Xverify:all -Dvirtual=true \
        -javaagent:"$agent=output=virtual.recording,duration=1h" -cp "$classes" Idioms \
        >output 2>&1 || fail "the service failed on $jdk"
    says '^136 answered, 8 counted$'
    check_idioms virtual.recording virtual
    break
done
