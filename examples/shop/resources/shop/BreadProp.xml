<object-descriptor><property name="Sku"/><property name="Grams"/><property name="Price"/></object-descriptor>
