<?xml version="1.0" encoding="UTF-8"?>
<object-descriptor object-class="jpdl3.State" name="State" display-name="Wait state" unlisted="show">
  <description>Waits for a signal from outside.</description>
</object-descriptor>
