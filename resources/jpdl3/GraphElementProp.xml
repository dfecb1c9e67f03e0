<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.GraphElement" name="GraphElement" display-name="Graph element">
  <property name="Description"/>
  <property name="Events" display-name="Events" group="Technical">
    <description>Actions to run when something happens here, such as entering or leaving.</description>
  </property>
  <property name="ExceptionHandlers" display-name="Exception handlers" group="Technical">
    <description>Actions to run when an action here throws. The first that fits is used.</description>
  </property>
</object-descriptor>
