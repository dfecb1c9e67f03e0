<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="esb.Config" name="Config" display-name="ESB configuration" unlisted="show">
  <property name="Services" display-name="Services">
    <description>What can be called, by category and name.</description>
  </property>
  <property name="Providers" display-name="Providers">
    <description>The transports that listeners take messages from.</description>
  </property>
</object-descriptor>
