<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.SequenceFlow" name="SequenceFlow" display-name="Sequence flow" unlisted="show">
  <description>Says what comes next.</description>
  <property name="Name"/>
  <property name="SourceRef" display-name="From">
    <description>Where the flow starts.</description>
  </property>
  <property name="TargetRef" display-name="To">
    <description>Where the flow leads.</description>
  </property>
  <property name="ConditionExpression" display-name="Condition">
    <description>The flow is taken only if this holds.</description>
    <editor-param>text="text" type="tFormalExpression"</editor-param>
  </property>
</object-descriptor>
