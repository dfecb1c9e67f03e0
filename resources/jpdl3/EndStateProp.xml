<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.EndState" name="EndState" display-name="End">
  <description>Ends the path of execution that reaches it.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="EndCompleteProcess" display-name="Ends all paths">
    <description>Whether the whole instance ends, even if other paths are still running.</description>
  </property>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
