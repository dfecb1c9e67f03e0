<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl4.Process" name="Process" display-name="Process" unlisted="show">
  <description>A business process: its activities, and who does them.</description>
  <property name="Name" display-name="Name">
    <description>Deployments of one name are the versions of one process.</description>
  </property>
  <property name="Key" display-name="Key">
    <description>A short name for ids. By default it is made from the name.</description>
  </property>
  <property name="Description" display-name="Description" editor="MultiLineStringEditor">
    <description>A note for the people who read the process.</description>
  </property>
  <property name="Activities" display-name="Activities">
    <description>The steps of the process.</description>
  </property>
  <property name="Swimlanes" display-name="Swimlanes">
    <description>Roles. All tasks of a swimlane go to the same person within one instance.</description>
  </property>
</object-descriptor>
