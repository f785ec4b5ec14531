<localeSet>
  <locale name="de_CH">
    <currencySymbols>
      <currencySymbol name="symbol">Franken</currencySymbol>
    </currencySymbols>
  </locale>
</localeSet>
