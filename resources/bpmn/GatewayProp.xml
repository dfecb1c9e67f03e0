<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Gateway" name="Gateway" display-name="Gateway" unlisted="show">
  <description>Splits or merges flows.</description>
  <property name="Name"/>
  <property name="GatewayDirection" display-name="Direction">
    <description>Whether it splits, merges, or both.</description>
  </property>
</object-descriptor>
