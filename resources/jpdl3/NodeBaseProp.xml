<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.NodeBase" name="NodeBase" display-name="Node">
  <property name="Name" display-name="Name">
    <description>Unique among the nodes beside it. Transitions that lead here follow a new name.</description>
  </property>
  <property name="Description"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
