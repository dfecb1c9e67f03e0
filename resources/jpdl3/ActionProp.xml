<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Action" name="Action" display-name="Action" unlisted="show">
  <description>Code that runs at a point of the process.</description>
  <property name="Name" display-name="Name">
    <description>Lets other actions refer to this one.</description>
  </property>
  <property name="RefName" display-name="Same as">
    <description>A named action to run in place of a class.</description>
  </property>
  <property name="Expression" display-name="Expression">
    <description>An expression to evaluate in place of a class.</description>
  </property>
  <property name="AcceptPropagatedEvents" display-name="Events from inside" group="Technical">
    <description>Whether it also runs for events of the elements inside this one.</description>
  </property>
</object-descriptor>
