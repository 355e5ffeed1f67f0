#!/usr/bin/env bash
# From a git URL, FetchContent gives the library, and a clone needs no test tools to configure.
# .ci/run builds the program that way.
set -euo pipefail
# shellcheck source=common.sh
source "$2/tests/packaging/common.sh"

# A repository of the files as they are now, committed or not.
unset "${!GIT_@}"
export GIT_CONFIG_GLOBAL=/dev/null
git init --quiet --bare --initial-branch=main origin.git
snapshot() { git -C "$root" --git-dir="$scratch/origin.git" --work-tree=. "$@"; }
snapshot add --all
snapshot -c user.name=test -c user.email=test@localhost commit --quiet --message=Snapshot
url=file://$scratch/origin.git

check_consumer -DPOOLSCOPE_URL="$url"

git clone --quiet "$url" clone
cmake -S clone -B clone/build -G "$(cached CMAKE_GENERATOR)" --no-warn-unused-cli \
    -DBUILD_TESTING=OFF -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON
