<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.StartEvent" name="StartEvent" display-name="Start event" unlisted="show">
  <description>Where a process begins.</description>
  <property name="Name"/>
  <property name="EventDefinitions" display-name="Triggers">
    <description>What starts it. Without one, it is started by hand.</description>
  </property>
  <property name="IsInterrupting" display-name="Interrupting">
    <description>In an event sub-process, whether it stops the enclosing work.</description>
  </property>
</object-descriptor>
