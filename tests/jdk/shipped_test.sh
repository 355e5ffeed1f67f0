#!/usr/bin/env bash
# The lessons and incidents give the same events on the JDK as in poolscope.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"

check_shipped "$root"/scenarios/{lessons,incidents}
