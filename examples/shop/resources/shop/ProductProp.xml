<object-descriptor>
  <property name="Sku" display-name="Article number"/>
  <property name="Price" display-name="Price in euros" required="true"/>
</object-descriptor>
