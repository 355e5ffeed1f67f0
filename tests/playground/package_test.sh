#!/usr/bin/env bash
# Installs the npm package that tools/playground/build made, and holds it against the native program.
set -euo pipefail
POOLSCOPE=$1 node --test --test-timeout=800000 "$2/tests/playground/package.test.mjs"
