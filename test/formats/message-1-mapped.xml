<?xml version="1.0" encoding="UTF-8"?>
<message version="1">
  <body>
    <entry name="point">
      <mapped class="Point">
        <content xml:space="preserve"><value x="3"/></content>
      </mapped>
    </entry>
  </body>
</message>
