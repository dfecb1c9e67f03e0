<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.SuperState" name="SuperState" display-name="Super-state">
  <description>A phase that groups nodes.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Nodes" display-name="Nodes">
    <description>The steps of this phase.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
