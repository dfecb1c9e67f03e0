<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Participant" name="Participant" display-name="Pool" unlisted="show">
  <description>A party to a collaboration.</description>
  <property name="Name" display-name="Name">
    <description>The label of the pool.</description>
  </property>
  <property name="ProcessRef" display-name="Process">
    <description>What happens inside the pool. Without one, it is a black box.</description>
  </property>
</object-descriptor>
