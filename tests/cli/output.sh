#!/bin/sh
# -o on links, pipes, devices and full disks, and when the command is interrupted.
. "$top_srcdir/tests/common.sh"

untouched() {
    [ "$(cat folder/real)" = precious ] || fail "$command spoilt its output: $1"
    [ "$(ls -A folder)" = real ] || fail "$command left files behind: $1: $(ls -A folder)"
}

mkdir folder
mkfifo pipe
ln -s folder/real link
ln -s loop loop
for command in $COMMANDS; do
    input=$(sample_for "$command")
    "$command" -q <"$input" >wanted
    rm -f folder/real

    "$command" -q -o link <"$input"
    [ -L link ] || fail "$command replaced the link"
    same folder/real wanted
    chmod 640 folder/real
    "$command" -q -o link <"$input"
    [ "$(stat -c %a folder/real)" = 640 ] || fail "$command lost the mode"

    cat pipe >piped &
    "$command" -q -o pipe <"$input"
    wait
    [ -p pipe ] || fail "$command replaced the pipe"
    same piped wanted

    for name in /dev/stdout /dev/fd/1; do
        { echo first && "$command" -q -o "$name" <"$input" && echo last; } >both
        { echo first && cat wanted && echo last; } | same both -
    done

    # Closed standard streams: none must turn out to be the output.
    "$command" -v -o closed <"$input" 2>&-
    "$command" -v -o open <"$input" 2>/dev/null
    same closed open
    exits 1 "$command" -o closed <&-
    has err "cannot read"

    exits 0 "$command" "$input" -o /dev/null
    [ -c /dev/null ] || fail "$command replaced the device"
    exits 1 "$command" "$input" -o /dev/full
    has err "/dev/full: error: cannot write: No space left"
    exits 1 "$command" "$input" -o nowhere/out
    exits 1 "$command" "$input" -o folder
    exits 1 "$command" "$input" -o loop

    # Its own input, by another name and as standard input.
    cp "$input" original
    ln -sf "$input" soft && ln -f "$input" hard
    for name in soft hard; do
        exits 1 "$command" "$input" -o "$name"
        has err "also an input"
        exits 1 "$command" -o "$name" <"$input"
        has err "also an input"
    done
    same "$input" original

    # The message goes through a pipe, which the limit does not cut.
    echo precious >folder/real
    (ulimit -f 0 && ! "$command" "$input" -o folder/real) 2>&1 | cat >err
    has err "File too large"
    untouched "on a full disk"

    # The command has opened its output by the time that it opens the pipe, and the signal comes while it waits
    # there. A shell starts its background commands with INT ignored.
    for signal in INT:130 TERM:143 KILL:137; do
        env --default-signal=INT "$command" pipe -o folder/real &
        exec 3>pipe
        kill -s "${signal%:*}" $!
        code=0
        wait $! || code=$?
        exec 3>&-
        [ "$code" = "${signal#*:}" ] || fail "$command exits $code on $signal"
        untouched "on $signal"
    done
done

# xml2step writes as it reads. It has taken all but a pipe's worth of a long document when it is killed.
command=xml2step
step2xml -q "$top_srcdir/tests/turning/data/nut.stp.gz" | sed '$d' >most.xml
xml2step pipe -o folder/real &
exec 3>pipe
cat most.xml >&3
kill -s KILL $!
wait $! || true
exec 3>&-
untouched "halfway through"

# Pipes that do not block, as event loops make them: first an empty one, then a full one.
step2xml -q "$top_srcdir/tests/turning/data/nut.stp.gz" >long.xml
xml2step <long.xml >wanted
{ sleep 0.2 && cat long.xml; } | {
    dd iflag=nonblock oflag=nonblock count=0 status=none && xml2step
} | { sleep 0.5 && cat; } >piped
same piped wanted

for option in tools express xslt; do
    echo precious >folder/real
    case $option in
    express) command=stepcheck ;;
    *) command=stepplan ;;
    esac
    exits 1 "$command" "--$option" folder/real "$DATA/one-hole-block.stp" -o link
    has err "also an input"
    untouched "as --$option"
done
