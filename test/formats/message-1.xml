<?xml version="1.0" encoding="UTF-8"?>
<message version="1">
  <header id="m1" to="Shop/Shipping"/>
  <body>
    <entry name="order">
      <object>
        <field name="id">
          <long value="9007199254740993"/>
        </field>
        <field name="placed">
          <date value="2026-03-02T08:30:00Z"/>
        </field>
        <field name="tags">
          <list name="1">
            <string value="new"/>
          </list>
        </field>
      </object>
    </entry>
    <entry name="again">
      <ref object="1"/>
    </entry>
    <entry name="bytes">
      <bytes>AQL/</bytes>
    </entry>
  </body>
</message>
