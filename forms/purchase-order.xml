<?xml version="1.0" encoding="UTF-8"?>
<order>
  <OrderNumber>PO-10482</OrderNumber>
  <OrderDate>2026-03-02</OrderDate>
  <Supplier>
    <Name>Example Office Supply</Name>
    <Address>12 Mill Road, Springfield</Address>
    <Email>orders@example.com</Email>
  </Supplier>
  <ShipTo>
    <Name>Example Labs</Name>
    <Address>400 Harbor Street, Riverton</Address>
    <Shipping>express</Shipping>
  </ShipTo>
  <Items>
    <Row><Item>Standing desk</Item><Quantity>2</Quantity><Price>1149.5</Price></Row>
    <Row><Item>Desk lamp</Item><Quantity>4</Quantity><Price>38.25</Price></Row>
  </Items>
</order>
