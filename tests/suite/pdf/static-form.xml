<template xmlns="http://www.xfa.org/schema/xfa-template/3.3/">
  <subform name="form" locale="en_US" restoreState="auto">
    <field name="Name"><bind match="dataRef" ref="$.member.name"/></field>
    <field name="Address"><ui><textEdit multiLine="1"/></ui></field>
    <field name="Code"/>
    <field name="Fee">
      <value><decimal/></value>
      <format><picture>num{z,zz9.99}</picture></format>
    </field>
    <field name="Total" access="readOnly">
      <value><decimal/></value>
      <format><picture>num{z,zz9.99}</picture></format>
      <calculate><script>if (HasValue(Fee)) then Fee * 2 else null endif</script></calculate>
    </field>
    <field name="Note"><bind match="none"/></field>
    <field name="Agree">
      <ui><checkButton/></ui>
      <items><text>Y</text><text>N</text></items>
    </field>
    <field name="Country">
      <ui><choiceList/></ui>
      <items><text>Poland</text><text>Greece</text></items>
      <items save="1"><text>PL</text><text>GR</text></items>
    </field>
    <field name="Topics">
      <ui><choiceList open="multiSelect"/></ui>
      <items><text>Art</text><text>Birds</text><text>Chess</text></items>
      <items save="1"><text>a</text><text>b</text><text>c</text></items>
    </field>
    <field name="Bars">
      <ui><barcode type="code128" textLocation="none"/></ui>
      <bind match="none"/>
      <calculate><script>Code</script></calculate>
    </field>
    <field name="Signature"><ui><signature/></ui><bind match="none"/></field>
    <exclGroup name="Plan">
      <field name="Basic"><ui><checkButton/></ui><items><text>basic</text></items></field>
      <field name="Full"><ui><checkButton/></ui><items><text>full</text></items></field>
    </exclGroup>
    <subform name="Guest">
      <occur min="0" max="3"/>
      <field name="Seat"/>
    </subform>
    <field name="Trim">
      <ui><button/></ui>
      <bind match="none"/>
      <event activity="click">
        <script>
          Address.presence = "hidden"
          Country.addItem("Romania", "RO")
          Code.assist.toolTip.value = "Four &lt;letters&gt;"
        </script>
      </event>
    </field>
  </subform>
</template>
