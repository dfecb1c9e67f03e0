<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.EndState">
  <property name="Name"/>
  <property name="Description"/>
  <property name="EndCompleteProcess"/>
</object-descriptor>
