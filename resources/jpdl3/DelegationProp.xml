<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Delegation" name="Delegation" display-name="Handler">
  <property name="Class" display-name="Class" group="Technical">
    <description>The name of the class that does the work.</description>
  </property>
  <property name="ConfigType" display-name="Configured by" group="Technical" editor="SelectionEditor">
    <description>How the class gets its configuration.</description>
    <editor-param>editable="true" selection="Fields|field" selection="Setters|bean" selection="Constructor|constructor" selection="One property|configuration-property"</editor-param>
  </property>
  <property name="Config" display-name="Configuration" group="Technical">
    <description>Each element sets the field of its name.</description>
  </property>
  <property name="Text" display-name="Configuration text" group="Technical">
    <description>For a class that takes its configuration as text.</description>
  </property>
</object-descriptor>
