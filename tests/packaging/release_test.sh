#!/usr/bin/env bash
# A release's tag must be the version that the program prints and that the packages are named for.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/packaging/common.sh"

version=$("$1" --version)
version=${version#poolscope }
"$root/tools/release" --check "v$version" || fail "the program's own version is refused"
grep -qF "\"poolscope-$version-" "$build/CPackConfig.cmake" || fail "the packages have another version"

for tag in "$version" "v${version}1" "v$version-rc1" v1.0.0; do
    ! "$root/tools/release" --check "$tag" 2>said || fail "the tag $tag is accepted"
    grep -qF "tag v$version" said || fail "the right tag is not named: $(<said)"
done
