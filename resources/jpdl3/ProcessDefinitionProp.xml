<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ProcessDefinition" name="ProcessDefinition" display-name="Process">
  <description>A business process: its steps, and who does them.</description>
  <property name="Name" display-name="Name">
    <description>Deployments of one name are the versions of one process.</description>
  </property>
  <property name="Description"/>
  <property name="Nodes" display-name="Nodes">
    <description>The steps of the process.</description>
  </property>
  <property name="Swimlanes" display-name="Swimlanes">
    <description>Roles. All tasks of a swimlane go to the same person within one instance.</description>
  </property>
  <property name="Tasks" display-name="Tasks" group="Technical">
    <description>Tasks that belong to no node, and that code creates.</description>
  </property>
  <property name="Actions" display-name="Named actions" group="Technical">
    <description>Actions that others refer to by name.</description>
  </property>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
