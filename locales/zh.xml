<?xml version="1.0" encoding="UTF-8"?>
<!-- What a locale leaves out comes from its language, and then from en_US. -->
<localeSet xmlns="http://www.xfa.org/schema/xfa-locale-set/2.7/">
  <locale name="zh" desc="Chinese">
    <calendarSymbols name="gregorian">
      <monthNames>
        <month>一月</month><month>二月</month><month>三月</month><month>四月</month>
        <month>五月</month><month>六月</month><month>七月</month><month>八月</month>
        <month>九月</month><month>十月</month><month>十一月</month><month>十二月</month>
      </monthNames>
      <monthNames abbr="1">
        <month>一月</month><month>二月</month><month>三月</month><month>四月</month>
        <month>五月</month><month>六月</month><month>七月</month><month>八月</month>
        <month>九月</month><month>十月</month><month>十一月</month><month>十二月</month>
      </monthNames>
      <dayNames>
        <day>星期日</day><day>星期一</day><day>星期二</day><day>星期三</day>
        <day>星期四</day><day>星期五</day><day>星期六</day>
      </dayNames>
      <dayNames abbr="1">
        <day>日</day><day>一</day><day>二</day><day>三</day>
        <day>四</day><day>五</day><day>六</day>
      </dayNames>
      <meridiemNames>
        <meridiem>上午</meridiem><meridiem>下午</meridiem>
      </meridiemNames>
      <eraNames>
        <era>公元前</era><era>公元</era>
      </eraNames>
    </calendarSymbols>
    <datePatterns>
      <datePattern name="short">YY-M-D</datePattern>
      <datePattern name="med">YYYY-M-D</datePattern>
      <datePattern name="long">YYYY'年'M'月'D'日'</datePattern>
      <datePattern name="full">YYYY'年'M'月'D'日'EEEE</datePattern>
    </datePatterns>
    <timePatterns>
      <timePattern name="short">Ah:MM</timePattern>
      <timePattern name="med">Ahh:MM:SS</timePattern>
      <timePattern name="long">Ahh'时'MM'分'SS'秒'</timePattern>
      <timePattern name="full">Ahh'时'MM'分'SS'秒' Z</timePattern>
    </timePatterns>
    <dateTimeSymbols>GanjkHmsSEDFwWxhKzZ</dateTimeSymbols>
    <numberPatterns>
      <numberPattern name="currency">$z,zz9.99</numberPattern>
    </numberPatterns>
    <currencySymbols>
      <currencySymbol name="symbol">￥</currencySymbol>
      <currencySymbol name="isoname">CNY</currencySymbol>
    </currencySymbols>
  </locale>
  <locale name="zh_CN" desc="Chinese (China)"/>
</localeSet>
