<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.EndEvent" name="EndEvent" display-name="End event" unlisted="show">
  <description>Where a path of the process ends.</description>
  <property name="Name"/>
  <property name="EventDefinitions" display-name="Results">
    <description>What it throws on ending.</description>
  </property>
</object-descriptor>
