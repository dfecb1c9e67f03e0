<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Controller" name="Controller" display-name="Form" unlisted="show">
  <description>The variables of a task.</description>
  <property name="Variables" display-name="Variables" expanded="true">
    <description>What the form shows.</description>
  </property>
</object-descriptor>
