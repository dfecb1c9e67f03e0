<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Assignment" name="Assignment" display-name="Assignment" unlisted="show">
  <description>Who gets a task.</description>
  <property name="ActorId" display-name="Actor">
    <description>The one person who gets it.</description>
  </property>
  <property name="PooledActors" display-name="Pool">
    <description>Actors or groups, with commas between, of whom any may take it.</description>
  </property>
  <property name="Expression" display-name="Expression" group="Technical">
    <description>An assignment expression such as group(sales).</description>
  </property>
</object-descriptor>
