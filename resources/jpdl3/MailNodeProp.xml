<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.MailNode" name="MailNode" display-name="Mail node" unlisted="show">
  <description>Sends a mail, and goes on.</description>
  <property name="Name"/>
  <property name="Description"/>
  <property name="To" display-name="To">
    <description>The addresses to send to, with semicolons between.</description>
  </property>
  <property name="Actors" display-name="Actors">
    <description>The actors whose addresses the mail goes to.</description>
  </property>
  <property name="Subject" display-name="Subject">
    <description>The subject line. It may hold expressions.</description>
  </property>
  <property name="Text" display-name="Text" editor="MultiLineStringEditor">
    <description>The body. It may hold expressions.</description>
  </property>
  <property name="Template" display-name="Template">
    <description>The name of a mail template that supplies what is left empty here.</description>
  </property>
</object-descriptor>
