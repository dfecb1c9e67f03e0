<objects>
  <object class="shop.Catalogue" register-name="catalogue">
    <attribute-property name="name"/>
    <element-property name="products" element="product" class="shop.Product" repeated="true"/>
  </object>
  <object class="shop.Product">
    <constructor><parameter class="java.lang.String" property="sku"/></constructor>
    <attribute-property name="sku"/>
    <element-property name="price" handler="decimal"/>
    <lookup name="catalogue" lookup="catalogue"/>
  </object>
  <object class="shop.Bread"><attribute-property name="grams" handler="int"/></object>
  <mapping base-class="shop.Product" type-attribute="kind"><type name="bread" class="shop.Bread"/></mapping>
</objects>
