<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Timer" name="Timer" display-name="Timer" unlisted="show">
  <description>Does something after a while.</description>
  <property name="Name" display-name="Name">
    <description>Lets it be cancelled.</description>
  </property>
  <property name="Duedate" display-name="Due in">
    <description>A duration such as 10 seconds, or 3 business hours.</description>
  </property>
  <property name="Repeat" display-name="Repeat">
    <description>A duration, or yes to repeat at the same interval.</description>
  </property>
  <property name="Transition" display-name="Transition">
    <description>The name of the transition to take when it fires.</description>
  </property>
  <property name="Action" display-name="Action" group="Technical">
    <description>What to run when it fires.</description>
  </property>
</object-descriptor>
