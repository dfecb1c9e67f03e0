<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.FlowElement" name="FlowElement" display-name="Flow element" unlisted="show">
  <property name="Name" display-name="Name">
    <description>The label in the diagram.</description>
  </property>
  <property name="Id"/>
  <property name="Documentation"/>
  <property name="Auditing" display-name="Auditing" group="Technical">
    <description>A hook for tools.</description>
  </property>
  <property name="Monitoring" display-name="Monitoring" group="Technical">
    <description>A hook for tools.</description>
  </property>
  <property name="CategoryValueRef" display-name="Categories" group="Technical">
    <description>The groups that it belongs to.</description>
  </property>
</object-descriptor>
