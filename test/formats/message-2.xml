<?xml version="1.0" encoding="UTF-8"?>
<message version="2">
  <body>
    <entry name="node">
      <ref model="0" path="root.nodes[0]"/>
    </entry>
    <entry name="document">
      <ref model="0"/>
    </entry>
    <entry name="transition">
      <ref model="1"/>
    </entry>
  </body>
  <model document="true" mapper="8umvv2" type="jpdl3.ProcessDefinition" crlf="true">
    <xml><![CDATA[<process-definition name="p"><state name="a" colour="red"><transition to="a"/></state></process-definition>
<!-- draft -->]]></xml>
  </model>
  <model mapper="8umvv2" type="jpdl3.Transition" route="process-definition/state" property="transitions">
    <xml><![CDATA[<transition xmlns="urn:jbpm.org:jpdl-3.2" to="a"/>
]]></xml>
    <link name="to">
      <ref model="2"/>
    </link>
  </model>
  <model mapper="8umvv2" type="jpdl3.State" route="process-definition" property="nodes">
    <xml><![CDATA[<state xmlns="urn:jbpm.org:jpdl-3.2" name="a" colour="red"/>
]]></xml>
  </model>
</message>
