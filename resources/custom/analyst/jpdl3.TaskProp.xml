<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Task">
  <property name="Name"/>
  <property name="Description"/>
  <property name="Swimlane"/>
  <property name="Assignment"/>
  <property name="Priority"/>
  <property name="Duedate"/>
  <property name="Controller"/>
  <property name="Reminder"/>
  <property name="Notify"/>
  <property name="Timers"/>
</object-descriptor>
