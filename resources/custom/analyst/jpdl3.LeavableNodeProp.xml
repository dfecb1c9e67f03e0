<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.LeavableNode">
  <property name="Name"/>
  <property name="Description"/>
  <property name="Transitions"/>
  <property name="Timers"/>
</object-descriptor>
