<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="es" desc="Spanish">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>enero</month><month>febrero</month><month>marzo</month><month>abril</month>
        <month>mayo</month><month>junio</month><month>julio</month><month>agosto</month>
        <month>septiembre</month><month>octubre</month><month>noviembre</month><month>diciembre</month>
      </monthNames>
      <monthNames abbr="1">
        <month>ene</month><month>feb</month><month>mar</month><month>abr</month>
        <month>may</month><month>jun</month><month>jul</month><month>ago</month>
        <month>sep</month><month>oct</month><month>nov</month><month>dic</month>
      </monthNames>
      <dayNames>
        <day>domingo</day><day>lunes</day><day>martes</day><day>miércoles</day>
        <day>jueves</day><day>viernes</day><day>sábado</day>
      </dayNames>
      <dayNames abbr="1">
        <day>dom</day><day>lun</day><day>mar</day><day>mié</day>
        <day>jue</day><day>vie</day><day>sáb</day>
      </dayNames>
      <eraNames>
        <era>a.C.</era><era>d.C.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD/MM/YY</datePattern>
      <datePattern name="med">DD/MM/YYYY</datePattern>
      <datePattern name="long">D' de 'MMMM' de 'YYYY</datePattern>
      <datePattern name="full">EEEE D' de 'MMMM' de 'YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">H:MM</timePattern>
      <timePattern name="med">H:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH'H'MM'''' Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GuMtkHmsSEDFwWahKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">.</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">€</currencySymbol>
      <currencySymbol name="isoname">EUR</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="es_ES" desc="Spanish (Spain)"/>
  <locale name="es_MX" desc="Spanish (Mexico)">
    <timePatterns>
      <timePattern name="short">hh:MM A</timePattern>
      <timePattern name="med">hh:MM:SS A</timePattern>
      <timePattern name="long">hh:MM:SS A Z</timePattern>
      <timePattern name="full">hh:MM:SS A Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">$z,zz9.99|($z,zz9.99)</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">.</numberSymbol>
      <numberSymbol name="grouping">,</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">$</currencySymbol>
      <currencySymbol name="isoname">MXN</currencySymbol>
      <currencySymbol name="decimal">.</currencySymbol>
    </currencySymbols>
  </locale>
</localeSet>
