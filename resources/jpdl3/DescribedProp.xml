<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Described" name="Described" display-name="Element">
  <property name="Description" display-name="Description" editor="MultiLineStringEditor">
    <description>A note for the people who read the process. It has no effect on how it runs.</description>
  </property>
</object-descriptor>
