#!/usr/bin/env bash
# For every shipped scenario, each cure that diagnose lists is applied, and must meet the goal.
set -euo pipefail
python3 "$2/tests/diagnose/apply_cures.py" "$1" "$2/scenarios"
