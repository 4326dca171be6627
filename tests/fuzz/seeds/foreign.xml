<?xml version="1.0" encoding="ISO-8859-1"?>
<d:iso_10303_28 xmlns:d="urn:oid:1.0.10303.28.2.1.1" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
<d:iso_10303_28_header><d:name>n</d:name><d:author>Ann</d:author></d:iso_10303_28_header>
<uos xmlns="urn:iso10303-28:schema/Config_control_design" express="ap203">
<Cartesian_point id="p" Name="a" Coordinates="1 2e3 .5"/>
<Polyline id="n7" Name=""><Points d:arraySize="2">
<Cartesian_point pos="1" ref="p" i:nil="true"/>
<Cartesian_point pos="0" id="n8"><Name><![CDATA[a<b]]></Name><Coordinates> 0 1 </Coordinates></Cartesian_point>
</Points></Polyline>
<Vertex_point Name="" Vertex_geometry="n8"/>
</uos>
</d:iso_10303_28>
