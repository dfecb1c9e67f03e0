<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.SubProcess" name="SubProcess" display-name="Process to run" unlisted="show">
  <property name="Name" display-name="Name">
    <description>The name under which it is deployed.</description>
  </property>
  <property name="Version" display-name="Version">
    <description>Leave it empty for the latest.</description>
  </property>
</object-descriptor>
