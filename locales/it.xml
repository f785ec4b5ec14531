<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="it" desc="Italian">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>gennaio</month><month>febbraio</month><month>marzo</month><month>aprile</month>
        <month>maggio</month><month>giugno</month><month>luglio</month><month>agosto</month>
        <month>settembre</month><month>ottobre</month><month>novembre</month><month>dicembre</month>
      </monthNames>
      <monthNames abbr="1">
        <month>gen</month><month>feb</month><month>mar</month><month>apr</month>
        <month>mag</month><month>giu</month><month>lug</month><month>ago</month>
        <month>set</month><month>ott</month><month>nov</month><month>dic</month>
      </monthNames>
      <dayNames>
        <day>domenica</day><day>lunedì</day><day>martedì</day><day>mercoledì</day>
        <day>giovedì</day><day>venerdì</day><day>sabato</day>
      </dayNames>
      <dayNames abbr="1">
        <day>dom</day><day>lun</day><day>mar</day><day>mer</day>
        <day>gio</day><day>ven</day><day>sab</day>
      </dayNames>
      <eraNames>
        <era>aC</era><era>dC</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD/MM/YY</datePattern>
      <datePattern name="med">D-MMM-YYYY</datePattern>
      <datePattern name="long">DD MMMM YYYY</datePattern>
      <datePattern name="full">EEEE D MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH:MM:SS Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">$ z,zz9.99</numberPattern>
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
  <locale name="it_IT" desc="Italian (Italy)"/>
</localeSet>
