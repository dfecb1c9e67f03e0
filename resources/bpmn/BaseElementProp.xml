<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.BaseElement" name="BaseElement" display-name="Element">
  <property name="Id" display-name="Id" group="Technical">
    <description>Unique in the file. References follow a new id.</description>
  </property>
  <property name="Documentation" display-name="Documentation">
    <description>Notes for the people who read the model.</description>
    <editor-param>text="text"</editor-param>
  </property>
  <property name="ExtensionElements" display-name="Extensions" group="Technical">
    <description>What tools have added beyond the standard.</description>
  </property>
  <property name="OtherAttributes" display-name="Vendors' attributes" group="Technical">
    <description>Attributes that tools have added beyond the standard.</description>
  </property>
</object-descriptor>
