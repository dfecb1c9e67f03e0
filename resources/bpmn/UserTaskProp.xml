<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.UserTask" name="UserTask" display-name="User task" unlisted="show">
  <description>Work that a person does with the help of software.</description>
  <property name="Name"/>
  <property name="Implementation" display-name="Implementation" group="Technical">
    <description>The technology that presents it.</description>
  </property>
</object-descriptor>
