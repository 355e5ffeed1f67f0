# Prints each include that points the wrong way. A layer may include itself and those before it.
BEGIN {
    count = split("model sim/support sim/engine sim/text sim/import " \
                  "sim/scenario sim/workload sim/events sim/kinds sim/view sim/analysis " \
                  "sim/replay sim/study sim/output tools", layer)
}

function rank(path,    i) {
    for (i = 1; i <= count; i++) if (index(path, layer[i] "/") == 1) return i
    return 0
}

function fault(reason) { print FILENAME ":" FNR ": " reason }

function leavesModel(path,    parts) {
    return gsub(/\.\.\//, "", path) > split(FILENAME, parts, "/") - 2 ||
           path ~ /^(model|sim|tools|tests)\//
}

FNR == 1 && !rank(FILENAME) { fault("this folder is in no layer") }
$1 != "#include" { next }
{ path = substr($2, 2, length($2) - 2); quoted = $2 ~ /^"/ }
FILENAME ~ /^model\// {
    if (quoted ? leavesModel(path) : path ~ /[.\/]/) fault("the executor needs " path)
    next
}
quoted && !rank(path) { fault(path " is no path from the root into a layer") }
rank(path) > rank(FILENAME) { fault(path " is in a later layer") }
FILENAME ~ /\.hpp$/ && path ~ /^(CLI\/|nlohmann\/json\.hpp)/ {
    fault(path " is too slow to compile for a header")
}
