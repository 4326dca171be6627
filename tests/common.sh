# shellcheck shell=sh
# Sourced by every shell test: puts the commands on PATH and moves into an empty folder.
set -eu
top_srcdir=${top_srcdir:?run the tests with make check}
top_builddir=${top_builddir:?}
COMMANDS=${COMMANDS:-}
PATH=$top_builddir/src/tools:$PATH
DATA=$top_srcdir/tests/data
SOURCE_DATE_EPOCH=1700000000
export PATH DATA SOURCE_DATE_EPOCH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

# Skips the test unless every named command is installed.
needs() {
    for program; do
        command -v "$program" >/dev/null || {
            echo "SKIP: $program is not installed"
            exit 77
        }
    done
}

# exits CODE COMMAND...: runs it, with its output in the files "out" and "err".
exits() {
    wanted=$1
    shift
    code=0
    "$@" >out 2>err || code=$?
    [ "$code" -eq "$wanted" ] || fail "$* exits $code, not $wanted: $(cat err)"
}

# has FILE TEXT and lacks FILE TEXT look for a fixed string.
has() {
    grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"
}

lacks() {
    [ -f "$1" ] || fail "$1 is missing"
    if grep -qF -- "$2" "$1"; then fail "$1 has '$2'"; fi
}

same() {
    cmp -s "$1" "$2" || fail "$1 and $2 differ: $(diff "$1" "$2" | head -20)"
}

# sample_for COMMAND: makes a small file that the command takes, and prints its name.
sample_for() {
    case $1 in
    step2nc) step2ap238 -q "$DATA/one-hole-block.stp" ;;
    xml2step) step2xml -q "$DATA/one-hole-block.stp" ;;
    *) step2ap224 "$DATA/one-hole-block.stp" ;;
    esac >"$1.sample"
    echo "$1.sample"
}
