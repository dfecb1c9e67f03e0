<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Condition" name="Condition" display-name="Condition">
  <property name="Text" display-name="Condition">
    <description>An expression such as #{ total &gt; 100 }.</description>
  </property>
  <property name="Expression" display-name="As an attribute" group="Technical">
    <description>The same, in the attribute form.</description>
  </property>
</object-descriptor>
