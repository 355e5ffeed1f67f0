#!/usr/bin/env bash
# A live run has a real lock, loses connections to a leak, and starts and stops PostgreSQL. Only what
# does not hang on times is asserted.
# shellcheck source=tests/jdk/helpers.sh
source "$2/tests/jdk/helpers.sh"
cd "$work"
chmod go+x .
mkdir scratch

# Each request leaks one of the 3 connections, so the last 2 of the 5 fail.
scenario service '{"pool": {"kind": "cached"},
  "resources": {"db": {"permits": 3, "timeout": "300ms"}, "rates": {"lock": true}},
  "dependencies": {"postgres": {"latency": "5ms", "capacity": 1, "contention": "10%"}},
  "sources": [{"name": "web", "rate": 20, "count": 5, "steps": [
    {"do": "use", "resource": "rates", "steps": [{"do": "use", "resource": "rates"}]},
    {"do": "use", "resource": "db", "leakRate": 1,
     "steps": [{"do": "call", "dependency": "postgres"}]}]}]}'
for contention in 0 10%; do
    TMPDIR=$work/scratch live '0|1' service.json --set dependencies.postgres.contention=$contention
    says '^PostgreSQL has a capacity of 1' 'success rate +60.00% +60.00% '
    [[ -z $(find /proc/[0-9]*/cwd -maxdepth 0 -lname "$work/scratch/*" 2>/dev/null) ]] ||
        fail "PostgreSQL still runs"
    [[ -z $(ls scratch) ]] || fail "its files are left"
done

POSTGRES_BIN=absent live 2 service.json
says 'cannot run a dependency with a capacity without PostgreSQL'
live 2 service.json --set dependencies.postgres.capacity=2
says 'cannot run contention with a capacity above 1'
