# shellcheck shell=bash
# Shared by the tests of tools/jdk, which get the program and the source root as arguments.
set -euo pipefail
program=$1 root=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "FAILED: $*"
    cat "$work/output"
    exit 1
}

# run_tool NAME STATUS ARGUMENT...: runs a tool, which must end with a status that matches.
run_tool() {
    local tool=$1 wanted=$2 status=0
    shift 2
    "$root/tools/jdk/$tool" --poolscope "$program" "$@" >"$work/output" 2>&1 || status=$?
    [[ $status =~ ^($wanted)$ ]] || fail "status $status, not $wanted, from: $tool $*"
}

check() { run_tool check "$@"; }
live() { run_tool live "$@"; }

# Prints the folder of a JDK that has close and virtual threads, or says aloud that there is none.
later_jdk() {
    local release
    for release in /usr/lib/jvm/*/release; do
        if grep -Eq '^JAVA_VERSION="(2[1-9]|[3-9].)' "$release" &&
            [[ -x ${release%/*}/bin/javac ]]; then
            echo "${release%/*}"
            return
        fi
    done
    echo "SKIPPED: what needs JDK 21 or later, since none is installed" >&2
}

# check_shipped PATH...: each scenario is the same, unless its file has what the JDK cannot run.
check_shipped() {
    local file reason feature
    check 0 "$@"
    cat "$work/output"
    while IFS=: read -r file reason; do
        case $reason in
            *closed-loop*) feature='"clients"' ;;
            *'block rejection'*) feature='"block"' ;;
            *machine.cpus*) feature='"compute"' ;;
            *'forkJoin or virtual'*) feature='"(forkJoin|virtual)"' ;;
            *'with a capacity'*) feature='"capacity"' ;;
            *connector*) feature='"maxConnections"' ;;
            *'close on JDK'*) feature='"close"' ;;
            *) fail "$file was skipped:$reason" ;;
        esac
        grep -Eq "$feature" "$file" || fail "$file has no $feature, and was skipped:$reason"
    done < <(sed -n 's/^skipped  *//p' "$work/output")
    (($(grep -Ec '^(same|skipped) ' "$work/output") == $(find "$@" -name '*.json' | wc -l))) ||
        fail "some scenarios have no line"
}

# says PATTERN...: the last tool printed a line that matches each of them.
says() {
    local pattern
    for pattern; do
        grep -Eq -- "$pattern" "$work/output" || fail "no line matches: $pattern"
    done
}

# scenario NAME JSON: writes $work/NAME.json.
scenario() {
    echo "$2" >"$work/$1.json"
}
