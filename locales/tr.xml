<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="tr" desc="Turkish">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>Ocak</month><month>Şubat</month><month>Mart</month><month>Nisan</month>
        <month>Mayıs</month><month>Haziran</month><month>Temmuz</month><month>Ağustos</month>
        <month>Eylül</month><month>Ekim</month><month>Kasım</month><month>Aralık</month>
      </monthNames>
      <monthNames abbr="1">
        <month>Oca</month><month>Şub</month><month>Mar</month><month>Nis</month>
        <month>May</month><month>Haz</month><month>Tem</month><month>Ağu</month>
        <month>Eyl</month><month>Eki</month><month>Kas</month><month>Ara</month>
      </monthNames>
      <dayNames>
        <day>Pazar</day><day>Pazartesi</day><day>Salı</day><day>Çarşamba</day>
        <day>Perşembe</day><day>Cuma</day><day>Cumartesi</day>
      </dayNames>
      <dayNames abbr="1">
        <day>Paz</day><day>Pzt</day><day>Sal</day><day>Çar</day>
        <day>Per</day><day>Cum</day><day>Cmt</day>
      </dayNames>
      <eraNames>
        <era>MÖ</era><era>MS</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD.MM.YYYY</datePattern>
      <datePattern name="med">DD.MMM.YYYY</datePattern>
      <datePattern name="long">DD MMMM YYYY EEEE</datePattern>
      <datePattern name="full">DD MMMM YYYY EEEE</datePattern>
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
      <numberPattern name="percent">%z,zz9</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">.</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">TL</currencySymbol>
      <currencySymbol name="isoname">TRY</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="tr_TR" desc="Turkish (Turkey)"/>
</localeSet>
