<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ProcessState" name="ProcessState" display-name="Sub-process">
  <description>Runs another process, and waits for its end.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="SubProcess" display-name="Process" expanded="true">
    <description>The process to run.</description>
  </property>
  <property name="Variables" display-name="Variables">
    <description>What is copied into the sub-process (read) and back (write).</description>
  </property>
  <property name="Binding" display-name="Binding" group="Technical">
    <description>Whether the version is chosen at deployment (early) or on each start (late).</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
