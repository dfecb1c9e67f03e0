<?xml version="1.0" encoding="UTF-8"?>
<objects>
  <root element="Order" class="shop.Order"/>

  <object class="shop.Order">
    <attribute-property name="id" attribute="orderId" handler="long" required="true"/>
    <attribute-property name="date" attribute="orderDate" handler="java-date"/>
    <attribute-property name="status" attribute="statusCode" handler="int" default="0"/>
    <attribute-property name="net" attribute="netAmount" handler="decimal"/>
    <attribute-property name="total" attribute="totalAmount" handler="decimal"/>
    <attribute-property name="tax" handler="decimal"/>
    <element-property name="customer" element="Customer" class="shop.Customer"/>
    <element-property name="lines" element="OrderLine" wrapper="OrderLines" class="shop.Line"/>
  </object>

  <object class="shop.Customer">
    <attribute-property name="userName"/>
    <attribute-property name="firstName"/>
    <attribute-property name="lastName"/>
    <attribute-property name="state"/>
  </object>

  <object class="shop.Line">
    <attribute-property name="position" handler="int"/>
    <attribute-property name="quantity" handler="int"/>
    <element-property name="product" element="Product" class="shop.Product"/>
  </object>

  <object class="shop.Product">
    <attribute-property name="id" attribute="productId"/>
    <attribute-property name="title"/>
    <attribute-property name="price" handler="decimal"/>
  </object>
</objects>
