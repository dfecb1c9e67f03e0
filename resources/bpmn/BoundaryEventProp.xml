<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.BoundaryEvent" name="BoundaryEvent" display-name="Boundary event" unlisted="show">
  <description>Reacts to something while an activity runs.</description>
  <property name="Name"/>
  <property name="AttachedToRef" display-name="Attached to">
    <description>The activity that it watches.</description>
  </property>
  <property name="CancelActivity" display-name="Interrupting">
    <description>Whether the activity stops when it fires.</description>
  </property>
  <property name="EventDefinitions" display-name="Triggers">
    <description>What it reacts to.</description>
  </property>
</object-descriptor>
