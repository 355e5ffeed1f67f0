#!/usr/bin/env bash
# Files that an earlier release read or wrote still open, and its commands give what they gave.
# Nothing in inputs/ or written/ is ever brought up to date.
set -euo pipefail
python3 -B "$2/tests/release/stored_check.py" "$1"
