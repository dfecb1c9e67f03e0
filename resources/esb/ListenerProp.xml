<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="esb.Listener" name="Listener" display-name="Listener" unlisted="show">
  <property name="Name" display-name="Name">
    <description>Unique within the service.</description>
  </property>
  <property name="Busidref" display-name="Bus">
    <description>The bus that it listens on.</description>
  </property>
  <property name="IsGateway" display-name="Gateway">
    <description>Whether it takes raw data, and wraps that in a message.</description>
  </property>
</object-descriptor>
