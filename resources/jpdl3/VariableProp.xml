<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Variable" name="Variable" display-name="Variable">
  <property name="Name" display-name="Name">
    <description>The name of the process variable.</description>
  </property>
  <property name="Access" display-name="Access" editor="SelectionEditor">
    <description>What the person may do with it.</description>
    <editor-param>editable="true" selection="Read|read" selection="Read and write|read,write" selection="Must be filled in|read,write,required" selection="Write|write"</editor-param>
  </property>
  <property name="MappedName" display-name="Shown as">
    <description>Its name in the form or the sub-process, if that differs.</description>
  </property>
</object-descriptor>
