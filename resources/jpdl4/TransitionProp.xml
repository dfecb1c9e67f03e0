<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl4.Transition" name="Transition" display-name="Transition" unlisted="show">
  <description>A way from one activity to the next.</description>
  <property name="Name" display-name="Name">
    <description>Needed where an activity has several transitions.</description>
  </property>
  <property name="To" display-name="Leads to">
    <description>The next activity.</description>
  </property>
  <property name="Conditions" display-name="Conditions">
    <description>On a decision, it is taken only if these hold.</description>
  </property>
  <property name="G" display-name="Position" group="Technical">
    <description>Its bend points, and the offset of its label.</description>
  </property>
</object-descriptor>
