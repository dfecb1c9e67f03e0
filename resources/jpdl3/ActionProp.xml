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
  <property name="EsbCategoryName" display-name="Category" group="Service call">
    <description>The category of the service that an EsbActionHandler or an EsbNotifier calls.</description>
  </property>
  <property name="EsbServiceName" display-name="Service" group="Service call">
    <description>The name of that service.</description>
  </property>
  <property name="BpmToEsbVars" display-name="Request" group="Service call">
    <description>Which variables go into the message.</description>
  </property>
  <property name="EsbToBpmVars" display-name="Reply" group="Service call">
    <description>Which parts of the reply become variables.</description>
  </property>
  <property name="ExceptionTransition" display-name="On failure" group="Service call">
    <description>The name of the transition to take if the service fails.</description>
  </property>
  <property name="GlobalProcessScope" display-name="Process scope" group="Service call">
    <description>Whether the mappings use the variables of the process, unless they say otherwise.</description>
  </property>
  <property name="AcceptPropagatedEvents" display-name="Events from inside" group="Technical">
    <description>Whether it also runs for events of the elements inside this one.</description>
  </property>
</object-descriptor>
