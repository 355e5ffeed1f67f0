#!/usr/bin/env bash
# The shipped scenarios with many tasks give the same events on the JDK as in poolscope.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"

mapfile -t others < <(find "$root/scenarios" -mindepth 1 -maxdepth 1 \
    \( -type d -o -name '*.json' \) ! -name lessons ! -name incidents | sort)
check_shipped "${others[@]}"
