<object-descriptor>
  <property name="Host" display-name="Rechner" group="Adresse"/>
  <property name="Region"><editor-param>selection="Europa|eu" selection="Amerika|us"</editor-param></property>
  <property name="Proxied" display-name="Proxy verwenden"/>
  <property name="Proxy" display-name="Adresse des Proxys"/>
</object-descriptor>
