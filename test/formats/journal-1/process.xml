<process-definition name="p">
  <state name="one">
    <timer duedate="1 hour" repeat="2"/>
    <timer duedate="1 hour" repeat="3"/>
  </state>
  <state name="two"/>
</process-definition>
