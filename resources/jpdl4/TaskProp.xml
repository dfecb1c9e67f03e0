<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl4.Task" name="Task" display-name="Task" unlisted="show">
  <description>Waits for a person.</description>
  <property name="Name"/>
  <property name="Assignee" display-name="Assignee">
    <description>The one person who gets it.</description>
  </property>
  <property name="CandidateUsers" display-name="Candidate users">
    <description>Users, with commas between, of whom any may take it.</description>
  </property>
  <property name="CandidateGroups" display-name="Candidate groups">
    <description>Groups whose members may take it.</description>
  </property>
  <property name="Swimlane" display-name="Swimlane">
    <description>The role that does it.</description>
  </property>
  <property name="Form" display-name="Form">
    <description>The path of its form in the archive.</description>
  </property>
</object-descriptor>
