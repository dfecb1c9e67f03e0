<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="esb.Action" name="Action" display-name="Action" unlisted="show">
  <description>One step of a service's pipeline.</description>
  <property name="Name" display-name="Name">
    <description>Unique within the pipeline.</description>
  </property>
  <property name="Class" display-name="Class">
    <description>The class that does the work.</description>
  </property>
  <property name="Properties" display-name="Properties" expanded="true">
    <description>What the class is configured with.</description>
  </property>
</object-descriptor>
