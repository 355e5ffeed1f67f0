#!/usr/bin/env bash
# Drives build/playground.html in Chromium. tools/playground/build makes it.
set -euo pipefail
POOLSCOPE=$1 node --test --test-timeout=600000 "$2/tests/playground/page.test.mjs"
