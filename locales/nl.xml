<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="nl" desc="Dutch">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>januari</month><month>februari</month><month>maart</month><month>april</month>
        <month>mei</month><month>juni</month><month>juli</month><month>augustus</month>
        <month>september</month><month>oktober</month><month>november</month><month>december</month>
      </monthNames>
      <monthNames abbr="1">
        <month>jan</month><month>feb</month><month>mrt</month><month>apr</month>
        <month>mei</month><month>jun</month><month>jul</month><month>aug</month>
        <month>sep</month><month>okt</month><month>nov</month><month>dec</month>
      </monthNames>
      <dayNames>
        <day>zondag</day><day>maandag</day><day>dinsdag</day><day>woensdag</day>
        <day>donderdag</day><day>vrijdag</day><day>zaterdag</day>
      </dayNames>
      <dayNames abbr="1">
        <day>zo</day><day>ma</day><day>di</day><day>wo</day>
        <day>do</day><day>vr</day><day>za</day>
      </dayNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">D-M-YY</datePattern>
      <datePattern name="med">D-MMM-YYYY</datePattern>
      <datePattern name="long">D MMMM YYYY</datePattern>
      <datePattern name="full">EEEE D MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">H:MM</timePattern>
      <timePattern name="med">H:MM:SS</timePattern>
      <timePattern name="long">H:MM:SS Z</timePattern>
      <timePattern name="full">H:MM:SS' uur' Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">$ z,zz9.99s</numberPattern>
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
  <locale name="nl_NL" desc="Dutch (Netherlands)"/>
  <locale name="nl_BE" desc="Dutch (Belgium)">
    <datePatterns>
      <datePattern name="short">D/MM/YY</datePattern>
      <datePattern name="med">D-MMM-YY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH.MM' u. 'Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $</numberPattern>
    </numberPatterns>
  </locale>
</localeSet>
