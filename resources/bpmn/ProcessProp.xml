<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Process" name="Process" display-name="Process" unlisted="show">
  <description>A sequence of work, within one organisation.</description>
  <property name="Name" display-name="Name">
    <description>The name that people know it by.</description>
  </property>
  <property name="IsExecutable" display-name="Executable">
    <description>Whether an engine is meant to run it.</description>
  </property>
  <property name="FlowElements" display-name="Flow elements">
    <description>Its activities, events, gateways and flows.</description>
  </property>
  <property name="LaneSet" display-name="Lanes">
    <description>Who does which part.</description>
  </property>
</object-descriptor>
