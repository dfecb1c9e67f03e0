<object-descriptor><property name="Sku" read-only="true"/><property name="Price"/></object-descriptor>
