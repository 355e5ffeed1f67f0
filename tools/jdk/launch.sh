# shellcheck shell=bash
# What check and live share: it reads --jdk and --help, finds a JDK, compiles the sources once, and
# starts them. The caller sets $name, and defines usage.
set -euo pipefail

readonly oldest_version=17
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)
gson=${GSON_JAR:-/usr/share/java/gson.jar}
tomcat=${TOMCAT_JAR:-/usr/share/java/tomcat10-embed-core.jar}
debian_jars=(/usr/share/java/{HikariCP,h2,slf4j-api,slf4j-nop}.jar)
live_jars=${LIVE_JARS:-$(IFS=: && echo "${debian_jars[*]}")}
scratch=

fail() {
    echo "${name:?}: $*" >&2
    exit 2
}

# Prints the major version of the JDK in a folder, or 0 if it holds none.
version_of() {
    local version=
    if [[ -x $1/bin/javac && -f $1/release ]]; then
        version=$(sed -n 's/^JAVA_VERSION="\(1\.\)\{0,1\}\([0-9]*\).*/\2/p' "$1/release")
    fi
    echo "${version:-0}"
}

# find_jdk VERSION: prints the user's most usual JDK that is at least so new, if there is one.
find_jdk() {
    local javac candidate
    javac=$(readlink -f "$(command -v javac)") || true
    for candidate in "${JAVA_HOME-}" "${javac%/bin/javac}" /usr/lib/jvm/*; do
        if (($(version_of "$candidate") >= $1)); then
            echo "$candidate"
            return
        fi
    done
}

# Sets $named_jdk, and $arguments to all the rest.
read_arguments() {
    named_jdk='' arguments=()
    while (($#)); do
        case $1 in
            -h | --help) usage; exit ;;
            --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
            --jdk) named_jdk=${2-}; shift 2 || fail "--jdk needs a value" ;;
            *) arguments+=("$1"); shift ;;
        esac
    done
}

# Sets $jdk.
choose_jdk() {
    local cure="install $oldest_version or later (Debian: default-jdk-headless), or give --jdk DIR"
    local version
    jdk=${named_jdk:-$(find_jdk $oldest_version)}
    version=$(version_of "$jdk")
    ((version > 0)) || fail "found no JDK${jdk:+ in $jdk}: $cure"
    ((version >= oldest_version)) || fail "$jdk is JDK $version: $cure"
}

# Prints the first jar that a live run needs and that is not there, if any.
missing_live_jar() {
    local jar all
    IFS=: read -ra all <<<"$tomcat:$live_jars"
    for jar in "${all[@]}"; do
        if [[ ! -f $jar ]]; then
            echo "$jar"
            return
        fi
    done
}

# Sets $classpath. What lacks its jars is left out. The classes serve every JDK; their folder is
# whole or absent, and named for all that went into it.
compile() {
    local jars=$gson left_out=() sources key classes
    [[ -f $gson ]] ||
        fail "found no $gson: install Gson (Debian: libgoogle-gson-java), or set GSON_JAR"
    if [[ -f $tomcat ]]; then jars+=:$tomcat; else left_out+=(! -name TomcatExecutor.java); fi
    if [[ -z $(missing_live_jar) ]]; then
        jars+=:$live_jars
    else
        left_out+=(! -path "$here/src/poolscope/jdk/live/*")
    fi
    mapfile -t sources < <(find "$here/src" -name '*.java' "${left_out[@]}" | sort)
    key=$(cat "${sources[@]}" <(echo "$jars") | cksum)
    classes=$root/build/jdk-check/${key// /-}
    classpath=$classes:$jars
    [[ -d $classes ]] && return
    mkdir -p "${classes%/*}" || fail "cannot write to ${classes%/*}"
    "$jdk/bin/javac" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC --release $oldest_version \
        -Xlint:all,-path,-classfile -Werror -proc:none -cp "$jars" -d "$classes.$$" \
        "${sources[@]}" || fail "the sources do not compile with $jdk"
    [[ -d $classes ]] || mv "$classes.$$" "$classes"
    rm -rf "$classes.$$"
}

# start JVM_OPTION... CLASS
start() {
    local poolscope=$root/build/poolscope
    [[ -x $poolscope ]] || poolscope=poolscope
    [[ -n $scratch ]] || scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    LC_ALL=C.UTF-8 "$jdk/bin/java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp "$classpath" \
        -Dpoolscope.scratch="$scratch" "$@" --poolscope "$poolscope" "${arguments[@]}"
}
