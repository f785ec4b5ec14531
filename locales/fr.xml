<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="fr" desc="French">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>janvier</month><month>février</month><month>mars</month><month>avril</month>
        <month>mai</month><month>juin</month><month>juillet</month><month>août</month>
        <month>septembre</month><month>octobre</month><month>novembre</month><month>décembre</month>
      </monthNames>
      <monthNames abbr="1">
        <month>janv.</month><month>févr.</month><month>mars</month><month>avr.</month>
        <month>mai</month><month>juin</month><month>juil.</month><month>août</month>
        <month>sept.</month><month>oct.</month><month>nov.</month><month>déc.</month>
      </monthNames>
      <dayNames>
        <day>dimanche</day><day>lundi</day><day>mardi</day><day>mercredi</day>
        <day>jeudi</day><day>vendredi</day><day>samedi</day>
      </dayNames>
      <dayNames abbr="1">
        <day>dim.</day><day>lun.</day><day>mar.</day><day>mer.</day>
        <day>jeu.</day><day>ven.</day><day>sam.</day>
      </dayNames>
      <eraNames>
        <era>av. J.-C.</era><era>ap. J.-C.</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">DD/MM/YY</datePattern>
      <datePattern name="med">D MMM YYYY</datePattern>
      <datePattern name="long">D MMMM YYYY</datePattern>
      <datePattern name="full">EEEE D MMMM YYYY</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">HH:MM</timePattern>
      <timePattern name="med">HH:MM:SS</timePattern>
      <timePattern name="long">HH:MM:SS Z</timePattern>
      <timePattern name="full">HH' h 'MM Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GaMjkHmsSEDFwWxhKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $</numberPattern>
    </numberPatterns>
    <numberSymbols>
      <numberSymbol name="decimal">,</numberSymbol>
      <numberSymbol name="grouping">&#xA0;</numberSymbol>
    </numberSymbols>
    <currencySymbols>
      <currencySymbol name="symbol">€</currencySymbol>
      <currencySymbol name="isoname">EUR</currencySymbol>
      <currencySymbol name="decimal">,</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="fr_FR" desc="French (France)"/>
  <locale name="fr_CA" desc="French (Canada)">
    <datePatterns>
      <datePattern name="short">YY-MM-DD</datePattern>
      <datePattern name="med">YY-MM-DD</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="full">HH' h 'MM' min 'SS' s 'Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GanjkHmsSEDFwWxhKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="currency">z,zz9.99 $|(z,zz9.99$)</numberPattern>
    </numberPatterns>
    <currencySymbols>
      <currencySymbol name="symbol">$</currencySymbol>
      <currencySymbol name="isoname">CAD</currencySymbol>
    </currencySymbols>
  </locale>
</localeSet>
