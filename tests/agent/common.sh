# shellcheck shell=bash
# What the tests of the Java agent share. They work in a scratch folder.
program=$1 root=$2
agent=$(dirname "$program")/poolscope-agent.jar
libraries=${JAVA_LIBRARIES:-/usr/share/java}
jars=("$libraries"/{HikariCP,h2,slf4j-{api,nop},commons-{dbcp2,pool2,logging}}.jar)
classes=.:$(IFS=: && echo "${jars[*]}")
quick=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
touch output

fail() {
    echo "FAILED: $*"
    cat output
    exit 1
}

says() { grep -Eq -- "$1" output || fail "no line matches: $1"; }

compile() {
    javac "${quick[@]/#/-J}" -Xlint:all,-path,-classfile -Werror -encoding UTF-8 \
        -cp "$classes:$agent" -d . "$root"/tests/agent/*.java
}

# check_idioms RECORDING POOL: it holds no secret, and its scenario does what Idioms does.
check_idioms() {
    ! grep -q secret "$1" || fail "$1 holds a query, a header, SQL or a password"
    "$program" init --recording "$1" --output "$1.json" >output 2>&1 || fail "init refused $1"
    says '^GET /hikari/\{id\} .* ms'
    python3 -B "$root/tests/agent/idioms_check.py" "$1.json" "$2" || fail "$1 gives other steps"
}
