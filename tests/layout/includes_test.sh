#!/usr/bin/env bash
# Holds includes to one direction, and the executor to the standard library.
set -euo pipefail
root=$2

# Prints each fault in the tree at $1.
faults() {
    (cd "$1" && find model sim tools -name node_modules -prune -o -name '*.[ch]pp' -print0 |
        xargs -0 awk -f "$root/tests/layout/includes.awk")
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect_fault FILE LINE: the check must notice this, or it proves nothing.
expect_fault() {
    rm -rf "${scratch:?}"/*
    mkdir -p "$scratch"/{model,sim,tools} "$scratch/$(dirname "$1")"
    echo "$2" >"$scratch/$1"
    [[ -n $(faults "$scratch") ]] || { echo "not noticed: $2 in $1" && exit 1; }
}
expect_fault sim/engine/a.cpp '#include "sim/scenario/scenario.hpp"'
expect_fault sim/engine/a.cpp '#include "../scenario/scenario.hpp"'
expect_fault sim/output/a.cpp '#include "tools/cli/console.hpp"'
expect_fault sim/output/a.hpp '#include <nlohmann/json.hpp>'
expect_fault sim/other/a.cpp '#pragma once'
expect_fault model/pool/a.hpp '#include <fmt/format.h>'
expect_fault model/pool/a.hpp '#include "../../sim/support/text.hpp"'
expect_fault model/pool/a.hpp '#include "model/runtime/time.hpp"'

found=$(faults "$root")
[[ -z $found ]] || { echo "$found" && exit 1; }
