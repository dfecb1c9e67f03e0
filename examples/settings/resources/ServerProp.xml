<object-descriptor display-name="Server">
  <property name="Host" required="true" group="Address"/>
  <property name="Region" editor="SelectionEditor" group="Address">
    <editor-param>selection="Europe|eu" selection="America|us"</editor-param>
  </property>
  <property name="Zone" choices="zones" enabled-if="region != null" group="Address"/>
  <property name="Proxied" display-name="Use a proxy" group="Proxy"/>
  <property name="Proxy" display-name="Address of the proxy" required="true" visible-if="proxied" group="Proxy"/>
</object-descriptor>
