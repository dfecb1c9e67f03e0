<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ProcessDefinition">
  <property name="Name"/>
  <property name="Description"/>
  <property name="Nodes"/>
  <property name="Swimlanes"/>
</object-descriptor>
