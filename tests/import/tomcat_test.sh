#!/usr/bin/env bash
# From a real Tomcat's access log and an application.yml to a guard, in three commands.
set -euo pipefail
program=$1 root=$2
tomcat=${TOMCAT_JAR:-/usr/share/java/tomcat10-embed-core.jar}
if [[ ! -f $tomcat ]] || ! command -v java >/dev/null; then
    echo "skipped: this needs a JDK and libtomcat10-embed-java"
    exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $*"
    cat output
    exit 1
}

# gives STATUS ARGUMENT...: runs the program, which must end with this status.
gives() {
    local status=0
    "$program" "${@:2}" >output 2>&1 || status=$?
    ((status == $1)) || fail "status $status, not $1, from: ${*:2}"
}

says() { grep -Eq -- "$1" output || fail "no line matches: $1"; }

# It serves 200 requests of 200 ms in 5 s, which keep 8 of its 50 threads busy.
java -XX:TieredStopAtLevel=1 -cp "$tomcat" \
    "$root/tests/import/LoggedTomcat.java" . >output 2>&1 || fail "Tomcat did not run"
cat >application.yml <<'END'
server:
  tomcat:
    threads:
      max: 50
END

gives 0 init --spring application.yml --log access.log --output service.json
says '200 rows kept and 0 dropped.* in microseconds, median [2-9][0-9][0-9](\.[0-9]+)? ms'
gives 0 diagnose service.json --format json
says '"healthy": ?true'
gives 0 check service.json

sed -i 's/max: 50/max: 1/' application.yml
gives 1 check service.json
says 'requests.latency.p99'
gives 0 diagnose service.json
says 'server.tomcat.threads.max=[0-9]+'
says 'application.yml:4'
