<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Transition" name="Transition" display-name="Transition">
  <description>A way from one node to the next.</description>
  <property name="Name" display-name="Name">
    <description>Needed where a node has several transitions.</description>
  </property>
  <property name="To" display-name="Leads to">
    <description>The next node.</description>
  </property>
  <property name="Description"/>
  <property name="Condition" display-name="Condition">
    <description>On a decision, the transition is taken only if this holds.</description>
  </property>
  <property name="Actions" display-name="Actions" group="Technical">
    <description>They run while the transition is taken.</description>
  </property>
  <property name="ExceptionHandlers" display-name="Exception handlers" group="Technical">
    <description>Actions to run when an action here throws.</description>
  </property>
</object-descriptor>
