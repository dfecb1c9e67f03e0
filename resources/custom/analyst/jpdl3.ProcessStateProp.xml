<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ProcessState">
  <property name="Name"/>
  <property name="Description"/>
  <property name="SubProcess"/>
  <property name="Variables"/>
  <property name="Transitions"/>
  <property name="Timers"/>
</object-descriptor>
