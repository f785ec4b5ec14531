<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="sv" desc="Swedish">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>januari</month><month>februari</month><month>mars</month><month>april</month>
        <month>maj</month><month>juni</month><month>juli</month><month>augusti</month>
        <month>september</month><month>oktober</month><month>november</month><month>december</month>
      </monthNames>
      <monthNames abbr="1">
        <month>jan</month><month>feb</month><month>mar</month><month>apr</month>
        <month>maj</month><month>jun</month><month>jul</month><month>aug</month>
        <month>sep</month><month>okt</month><month>nov</month><month>dec</month>
      </monthNames>
      <dayNames>
        <day>söndag</day><day>måndag</day><day>tisdag</day><day>onsdag</day>
        <day>torsdag</day><day>fredag</day><day>lördag</day>
      </dayNames>
      <dayNames abbr="1">
        <day>sö</day><day>må</day><day>ti</day><day>on</day>
        <day>to</day><day>fr</day><day>lö</day>
      </dayNames>
      <meridiemNames>
        <meridiem>fm</meridiem><meridiem>em</meridiem>
      </meridiemNames>
      <eraNames>
        <era>f.Kr.</era><era>e.Kr.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">YYYY-MM-DD</datePattern>
      <datePattern name="med">YYYY MMM D</datePattern>
      <datePattern name="long">YYYY MMMM D</datePattern>
      <datePattern name="full">EEEE, YYYY MMMM DD</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH.MM</timePattern>
      <timePattern name="med">HH.MM.SS</timePattern>
      <timePattern name="long">HH.MM.SS Z</timePattern>
      <timePattern name="full">'kl. 'HH.MM.SS Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $</numberPattern>
      <numberPattern name="percent">z,zz9 %</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">&#xA0;</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">kr</currencySymbol>
      <currencySymbol name="isoname">SEK</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="sv_SE" desc="Swedish (Sweden)"/>
</localeSet>
