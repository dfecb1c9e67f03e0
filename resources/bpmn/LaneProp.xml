<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Lane" name="Lane" display-name="Lane" unlisted="show">
  <description>The part of a process that one role does.</description>
  <property name="Name" display-name="Name">
    <description>The label of the lane.</description>
  </property>
  <property name="FlowNodeRef" display-name="Nodes">
    <description>The nodes that lie in it.</description>
  </property>
</object-descriptor>
