<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Fork" name="Fork" display-name="Fork">
  <description>Takes all its transitions at once.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Script" display-name="Script" group="Technical">
    <description>Gives the names of the transitions to take, in place of all.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
