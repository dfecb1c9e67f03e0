<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="forms.Form" name="Form" display-name="Form">
  <property name="Task" display-name="Task">
    <description>The name of a task of the process.</description>
  </property>
  <property name="Form" display-name="File">
    <description>The path of the form in the archive.</description>
  </property>
</object-descriptor>
