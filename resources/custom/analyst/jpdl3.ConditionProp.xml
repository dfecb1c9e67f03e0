<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Condition">
  <property name="Text"/>
</object-descriptor>
