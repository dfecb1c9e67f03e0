<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="esb.VariableMapping" name="VariableMapping" display-name="Variable mapping">
  <description>Moves one value between a message and a process.</description>
  <property name="Esb" display-name="In the message">
    <description>A name in the body, perhaps with a path after it, or BODY_CONTENT.</description>
  </property>
  <property name="Bpm" display-name="In the process">
    <description>A variable, perhaps with a path after it.</description>
  </property>
  <property name="Default" display-name="Default">
    <description>Stands in for a missing value.</description>
  </property>
  <property name="ProcessScope" display-name="Process scope">
    <description>Whether the variable is the process's, and not the token's.</description>
  </property>
</object-descriptor>
