#!/usr/bin/env bash
# init finds the true steps in recordings of made-up services, and refuses files that are not whole.
set -euo pipefail
POOLSCOPE=$1 python3 -B "$2/tests/agent/model_check.py"
