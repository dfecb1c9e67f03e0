<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Controller">
  <property name="Variables"/>
</object-descriptor>
