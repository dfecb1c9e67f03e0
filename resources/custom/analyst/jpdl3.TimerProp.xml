<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Timer">
  <property name="Name"/>
  <property name="Duedate"/>
  <property name="Repeat"/>
  <property name="Transition"/>
</object-descriptor>
