#!/usr/bin/env bash
# A log streams, and a hostile file is refused: each within a cap on memory that is below its size.
set -euo pipefail
program=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# A sanitizer reserves more address space than any cap allows.
if ! (ulimit -v 4000000 && "$program" --version) >/dev/null 2>&1; then
    echo "skipped: this build does not start under a cap on memory"
    exit 77
fi

capped() { (ulimit -v 100000 && "$program" "$@") 2>&1; }

refuses() {
    local status=0 said
    said=$(capped init "$1" "$2") || status=$?
    [[ $status == 2 && $said == *"$3"* ]] || { echo "$2 gave $status: $said"; exit 1; }
}

awk 'BEGIN {
    print "timeStamp,elapsed,label"
    for (i = 0; i < 20000; i++) printf "%d,5,%8000d\n", 10 * i, i
}' >wide.jtl
echo '{"pool": {"corePoolSize": 1}, "sources": [{"file": "wide.jtl"}], "expect": {"tasks.completed": 20000}}' >wide.json
said=$(capped run wide.json) || { echo "$said"; exit 1; }

head -c 20000000 /dev/zero | gzip >part.gz
for _ in {1..100}; do cat part.gz; done >bomb.gz
refuses --log bomb.gz "past the limit"

{
    echo 'a0: &a0 [x, x, x, x, x, x, x, x, x]'
    for n in {1..30}; do echo "a$n: &a$n [*a$((n - 1)), *a$((n - 1)), *a$((n - 1))]"; done
} >aliases.yml
refuses --spring aliases.yml "aliases expanded"

head -c 1000000 /dev/zero | tr '\0' '[' >nested.yml
refuses --spring nested.yml "nested past the limit"
