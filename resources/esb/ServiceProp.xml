<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="esb.Service" name="Service" display-name="Service" unlisted="show">
  <description>A pipeline of actions that messages are sent to.</description>
  <property name="Category" display-name="Category">
    <description>Callers name the service by its category and its name.</description>
  </property>
  <property name="Name" display-name="Name">
    <description>Unique within the category.</description>
  </property>
  <property name="Description" display-name="Description">
    <description>What the registry shows.</description>
  </property>
  <property name="Listeners" display-name="Listeners">
    <description>Where its messages come from.</description>
  </property>
  <property name="Pipeline" display-name="Actions" expanded="true">
    <description>What is done with each message.</description>
  </property>
</object-descriptor>
