<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Join" name="Join" display-name="Join">
  <description>Waits until all paths of the fork have arrived.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Lock" display-name="Lock mode" group="Technical">
    <description>How the parent token is locked while the paths arrive.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
