<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Transition">
  <property name="Name"/>
  <property name="To"/>
  <property name="Description"/>
  <property name="Condition"/>
</object-descriptor>
