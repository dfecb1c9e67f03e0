<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Task" name="Task" display-name="Task">
  <description>A piece of work for a person.</description>
  <property name="Name" display-name="Name">
    <description>What task lists and forms know it by.</description>
  </property>
  <property name="Description"/>
  <property name="Swimlane" display-name="Swimlane">
    <description>The role that does it. It takes the place of an assignment.</description>
  </property>
  <property name="Assignment" display-name="Assignment">
    <description>Who does it.</description>
  </property>
  <property name="Priority" display-name="Priority" editor="SelectionEditor">
    <description>A word, or a number from 1 (highest) to 5.</description>
    <editor-param>editable="true" selection="Highest|highest" selection="High|high" selection="Normal|normal" selection="Low|low" selection="Lowest|lowest"</editor-param>
  </property>
  <property name="Duedate" display-name="Due in">
    <description>A duration such as 2 business days.</description>
  </property>
  <property name="Controller" display-name="Form" expanded="true">
    <description>The variables that the person sees and sets.</description>
  </property>
  <property name="Reminder" display-name="Reminder">
    <description>A mail to the actor while the task stays open.</description>
  </property>
  <property name="Notify" display-name="Notify">
    <description>Whether the actor gets a mail on being assigned.</description>
  </property>
  <property name="Timers" display-name="Timers">
    <description>They start when the task is created, and are cancelled when it ends.</description>
  </property>
  <property name="Blocking" display-name="Blocking" group="Technical">
    <description>Whether the node cannot be left while this task is open.</description>
  </property>
  <property name="Signalling" display-name="Signalling" group="Technical">
    <description>Whether completing it can move the process on.</description>
  </property>
  <property name="DescriptionAttribute" display-name="Short description" group="Technical">
    <description>The description in its attribute form.</description>
  </property>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
