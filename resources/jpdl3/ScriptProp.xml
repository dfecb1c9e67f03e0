<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Script" name="Script" display-name="Script" unlisted="show">
  <description>A BeanShell script.</description>
  <property name="Text" display-name="Script" editor="MultiLineStringEditor">
    <description>The code.</description>
  </property>
  <property name="Variables" display-name="Variables">
    <description>Which process variables it reads and writes.</description>
  </property>
</object-descriptor>
