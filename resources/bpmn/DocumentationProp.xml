<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Documentation" name="Documentation" display-name="Note">
  <property name="Text" display-name="Text">
    <description>The note itself.</description>
  </property>
  <property name="TextFormat" display-name="Format" group="Technical">
    <description>The media type of the text.</description>
  </property>
</object-descriptor>
