<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ActionNode" name="ActionNode" display-name="Node">
  <description>Runs an action, which decides when to go on.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Action" display-name="Action" group="Technical">
    <description>What the node does. Without one, it passes straight on.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
