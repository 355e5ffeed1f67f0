#!/usr/bin/env bash
# The agent records a real JVM, and init makes of that a scenario with the steps of its code.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/agent/common.sh"
compile

# -Xverify:all also checks the JDK's own classes, as the agent has changed them.
java "${quick[@]}" -Xverify:all -javaagent:"$agent=output=idioms.recording,duration=1h" \
    -cp "$classes" Idioms >output 2>&1 || fail "the service failed"
says '^136 answered, 8 counted$'
says '^poolscope-agent: wrote [0-9]+ s to .*idioms.recording$'
check_idioms idioms.recording web

! grep -q org/objectweb "$agent" || fail "the jar would hide the application's own ASM"

# refuses OPTIONS MESSAGE: the agent says so in one line, and the program runs on.
refuses() {
    java "${quick[@]}" -javaagent:"$agent=$1" RoutesCheck "$root/tests/import/routes.tsv" \
        >output 2>&1 || fail "the program failed with $1"
    [[ $(wc -l <output) == 2 ]] || fail "$1 gives more than one line"
    says "^poolscope-agent: not recording: $2"
    says '^[1-9][0-9]+ routes agree$'
}
refuses durration=5s 'there is no option "durration"; the options are output, '
refuses duration=60 'duration: expected a time'
refuses output=missing/x.recording 'cannot write .*missing/x.recording'
refuses output=Idioms.class 'cannot write .*is no recording'
