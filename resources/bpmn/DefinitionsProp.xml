<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="bpmn.Definitions" name="Definitions" display-name="BPMN file" unlisted="show">
  <description>The processes of one file, and their diagrams.</description>
  <property name="Name" display-name="Name">
    <description>The name of the model as a whole.</description>
  </property>
  <property name="RootElements" display-name="Processes and shared elements">
    <description>Processes, collaborations, messages and all else that stands at the top.</description>
  </property>
  <property name="Diagrams" display-name="Diagrams" group="Technical">
    <description>Where the elements are drawn.</description>
  </property>
  <property name="TargetNamespace" display-name="Namespace" group="Technical">
    <description>What other files know this one by.</description>
  </property>
</object-descriptor>
