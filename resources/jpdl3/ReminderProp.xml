<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Reminder" name="Reminder" display-name="Reminder">
  <property name="Duedate" display-name="After">
    <description>How long the task may stay open before the first mail.</description>
  </property>
  <property name="Repeat" display-name="Repeat">
    <description>How long to wait between mails.</description>
  </property>
</object-descriptor>
