<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Decision" name="Decision" display-name="Decision">
  <description>Picks one transition: by its expression, by its handler, or by the first condition that holds.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Expression" display-name="Expression">
    <description>Gives the name of the transition to take.</description>
  </property>
  <property name="Handler" display-name="Handler" group="Technical">
    <description>A class that gives the name of the transition to take.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
