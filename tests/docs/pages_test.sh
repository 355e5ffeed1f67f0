#!/usr/bin/env bash
# What the manual quotes is what the program prints.
set -euo pipefail
program=$1 root=$2

"$root/tests/docs/check-pages" "$program" "$root/README.md" "$root"/docs/*.md \
    "$root"/docs/contributing/*.md

# The library's page shows the example that is compiled.
# shellcheck disable=SC2016 # The backticks are Markdown's.
sed -n '/^```cpp$/,/^```$/{/^```/!p}' "$root/docs/library.md" |
    diff - "$root/docs/examples/library_example.cpp"
