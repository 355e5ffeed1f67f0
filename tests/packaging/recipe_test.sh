#!/usr/bin/env bash
# The commands of the GitHub job in docs/ci.md, on that page's example and the real tarball.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/packaging/common.sh"

page=$root/docs/ci.md
mkdir -p repository/{ci,pools} temp
cpack --config "$build/CPackConfig.cmake" -G TGZ -B packages >/dev/null
mv packages/poolscope-*.tar.gz repository/ci/poolscope.tar.gz
for file in application.yml pools/checkout.json; do
    # shellcheck disable=SC2016 # The backticks are Markdown's.
    sed -n "\\|^<!-- file: $file -->|"',/^```$/{/^```/!{/^<!--/!p}}' "$page" >"repository/$file"
done
awk '/^      - run: \|$/ { script = "step-" ++steps; next } !/^          / { script = "" }
     script { print >script }' "$page"

export RUNNER_TEMP=$scratch/temp GITHUB_WORKSPACE=$scratch/repository
export GITHUB_PATH=$scratch/path GITHUB_STEP_SUMMARY=$scratch/summary
cd repository
bash -e ../step-1
PATH=$(<"$GITHUB_PATH"):$PATH
poolscope check pools --baseline pools/baseline.json --update >/dev/null

bash -e ../step-2 || fail "the job fails though nothing has changed"
grep -q 'check passed' "$GITHUB_STEP_SUMMARY" || fail "the summary does not say that it passed"

# With 12 threads it misses its expectations. With 40 it meets them, and only the baseline differs.
for threads in 12 40; do
    sed -i "s/max: .*/max: $threads/" application.yml
    ! bash -e ../step-2 >../log || fail "the job passes with $threads threads"
    grep -q '^::error file=application.yml,line=4,' ../log || fail "no annotation: $(<../log)"
    grep -q 'check failed' "$GITHUB_STEP_SUMMARY" || fail "the summary does not say that it failed"
    grep -qF 'threads.max=20' "$GITHUB_STEP_SUMMARY" || fail "the summary has no cure"
done
