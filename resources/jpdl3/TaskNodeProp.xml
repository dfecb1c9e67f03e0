<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.TaskNode" name="TaskNode" display-name="Task node">
  <description>Waits for people to do tasks.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="Tasks" display-name="Tasks" expanded="true">
    <description>The work to be done here.</description>
  </property>
  <property name="Signal" display-name="Go on" editor="SelectionEditor">
    <description>Which task's completion moves the process on.</description>
    <editor-param>selection="After the last task|last" selection="After the first task|first" selection="After the last (wait if none)|last-wait" selection="After the first (wait if none)|first-wait" selection="At once|unsynchronized" selection="Only on a signal|never"</editor-param>
  </property>
  <property name="CreateTasks" display-name="Create tasks" group="Technical">
    <description>Whether the tasks are created on entering. If not, an action creates them.</description>
  </property>
  <property name="EndTasks" display-name="End open tasks" group="Technical">
    <description>Whether tasks that are still open end when the node is left.</description>
  </property>
  <property name="Transitions"/>
  <property name="Timers"/>
  <property name="Async"/>
  <property name="Events"/>
  <property name="ExceptionHandlers"/>
</object-descriptor>
