<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="cs" desc="Czech">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>ledna</month><month>února</month><month>března</month><month>dubna</month>
        <month>května</month><month>června</month><month>července</month><month>srpna</month>
        <month>září</month><month>října</month><month>listopadu</month><month>prosince</month>
      </monthNames>
      <monthNames abbr="1">
        <month>I</month><month>II</month><month>III</month><month>IV</month>
        <month>V</month><month>VI</month><month>VII</month><month>VIII</month>
        <month>IX</month><month>X</month><month>XI</month><month>XII</month>
      </monthNames>
      <dayNames>
        <day>neděle</day><day>pondělí</day><day>úterý</day><day>středa</day>
        <day>čtvrtek</day><day>pátek</day><day>sobota</day>
      </dayNames>
      <dayNames abbr="1">
        <day>Ne</day><day>Po</day><day>Út</day><day>St</day>
        <day>Čt</day><day>Pá</day><day>So</day>
      </dayNames>
      <meridiemNames>
        <meridiem>dop.</meridiem><meridiem>odp.</meridiem>
      </meridiemNames>
      <eraNames>
        <era>př.Kr.</era><era>po Kr.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">D.M.YY</datePattern>
      <datePattern name="med">D.M.YYYY</datePattern>
      <datePattern name="long">D. MMMM YYYY</datePattern>
      <datePattern name="full">EEEE, D. MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">H:MM</timePattern>
      <timePattern name="med">H:MM:SS</timePattern>
      <timePattern name="long">H:MM:SS Z</timePattern>
      <timePattern name="full">H:MM:SS Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GuMtkHmsSEDFwWahKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="numeric">z,zz9.zz</numberPattern>
      <numberPattern name="currency">z,zz9.zz $</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">&#xA0;</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">Kč</currencySymbol>
      <currencySymbol name="isoname">CZK</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="cs_CZ" desc="Czech (Czech Republic)"/>
</localeSet>
