<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.FlowNode" name="FlowNode" display-name="Flow node" unlisted="show">
  <property name="Name"/>
  <property name="Id"/>
  <property name="Documentation"/>
  <property name="Incoming" display-name="Incoming flows" group="Connections">
    <description>The sequence flows that lead here.</description>
  </property>
  <property name="Outgoing" display-name="Outgoing flows" group="Connections">
    <description>The sequence flows that leave from here.</description>
  </property>
</object-descriptor>
