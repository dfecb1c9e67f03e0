<message version="2"><body><model mapper="1sgxren" type="Note"><![CDATA[<note colour="red">Hello</note>
]]></model><entry name="node"><ref model="1" path="root.nodes[0]"/></entry><document name="document" mapper="jpdl3" crlf="true"><![CDATA[<process-definition name="p"><state name="a" colour="red"><transition to="a"/></state></process-definition>
<!-- draft -->]]></document><entry name="transition"><ref model="2" path="transitions[0]"/></entry></body><model mapper="jpdl3" route="process-definition" property="nodes"><![CDATA[<state xmlns="urn:jbpm.org:jpdl-3.2" name="a" colour="red">
	<transition to="a"/>
</state>
]]></model></message>