<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Activity" name="Activity" display-name="Activity" unlisted="show">
  <description>Work that is done in a process.</description>
  <property name="Name"/>
  <property name="Id"/>
  <property name="Documentation"/>
  <property name="LoopCharacteristics" display-name="Repetition">
    <description>Whether it loops, or runs once for each item of a collection.</description>
  </property>
  <property name="IsForCompensation" display-name="Compensates">
    <description>Whether it runs only to undo other work.</description>
  </property>
  <property name="Default" display-name="Default flow" group="Connections">
    <description>Taken when no condition of the other outgoing flows holds.</description>
  </property>
  <property name="StartQuantity" display-name="Tokens to start" group="Technical">
    <description>How many tokens must arrive before it starts.</description>
  </property>
  <property name="CompletionQuantity" display-name="Tokens at the end" group="Technical">
    <description>How many tokens it sends on.</description>
  </property>
  <property name="IoSpecification" display-name="Inputs and outputs" group="Data">
    <description>The data that it needs and gives.</description>
  </property>
  <property name="Property" display-name="Properties" group="Data">
    <description>Data that only it holds.</description>
  </property>
  <property name="DataInputAssociation" display-name="Input sources" group="Data">
    <description>Where its inputs come from.</description>
  </property>
  <property name="DataOutputAssociation" display-name="Output targets" group="Data">
    <description>Where its outputs go.</description>
  </property>
</object-descriptor>
