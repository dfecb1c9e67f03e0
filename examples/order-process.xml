<?xml version="1.0" encoding="UTF-8"?>
<!-- Takes a web shop's order from intake to shipping. -->
<process-definition xmlns="urn:jbpm.org:jpdl-3.2" name="order">

  <swimlane name="sales">
    <assignment actor-id="sales"/>
  </swimlane>

  <start-state name="Order Received">
    <transition to="Price Order"/>
  </start-state>

  <node name="Price Order">
    <action class="org.jboss.soa.esb.services.jbpm.actionhandlers.EsbActionHandler">
      <esbCategoryName>Shop</esbCategoryName>
      <esbServiceName>Pricing</esbServiceName>
      <bpmToEsbVars>
        <mapping bpm="orderXml" esb="BODY_CONTENT"/>
      </bpmToEsbVars>
      <esbToBpmVars>
        <mapping esb="body.customer" bpm="customer"/>
        <mapping esb="body.total"    bpm="total"/>
      </esbToBpmVars>
    </action>
    <transition to="Needs Review?"/>
  </node>

  <decision name="Needs Review?">
    <transition name="no" to="Ship Order"/>
    <transition name="yes" to='Review Order'>
      <condition><![CDATA[#{ total > 100 }]]></condition>
    </transition>
  </decision>

  <!-- Large orders are seen by a person. -->
  <task-node name='Review Order'>
    <task name="Review" swimlane="sales" priority="high">
      <controller>
        <variable name="customer" access="read"/>
        <variable name="total"    access="read"/>
        <variable name="note"     access="read,write,required"/>
      </controller>
    </task>
    <transition name="approve" to="Ship Order"/>
    <transition name="reject"  to="Rejected"/>
  </task-node>

  <node name="Ship Order">
    <transition to="Shipped">
      <action class="org.jboss.soa.esb.services.jbpm.actionhandlers.EsbNotifier">
        <esbCategoryName>Shop</esbCategoryName>
        <esbServiceName>Shipping</esbServiceName>
        <bpmToEsbVars>
          <mapping bpm="customer"/>
          <mapping bpm="note" default="none"/>
        </bpmToEsbVars>
      </action>
    </transition>
  </node>

  <end-state name="Shipped"/>
  <end-state name="Rejected"/>

</process-definition>
