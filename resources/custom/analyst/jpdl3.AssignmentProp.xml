<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.Assignment">
  <property name="ActorId"/>
  <property name="PooledActors"/>
</object-descriptor>
