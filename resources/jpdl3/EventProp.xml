<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Event" name="Event" display-name="Event">
  <description>Actions for one kind of event.</description>
  <property name="Type" display-name="When" editor="SelectionEditor">
    <description>The kind of event.</description>
    <editor-param>editable="true" selection="node-enter" selection="node-leave" selection="transition" selection="process-start" selection="process-end" selection="task-create" selection="task-assign" selection="task-start" selection="task-end" selection="before-signal" selection="after-signal" selection="superstate-enter" selection="superstate-leave" selection="timer" selection="subprocess-created" selection="subprocess-end"</editor-param>
  </property>
  <property name="Actions" display-name="Actions" expanded="true">
    <description>They run in this order.</description>
  </property>
</object-descriptor>
