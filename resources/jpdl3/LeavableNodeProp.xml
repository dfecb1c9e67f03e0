<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.LeavableNode" name="LeavableNode" display-name="Node">
  <property name="Name"/>
  <property name="Description"/>
  <property name="Transitions" display-name="Transitions" expanded="true">
    <description>The ways out. The first is taken unless another is named.</description>
  </property>
  <property name="Timers" display-name="Timers">
    <description>They start when the node is entered, and are cancelled when it is left.</description>
  </property>
  <property name="Async" display-name="Asynchronous" group="Technical" editor="SelectionEditor">
    <description>Whether the job executor enters this node, in a new transaction.</description>
    <editor-param>editable="true" selection="No|false" selection="Yes|true" selection="Exclusive|exclusive"</editor-param>
  </property>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
