<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="pt" desc="Portuguese">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>Janeiro</month><month>Fevereiro</month><month>Março</month><month>Abril</month>
        <month>Maio</month><month>Junho</month><month>Julho</month><month>Agosto</month>
        <month>Setembro</month><month>Outubro</month><month>Novembro</month><month>Dezembro</month>
      </monthNames>
      <monthNames abbr="1">
        <month>Jan</month><month>Fev</month><month>Mar</month><month>Abr</month>
        <month>Mai</month><month>Jun</month><month>Jul</month><month>Ago</month>
        <month>Set</month><month>Out</month><month>Nov</month><month>Dez</month>
      </monthNames>
      <dayNames>
        <day>Domingo</day><day>Segunda-feira</day><day>Terça-feira</day><day>Quarta-feira</day>
        <day>Quinta-feira</day><day>Sexta-feira</day><day>Sábado</day>
      </dayNames>
      <dayNames abbr="1">
        <day>Dom</day><day>Seg</day><day>Ter</day><day>Qua</day>
        <day>Qui</day><day>Sex</day><day>Sáb</day>
      </dayNames>
      <eraNames>
        <era>a.C.</era><era>d.C.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD/MM/YY</datePattern>
      <datePattern name="med">DD/MM/YYYY</datePattern>
      <datePattern name="long">D' de 'MMMM' de 'YYYY</datePattern>
      <datePattern name="full">EEEE, D' de 'MMMM' de 'YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">H'h'M'min'S's' Z</timePattern>
      <timePattern name="full">HH'h'MM'min'SS's' Z</timePattern>
    </timePatterns>
    <numberPatterns>
      <numberPattern name="currency">$ z,zz9.99</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">.</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">R$</currencySymbol>
      <currencySymbol name="isoname">BRL</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="pt_BR" desc="Portuguese (Brazil)"/>
</localeSet>
