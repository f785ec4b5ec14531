<?xml version="1.0" encoding="UTF-8"?>
<booking>
  <Guest>Zoë &lt;Müller&gt; &amp; Co</Guest>
  <Arrival>2026-03-02</Arrival>
  <Breakfast>Y</Breakfast>
  <Extras>cot
parking</Extras>
  <Room>
    <Kind>double</Kind>
    <Nights>3</Nights>
    <Rate>180.5</Rate>
    <Cost>541.50</Cost>
  </Room>
  <Room>
    <Kind>single</Kind>
    <Nights>2</Nights>
    <Rate>120</Rate>
    <Cost>240.00</Cost>
  </Room>
  <Total>781.50</Total>
  <Deposit>390.75</Deposit>
</booking>
