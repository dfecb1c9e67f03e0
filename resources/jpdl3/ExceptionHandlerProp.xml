<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.ExceptionHandler" name="ExceptionHandler" display-name="Exception handler">
  <property name="ExceptionClass" display-name="Catches">
    <description>The class of the exceptions to catch. Leave it empty for all.</description>
  </property>
  <property name="Actions" display-name="Actions" expanded="true">
    <description>They run in this order.</description>
  </property>
</object-descriptor>
