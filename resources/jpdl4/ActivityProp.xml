<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl4.Activity" name="Activity" display-name="Activity" unlisted="show">
  <property name="Name" display-name="Name">
    <description>Unique in the process. Transitions that lead here follow a new name.</description>
  </property>
  <property name="Description" display-name="Description" editor="MultiLineStringEditor">
    <description>A note for the people who read the process.</description>
  </property>
  <property name="Transitions" display-name="Transitions" expanded="true">
    <description>The ways out.</description>
  </property>
  <property name="On" display-name="Events" group="Technical">
    <description>Listeners for the start and the end of the activity.</description>
  </property>
  <property name="Continue" display-name="Continuation" group="Technical">
    <description>Whether the job executor enters it, in a new transaction.</description>
  </property>
  <property name="G" display-name="Position" group="Technical">
    <description>x, y, width and height in the diagram.</description>
  </property>
</object-descriptor>
