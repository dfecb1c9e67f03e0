<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.ExclusiveGateway" name="ExclusiveGateway" display-name="Exclusive gateway" unlisted="show">
  <description>Takes the first flow whose condition holds.</description>
  <property name="Name"/>
  <property name="Default" display-name="Default flow">
    <description>Taken when no condition holds.</description>
  </property>
</object-descriptor>
