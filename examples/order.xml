<?xml version="1.0" encoding="UTF-8"?>
<Order orderId="1042" orderDate="Mon Mar 02 09:30:00 CET 2026" netAmount="120.00" tax="22.80" totalAmount="142.80">
  <Customer userName="corner-cafe"/>
  <OrderLines>
    <OrderLine position="1" quantity="4">
      <Product productId="007" title="Espresso beans, 1 kg" price="24.50"/>
    </OrderLine>
    <OrderLine position="2" quantity="2">
      <Product productId="310" title="Milk jug" price="11.00"/>
    </OrderLine>
  </OrderLines>
</Order>
