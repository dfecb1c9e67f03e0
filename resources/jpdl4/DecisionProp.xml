<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl4.Decision" name="Decision" display-name="Decision" unlisted="show">
  <description>Picks one transition.</description>
  <property name="Name"/>
  <property name="Expr" display-name="Expression">
    <description>Gives the name of the transition to take. Without it, the conditions of the transitions decide.</description>
  </property>
</object-descriptor>
