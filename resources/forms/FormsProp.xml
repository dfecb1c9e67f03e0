<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="forms.Forms" name="Forms" display-name="Task forms">
  <property name="Forms" display-name="Forms" expanded="true">
    <description>Which form each task shows.</description>
  </property>
</object-descriptor>
