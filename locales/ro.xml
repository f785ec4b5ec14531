<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="ro" desc="Romanian">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>ianuarie</month><month>februarie</month><month>martie</month><month>aprilie</month>
        <month>mai</month><month>iunie</month><month>iulie</month><month>august</month>
        <month>septembrie</month><month>octombrie</month><month>noiembrie</month><month>decembrie</month>
      </monthNames>
      <monthNames abbr="1">
        <month>Ian</month><month>Feb</month><month>Mar</month><month>Apr</month>
        <month>Mai</month><month>Iun</month><month>Iul</month><month>Aug</month>
        <month>Sep</month><month>Oct</month><month>Nov</month><month>Dec</month>
      </monthNames>
      <dayNames>
        <day>duminică</day><day>luni</day><day>marţi</day><day>miercuri</day>
        <day>joi</day><day>vineri</day><day>sîmbătă</day>
      </dayNames>
      <dayNames abbr="1">
        <day>D</day><day>L</day><day>Ma</day><day>Mi</day>
        <day>J</day><day>V</day><day>S</day>
      </dayNames>
      <eraNames>
        <era>î.d.C.</era><era>d.C.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD.MM.YYYY</datePattern>
      <datePattern name="med">DD.MM.YYYY</datePattern>
      <datePattern name="long">D MMMM YYYY</datePattern>
      <datePattern name="full">D MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH:MM:SS Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GanjkHmsSEDFwWxhKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">.</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">LEI</currencySymbol>
      <currencySymbol name="isoname">RON</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="ro_RO" desc="Romanian (Romania)"/>
</localeSet>
