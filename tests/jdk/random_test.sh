#!/usr/bin/env bash
# Seeded random scenarios give the same events on the JDK as in poolscope.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
count=500

check 0 --random $count
says ": $count same, 0 different$"

# From JDK 19 on, the scenarios have close too.
jdk=$(later_jdk)
if [[ -n $jdk ]]; then
    check 0 --random 100 --jdk "$jdk"
    says ': 100 same, 0 different$'
fi

# A scenario depends on its seed alone.
check 0 --random $count --write "$work/all"
check 0 --random 1 --seed 77 --write "$work/one"
cmp "$work"/{all,one}/random-77.json

# The scenarios reach the rare outcomes, so the agreement above covers them.
for file in "$work"/all/*.json; do
    "$program" run "$file" --trace - 2>/dev/null
done >"$work/traces"
for word in RejectedExecutionException IllegalArgumentException NullPointerException \
    RuntimeException ExecutionException CancellationException TimeoutException \
    InterruptedException OutOfMemoryError StackOverflowError NoSuchTask \
    discard terminated interrupted handoff keep_alive_timeout rescue replacement \
    invokeAll invokeAny block timed_out; do
    grep -q "\"$word\"" "$work/traces" || fail "no random scenario leads to $word"
done
