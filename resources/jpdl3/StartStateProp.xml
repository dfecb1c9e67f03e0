<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.StartState" name="StartState" display-name="Start">
  <description>Where every instance begins.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Transitions" display-name="Transitions" expanded="true">
    <description>The ways out. The first is taken unless another is named.</description>
  </property>
  <property name="Tasks" display-name="Start task">
    <description>The form that whoever starts the process fills in.</description>
  </property>
  <property name="Swimlane" display-name="Swimlane" group="Technical">
    <description>In jPDL 3.0, the role of whoever starts the process.</description>
  </property>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
