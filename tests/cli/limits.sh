#!/bin/sh
# Input past each limit of stepsmith(7) is refused by name, within 1 GB, and leaves no output.
. "$top_srcdir/tests/common.sh"
block=$DATA/one-hole-block.stp

# AddressSanitizer cannot start under the cap.
# shellcheck disable=SC3045 # dash and bash both have -v
if (ulimit -v 1048576 && stepfeat --version) >/dev/null 2>&1; then
    (ulimit -v 50000 && exits 0 step2ap224 "$block") || fail "a small part needs more than 50 MB"
    (ulimit -v 50000 && exits 0 step2ap238 -k --threads 64 "$DATA/four-feature-block.stp") ||
        fail "threads take the memory that a plan needs"
    ulimit -v 1048576
fi

# refused TEXT COMMANDS ARGUMENT...
refused() {
    text=$1 commands=$2
    shift 2
    for command in $commands; do
        exits 1 "$command" "$@" -o result
        has err "$text"
        [ ! -e result ] || fail "$command wrote a result for $*"
    done
}

# repeat COUNT TEXT: in TEXT, @ counts from 1 and ^ is one more.
repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN {
        for (i = 1; i <= count; i++) { line = text; gsub(/@/, i, line); gsub(/\^/, i + 1, line); print line } }'
}

# Part 21 of that schema, around the instances on standard input.
part21() {
    echo "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    echo "FILE_SCHEMA(('$1'));ENDSEC;DATA;" && cat && echo "ENDSEC;END-ISO-10303-21;"
}

# The block, edited by the sed script, and with the instances on standard input.
block_with() {
    sed "${1:-}" "$block" | sed '/^END-ISO/d' | sed '$d'
    cat && echo "ENDSEC;END-ISO-10303-21;"
}

# An IGES file of the short records on standard input.
iges() {
    awk -F, 'BEGIN { printf "%-72sS%7d\n%-72sG%7d\n", "", 1, ",,,,,,,,,,,,1.,2,2HMM;", 1 }
        { record[NR] = $0 ";"
          printf "%8d%8d%48s%8sD%7d\n%8d%64sD%7d\n", $1, NR, "", "00000000", 2 * NR - 1, $1, "", 2 * NR }
        END { for (i = 1; i <= NR; i++) printf "%-64s%8dP%7d\n", record[i], 2 * i - 1, i
              printf "S%7dG%7dD%7dP%7d%40sT%7d\n", 1, 1, 2 * NR, NR, "", 1 }'
}

parts="iges2step step2ap224 step2ap238 step2html stepfeat stepplan"
plans="step2nc step2ap238 step2html stepfeat stepplan"

# ---- Packing ----
cp "$block" large.stp && truncate -s 4000000001 large.stp
refused "limit of 4000 MB" "$parts step2nc step2xml stepcheck" large.stp
# The top byte of the last file's size, in the directory.
cp "$top_srcdir/tests/api/block.zip" large.zip && chmod u+w large.zip
printf '\360' | dd of=large.zip bs=1 seek=$(($(wc -c <large.zip) - 50)) conv=notrunc 2>/dev/null
refused "limit of 4000 MB" "$parts" large.zip
refused "limit of 8 MB" "stepplan step2ap238 step2html" --tools large.stp "$block"
gzip <"$block" | gzip | gzip | gzip >layers
refused "limit of 3 times" "$parts step2xml" layers
# Each layer is within the ratio, but not both together.
awk 'BEGIN { for (i = 0; i < 5000; i++) printf "%200d", 10 * rand() }' | gzip >piece
repeat 100 piece | xargs cat | gzip >twice
refused "limit of 200 times" "stepfeat" twice

# ---- STEP ----
{ echo "#9000=A" && repeat 65 "(" && repeat 65 ")" && echo ";"; } | block_with >lists.stp
refused "limit of 64" "$parts step2xml" lists.stp
echo "#18446744073709551616=A();" | block_with >number.stp
refused "below 2^64" "$parts step2xml" number.stp
echo "#18446744073709551615=CARTESIAN_POINT('',(0.,0.,0.));" | block_with >number.stp
exits 0 stepfeat number.stp

{ echo "#9000=(" && repeat 257 "A@()" && echo ");"; } | block_with >complex.stp
exits 1 stepcheck complex.stp
has out "limit of 256"

# curve TEXT INSTANCE: the block's first circle is that instead.
curve() {
    block_with "0,/CIRCLE(.*/s//$2;/" >curve.stp
    refused "$1" "$parts" curve.stp
}
{ repeat 32 "#900@=SURFACE_CURVE('',#900^,(),.CURVE_3D.);" && echo "#90033=POLYLINE('',(#12,#12));"; } |
    curve "limit of 32" "SURFACE_CURVE('',#9001,(),.CURVE_3D.)"
: | curve "limit of 32" "B_SPLINE_CURVE_WITH_KNOTS('',33,(#12,#12),\$,\$,\$,(2,2),(0.,1.),\$)"
: | curve "impossible knot" "B_SPLINE_CURVE_WITH_KNOTS('',1,(#12,#12),\$,\$,\$,(2,4000000000),(0.,1.),\$)"
: | block_with 's/(50\.,/(1.1E12,/' >far.stp
refused "limit of 1e+12 mm" "$parts" far.stp

# assembly LEVELS USES: the block is at the foot, and each level uses the next that often.
assembly() {
    {
        repeat "$1" "#100@=PRODUCT_DEFINITION('','',#6,#9);"
        for use in $(seq "$2"); do
            repeat "$1" "#${use}000000@=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#100@,#100^,\$);"
        done | sed "s/#100$(($1 + 1)),/#5,/"
    } | block_with >assembly.stp
}
assembly 200 1
refused "limit of 200 levels" "$parts" assembly.stp
assembly 54 2
refused "limit of 2^53" "$parts" assembly.stp
assembly 53 2
refused "limit of 1000000" step2html assembly.stp
exits 0 stepfeat --json assembly.stp
has out '"instances": 9007199254740992'
assembly 16 2
refused "limit of 5000000 triangles" step2html --svg assembly.stp
assembly 13 2
refused "limit of 1000 times" step2html --svg assembly.stp

# ---- IGES ----
# subfigures LEVELS STEP: each level uses the one below twice, the second time larger by STEP times its number.
subfigures() {
    awk -v levels="$1" -v step="$2" 'BEGIN { print "116,0,0,0\n196,1,3\n308,0,1Ha,1,3"
        for (i = 0; i < levels; i++) { at = 5 + 6 * i
            print "408," at "\n408," at ",9,0,0," 1 + step * sqrt(i + 1) "\n308,0,1Ha,2," at + 2 "," at + 4 }
        print "408," 5 + 6 * levels }' | iges >nested.igs
}
subfigures 64 0
refused "limit of 64" "$parts" nested.igs
subfigures 54 0
refused "limit of 2^53" "$parts" nested.igs
subfigures 20 0
refused "limit of 1000000" step2html nested.igs
subfigures 40 0.01
refused "limit of 10 times" iges2step nested.igs
echo "126,33,33,0,0,1,0" | iges >degree.igs
refused "limit of 32" "$parts" degree.igs
printf '116,0,0,2E12\n196,1,3\n' | iges >far.igs
refused "limit of 1e+12 mm" "$parts" far.igs
for record in 102,2000000000 112,3,1,3,2000000000 114,3,1,60000,60000 126,2000000000,3 128,60000,60000,3,3; do
    echo "$record" | iges >count.igs
    refused "the counts that it states" iges2step count.igs
done

# ---- AP238 ----
# workplans LEVELS USES POINTS: as an assembly, with one toolpath of that many points at the foot.
workplans() {
    {
        echo "#10=MACHINING_PROJECT('','',\$,());#11=PRODUCT_DEFINITION_FORMATION('','',#10);"
        echo "#12=PRODUCT_DEFINITION('','',#11,\$);#14=PRODUCT_DEFINITION_PROCESS('machining','',#1001,'');"
        echo "#15=PROCESS_PRODUCT_ASSOCIATION('','',#12,#14);#100$(($1 + 1))=MACHINING_WORKINGSTEP('','','','');"
        echo "#20=SIDE_MILLING_OPERATION('','','','');#21=MACHINING_OPERATION_RELATIONSHIP('','',#100$(($1 + 1)),#20);"
        echo "#22=MACHINING_TOOLPATH('','cutter location trajectory','','');#23=ACTION_PROPERTY('basic curve','',#22);"
        echo "#24=MACHINING_TOOLPATH_SEQUENCE_RELATIONSHIP('','',#20,#22,1.);#25=REPRESENTATION('',(#28),\$);"
        echo "#26=ACTION_PROPERTY_REPRESENTATION('','',#23,#25);#27=CARTESIAN_POINT('',(0.,0.,0.));"
        echo "#28=POLYLINE('',($(repeat "$3" "#27,")#27));"
        repeat "$1" "#100@=MACHINING_WORKPLAN('','','','');"
        for use in $(seq "$2"); do
            repeat "$1" "#${use}000000@=MACHINING_PROCESS_SEQUENCE_RELATIONSHIP('','',#100@,#100^,$use.);"
        done
    } | part21 INTEGRATED_CNC_SCHEMA >plan.238
}
workplans 64 1 1
refused "limit of 64" "$plans" plan.238
workplans 19 2 1
refused "limit of 1000000 steps" "$plans" plan.238
workplans 14 2 611
refused "limit of 10000000 moves" "$plans" plan.238

# ---- XML and EXPRESS ----
step2xml -q "$block" | sed '$d' >open.xml
{ cat open.xml && repeat 4096 "<a>"; } >deep.xml
refused "limit of 4096" xml2step deep.xml
{
    sed 1q open.xml && echo "<!DOCTYPE a [<!ATTLIST a b CDATA '$(repeat 50000 x)'>]>" && sed 1d open.xml
    echo '<t:Product id="i9000">' && repeat 20000 "<a/>"
} >defaults.xml
refused "limit of 10 times" xml2step defaults.xml

cat >sparse.xml <<'END'
<uos xmlns="urn:example"><Lists id="i1"><Sparse arraySize="9000000000000"/></Lists></uos>
END
refused "limit of 65536" xml2step --express "$top_srcdir/tests/xml/data/kinds.exp" sparse.xml

# schema: of the declarations on standard input.
schema() {
    { echo "SCHEMA s;" && cat && echo "END_SCHEMA;"; } >schema.exp
    refused "limit of 128" "stepcheck step2xml" --express schema.exp "$block"
    refused "limit of 128" xml2step --express schema.exp open.xml
}
{ echo "TYPE t =" && repeat 129 "LIST OF" && echo "REAL; END_TYPE;"; } | schema
{ repeat 129 "TYPE t@ = t^; END_TYPE;" && echo "TYPE t130 = REAL; END_TYPE;"; } | schema
{ repeat 129 "ENTITY e@ SUBTYPE OF (e^); END_ENTITY;" && echo "ENTITY e130; END_ENTITY;"; } | schema

{ echo kind,diameter && repeat 10001 drill,5mm; } >tools.csv
refused "limit of 10000 tools" "stepplan step2ap238 step2html" --tools tools.csv "$block"
