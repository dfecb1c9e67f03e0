<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="gpd.Node" name="Node" display-name="Box" unlisted="show">
  <description>Where the designer draws a node.</description>
  <property name="Name" display-name="Node">
    <description>The name of the node in the process definition.</description>
  </property>
  <property name="X" display-name="Left">
    <description>In pixels, from the left of its container.</description>
  </property>
  <property name="Y" display-name="Top">
    <description>In pixels, from the top of its container.</description>
  </property>
  <property name="Width" display-name="Width">
    <description>In pixels.</description>
  </property>
  <property name="Height" display-name="Height">
    <description>In pixels.</description>
  </property>
  <property name="Edges" display-name="Edges">
    <description>One for each transition of the node, in their order.</description>
  </property>
</object-descriptor>
