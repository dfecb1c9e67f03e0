<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.MailNode">
  <property name="Name"/>
  <property name="Description"/>
  <property name="To"/>
  <property name="Actors"/>
  <property name="Subject"/>
  <property name="Text"/>
  <property name="Transitions"/>
</object-descriptor>
