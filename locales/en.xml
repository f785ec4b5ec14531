<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="en" desc="English"/>
  <locale name="en_CA" desc="English (Canada)">
    <datePatterns>
      <datePattern name="short">DD/MM/YY</datePattern>
      <datePattern name="med">D-MMM-YY</datePattern>
    </datePatterns>
    <numberPatterns>
      <numberPattern name="currency">$z,zz9.99</numberPattern>
    </numberPatterns>
    <currencySymbols>
      <currencySymbol name="symbol">$</currencySymbol>
      <currencySymbol name="isoname">CAD</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="en_GB" desc="English (United Kingdom)">
    <datePatterns>
      <datePattern name="short">DD/MM/YYYY</datePattern>
      <datePattern name="med">D MMM YYYY</datePattern>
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
      <numberPattern name="currency">$z,zz9.99</numberPattern>
    </numberPatterns>
    <currencySymbols>
      <currencySymbol name="symbol">£</currencySymbol>
      <currencySymbol name="isoname">GBP</currencySymbol>
    </currencySymbols>
  </locale>
</localeSet>
