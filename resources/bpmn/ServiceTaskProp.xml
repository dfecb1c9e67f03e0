<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.ServiceTask" name="ServiceTask" display-name="Service task" unlisted="show">
  <description>Work that a service does.</description>
  <property name="Name"/>
  <property name="OperationRef" display-name="Operation">
    <description>What is called.</description>
  </property>
  <property name="Implementation" display-name="Implementation" group="Technical">
    <description>The technology of the call.</description>
  </property>
</object-descriptor>
