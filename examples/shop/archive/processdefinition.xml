<process-definition name="restock"><start-state name="order"/></process-definition>
