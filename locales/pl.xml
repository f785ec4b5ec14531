<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="pl" desc="Polish">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>stycznia</month><month>lutego</month><month>marca</month><month>kwietnia</month>
        <month>maja</month><month>czerwca</month><month>lipca</month><month>sierpnia</month>
        <month>września</month><month>października</month><month>listopada</month><month>grudnia</month>
      </monthNames>
      <monthNames abbr="1">
        <month>sty</month><month>lut</month><month>mar</month><month>kwi</month>
        <month>maj</month><month>cze</month><month>lip</month><month>sie</month>
        <month>wrz</month><month>paź</month><month>lis</month><month>gru</month>
      </monthNames>
      <dayNames>
        <day>niedziela</day><day>poniedziałek</day><day>wtorek</day><day>środa</day>
        <day>czwartek</day><day>piątek</day><day>sobota</day>
      </dayNames>
      <dayNames abbr="1">
        <day>N</day><day>Pn</day><day>Wt</day><day>Śr</day>
        <day>Cz</day><day>Pt</day><day>So</day>
      </dayNames>
      <eraNames>
        <era>p.n.e.</era><era>n.e.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">YY-MM-DD</datePattern>
      <datePattern name="med">YYYY-MM-DD</datePattern>
      <datePattern name="long">D MMMM YYYY</datePattern>
      <datePattern name="full">EEEE, D MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH:MM:SS Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.zz $</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">&#xA0;</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">zł</currencySymbol>
      <currencySymbol name="isoname">PLN</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="pl_PL" desc="Polish (Poland)"/>
</localeSet>
