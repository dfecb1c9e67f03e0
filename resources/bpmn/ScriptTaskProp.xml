<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.ScriptTask" name="ScriptTask" display-name="Script task" unlisted="show">
  <description>A script that the engine runs.</description>
  <property name="Name"/>
  <property name="ScriptFormat" display-name="Language">
    <description>The media type of the script.</description>
  </property>
  <property name="Script" display-name="Script">
    <description>The code.</description>
  </property>
</object-descriptor>
