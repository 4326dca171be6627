#!/bin/sh
# xml2step reads XML as other programs save it, and refuses what is unsound or unsafe.
. "${top_srcdir:?}/tests/common.sh"
schema=$top_srcdir/tests/xml/data/kinds.exp

cat >foreign.xml <<'END'
<?xml version="1.0"?>
<d:iso_10303_28 xmlns:d="urn:oid:1.0.10303.28.2.1.1" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
  <d:iso_10303_28_header><d:name>ä</d:name><d:author>Ann</d:author></d:iso_10303_28_header>
  <d:express>SCHEMA kinds;</d:express>
  <uos xmlns="urn:example">
    <LISTS id="n7">
      <Grid d:arraySize="1 2">
        <Named id="n8"><Name><![CDATA[a<b]]></Name></Named>
        <Named ref="first" i:nil="true"/>
      </Grid>
      <Sizes>
        1 2e3 .5
      </Sizes>
      <Rows><Row pos="1">3</Row><Row pos="0"><d:integer-wrapper> 1 </d:integer-wrapper></Row></Rows>
      <Sparse><d:double-wrapper pos="3">4</d:double-wrapper></Sparse>
      <Choices><Choice><Size>5</Size></Choice></Choices>
    </LISTS>
    <Nameless id="first"><Notes><Note><Words/></Note></Notes></Nameless>
    <Lists id="n9" Sizes="" Rows="" Sparse="1 2 3" Choices="n8">
      <Grid><Seq-Named-wrapper><Named ref="n8"/></Seq-Named-wrapper></Grid>
    </Lists>
  </uos>
</d:iso_10303_28>
END
xml2step --express "$schema" foreign.xml >foreign.stp
has foreign.stp "FILE_NAME('\\X2\\00E4\\X0\\','',('Ann'),(''),'','','');"
has foreign.stp '#7=LISTS((1.,2000.,0.5),((#8,#1000000000)),((1),(3)),($,$,4.),(SIZE(5.)));'
has foreign.stp "#8=NAMED('a<b');"
has foreign.stp '#1000000000=NAMELESS(*);'
has foreign.stp '#1000000001=NOTE(#1000000000,());'
has foreign.stp '#9=LISTS((),((#8)),(),(1.,2.,3.),(#8));'
exits 0 stepcheck --express "$schema" foreign.stp

for encoding in UTF-16 WINDOWS-1252; do
    sed "1s/?>/ encoding=\"$encoding\"?>/" foreign.xml | iconv -f UTF-8 -t $encoding | xml2step --express "$schema" >other.stp
    same foreign.stp other.stp
done

for encoding in GBK Shift_JIS CP949; do
    sed "1s/?>/ encoding=\"$encoding\"?>/; s/ä/表/" foreign.xml | iconv -f UTF-8 -t $encoding >wide.xml
    exits 0 xml2step --express "$schema" wide.xml
    has out '\X2\8868\X0'
done

# refused SED_SCRIPT MESSAGE
refused() {
    sed "$1" foreign.xml >bad.xml
    exits 1 xml2step --express "$schema" bad.xml -o never.stp
    has err "$2"
    [ ! -e never.stp ] || fail "an output was left"
}
refused 's/2e3/NaN/' 'bad.xml:11: error: #7 <Sizes>: "NaN" is not a value of SIZE'
refused 's/id="n9"/id="n8"/' 'the id "n8" is used twice'
refused 's/id="first"/id="second"/' 'bad.xml:9: error: ref="first" names no instance'
refused 's/Sparse>/Dense>/g' 'no such attribute'
refused 's/"1 2"/"99999999999 2"/' 'need an arraySize that fits'
refused "\$d" 'truncated'
refused '1s/$/<?stepsmith-section DATA;#1=A();?>/' 'Part 21 text here is not valid'
echo secret >secret.txt
refused '1s/$/<!DOCTYPE d [<!ENTITY e SYSTEM "secret.txt">]>/; s/Ann/\&e;/' 'none is ever loaded'
bomb='<!ENTITY e0 "aaaaaaaaaa">'
for i in 1 2 3 4 5 6 7 8 9; do
    e="\\&e$((i - 1));"
    bomb="$bomb<!ENTITY e$i \"$e$e$e$e$e$e$e$e$e$e\">"
done
refused "1s/\$/<!DOCTYPE d [$bomb]>/; s/Ann/\\&e9;/" 'entities expand past the limit'

exits 1 xml2step foreign.xml
has err 'give its schema with --express'
exits 1 xml2step "$DATA/one-hole-block.stp"
has err 'this is not XML'
echo '<html/>' >page.xml
exits 1 xml2step page.xml
has err 'does not begin a Part 28 document'
