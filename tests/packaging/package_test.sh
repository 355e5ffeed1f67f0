#!/usr/bin/env bash
# The tarball and the Debian package each hold a working program and a library for find_package.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/packaging/common.sh"

cpack --config "$build/CPackConfig.cmake" -B packages

# check_agent PREFIX: it is the jar that was tested, and runs from there.
check_agent() {
    local jar=$1/share/poolscope/poolscope-agent.jar
    cmp "$jar" "$build/poolscope-agent.jar" || fail "$1 lacks the agent"
    [[ $(java -jar "$jar" 2>&1) == *usage:* ]] || fail "the agent of $1 does not run"
}

mkdir tarball
tar -xzf packages/poolscope-*.tar.gz -C tarball --strip-components=1
check_program "$scratch/tarball"
check_agent "$scratch/tarball"
if [[ -z $(cached POOLSCOPE_SANITIZERS) ]]; then
    needs=$(ldd tarball/bin/poolscope)
    ! grep -vE 'linux-vdso|ld-linux|lib(c|m|pthread|dl)\.so' <<<"$needs" ||
        fail "the program needs more than the C library"
fi
if [[ $(cached CMAKE_BUILD_TYPE) == Release ]]; then
    ! grep -qF "$root/" tarball/bin/poolscope || fail "the program names a file of the checkout"
fi
check_consumer -DCMAKE_PREFIX_PATH="$scratch/tarball"

if command -v dpkg-shlibdeps >/dev/null; then
    dpkg-deb --extract packages/poolscope_*.deb deb
    [[ $(dpkg-deb --field packages/poolscope_*.deb Depends) == *libc6* ]] ||
        fail "the Debian package names no dependencies"
    check_program "$scratch/deb/usr"
    check_agent "$scratch/deb/usr"
    check_consumer -DCMAKE_PREFIX_PATH="$scratch/deb/usr"
fi
