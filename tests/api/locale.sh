#!/bin/sh
# A locale with a decimal comma changes no byte: of a command, or of the library in a program that has set it.
. "$top_srcdir/tests/common.sh"
needs localedef
localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 || {
    echo "SKIP: the sources of locales are not installed"
    exit 77
}

in_german() {
    LOCPATH=$PWD LC_ALL=de_DE.UTF-8 "$@"
}

[ "$(in_german locale decimal_point)" = , ] || fail "the locale is not in force"
in_german env STEPSMITH_DECIMAL_COMMA=1 "$top_builddir/tests/api/test_faults"
for command in $COMMANDS; do
    input=$(sample_for "$command")
    LC_ALL=C "$command" -v "$input" >plain 2>&1
    in_german "$command" -v "$input" >german 2>&1
    same plain german
done
