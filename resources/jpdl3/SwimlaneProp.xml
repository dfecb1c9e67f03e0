<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Swimlane" name="Swimlane" display-name="Swimlane">
  <description>A role in the process.</description>
  <property name="Name" display-name="Name">
    <description>Tasks refer to the role by this name.</description>
  </property>
  <property name="Description"/>
  <property name="Assignment" display-name="Assignment" expanded="true">
    <description>Who gets the role's first task.</description>
  </property>
</object-descriptor>
