<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.MessageFlow" name="MessageFlow" display-name="Message flow" unlisted="show">
  <description>A message between two pools.</description>
  <property name="Name" display-name="Name">
    <description>The label in the diagram.</description>
  </property>
  <property name="SourceRef" display-name="From">
    <description>The sender.</description>
  </property>
  <property name="TargetRef" display-name="To">
    <description>The receiver.</description>
  </property>
</object-descriptor>
