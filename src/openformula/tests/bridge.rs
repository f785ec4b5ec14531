//! Formulas in a form.

use std::sync::Arc;

use super::{Formula, Limits, Options, SALES, Syntax, book};
use crate::form::{FormId, Node, Source};
use crate::runtime::Duty;
use crate::{Data, Form, Language, LoadOptions, ProblemKind, Template, Value};

const DATA: &str = "<order>
    <Due>2026-03-01</Due><At>18:00:00</At><Code>007</Code><Size>2</Size>
    <Group><Title>Pens</Title>
        <Row><Item>Red</Item><Qty>2</Qty><Price>1.5</Price><Paid>yes</Paid></Row>
        <Row><Item>Blue</Item><Qty>4</Qty><Price>2</Price><Paid>no</Paid></Row>
        <Row><Item>Green</Item></Row>
    </Group>
    <Group><Title>Pads</Title><Row><Item>A4</Item><Qty>10</Qty><Price>3</Price></Row></Group>
</order>";

const CHECK_BOX: &str = "<ui><checkButton/></ui><items><text>yes</text><text>no</text></items>";
const NUMBER: &str = "<value><float/></value>";

fn script(holder: &str, source: &str) -> String {
    format!(r#"<{holder}><script contentType="application/x-openformula"><![CDATA[{source}]]></script></{holder}>"#)
}

fn calculated(name: &str, kind: &str, source: &str) -> String {
    format!(r#"<field name="{name}">{kind}{}</field>"#, script("calculate", source))
}

/// An order, with more fields in each row and at its top.
fn order(in_row: &str, at_top: &str) -> Form {
    let option = |value| format!("<field><ui><checkButton/></ui><items><integer>{value}</integer></items></field>");
    let (small, large) = (option(1), option(2));
    let xml = format!(
        r#"<template><subform name="order">{at_top}
            <variables><float name="Discount">0.1</float></variables>
            <field name="Due"><value><date/></value></field>
            <field name="At"><value><time/></value></field>
            <field name="Code"/><field name="Blank"/>
            <exclGroup name="Size">{small}{large}</exclGroup>
            <subform name="Office"><field name="Limit"><value><integer>50</integer></value></field></subform>
            <subform name="Group"><occur min="0" max="-1"/><field name="Title"/>
                <subform name="Row"><occur min="0" max="-1"/>
                    <field name="Item"/><field name="Qty">{NUMBER}</field>
                    <subform><field name="Price">{NUMBER}</field></subform>
                    <field name="Paid">{CHECK_BOX}</field>{in_row}
                </subform>
            </subform>
            <subform name="Unused"><occur min="0" max="-1"/><field name="Fee">{NUMBER}</field></subform>
        </subform></template>"#
    );
    let mut template = Template::from_bytes(xml, &LoadOptions::default()).unwrap();
    Arc::make_mut(&mut template.rules).workbook = book(SALES);
    template.fill(Data::from_xml(DATA).unwrap(), &Options::default()).unwrap()
}

fn node(form: &mut Form, path: &str) -> FormId {
    let root = Node::Form(form.model.root());
    let Some(Node::Form(id)) = form.model.resolve(root, path).unwrap()[0].as_node() else { unreachable!() };
    id
}

/// Checks lines of `formula => value or message`.
#[track_caller]
fn check(language: Language, at: Option<&str>, cases: &str) {
    let mut form = order("", "");
    for (source, expected) in cases.lines().filter_map(|line| line.trim().split_once(" => ")) {
        let actual =
            form.eval(language, source, at).map_or_else(|error| error.message().into(), |value| value.to_string());
        assert_eq!(actual, expected, "{source}");
    }
}

#[test]
fn fields_read_as_cells() {
    let cases = r#"
        =Due+At => 46082.75
        =Code&SUM(Code)&Code+1 => 00708
        =ISBLANK(Blank) => true
        =Size=2 => true
        =Office.Limit*Discount*Rate => 2.5
        =$$'Group[0].Row[1].Paid'=FALSE() => true
        =$$'$record.Code' => 007
        =SUM($$'Group[*].Row[*].Qty') => 16
        =COUNTBLANK($$'Group[0].Row[*].Qty') => 1
        =SUM($$'Unused[*].Fee') => 0
    "#;
    check(Language::OpenFormula, None, cases);
}

#[test]
fn repeating_subforms_are_tables_and_sheets() {
    let cases = r#"
        =SUM(Row[Qty]) => 16
        =SUM(Group.Row[Qty]*Row[Price]) => 41
        =TEXTJOIN(","; 1; Row[#Headers]; Group[#All]) => Item,Qty,Price,Paid,Title,Pens,Pads
        =SUM([Row.B3:.C9]) => 19
        =VLOOKUP("blue"; Row; 3; 0) => 2
        =DSUM(Row; "Qty"; {"Price"|">=2"}) => 14
        =COUNTIF(Row[Paid]; TRUE()) => 1
        =ROWS(Unused)+SUM(Unused[Fee])+SUMPRODUCT(Unused[Fee]*2) => 0
        =SUM(Orders[Jan]; Row[Qty]) => 76
    "#;
    check(Language::OpenFormula, None, cases);
}

#[test]
fn a_row_sees_its_own_cells_and_its_own_table() {
    let cases = "
        =[@Qty]*Price => 8
        =SUM(Row[Qty]) => 6
        =Row[Item]&Group[@Title] => BluePens
        =ROW()&COLUMN() => 33
        =R[-1]C => 1.5
        =B2+Row!B3 => 6
        =OFFSET([@Qty], -1, 0)+$$'Row[-1].Qty' => 4
    ";
    check(Language::Excel, Some("Group[0].Row[1].Price"), cases);
}

#[test]
fn rows_can_be_counted_off_where_there_is_no_sheet() {
    let mut form = Template::empty().unwrap().fill(Data::default(), &Options::default()).unwrap();
    let digit_sum = r#"=SUMPRODUCT(--MID("1984", ROW(INDIRECT("1:"&4)), 1))"#;
    assert_eq!(form.eval(Language::Excel, digit_sum, None).unwrap(), Value::from(22));
    assert_eq!(form.eval(Language::Excel, "=SUM(1:4)", None).unwrap_err().error_value(), Some("#REF!"));
}

#[test]
fn a_name_that_leads_nowhere_gets_a_hint() {
    let cases = "
        =Cdoe => #NAME?: no field, table or named expression is named `Cdoe`; did you mean `Code`?
        =Qty1 => #NAME?: no field, table or named expression is named `Qty1`; did you mean `Qty`?
        =margin => #NAME?: no field, table or named expression is named `margin`
        =SUM(Qty) => #NAME?: `Qty` is not in scope here; did you mean `Row[Qty]`?
        =SUM(Rwo[Qty]) => #NAME?: no table or repeating subform is named `Rwo`; did you mean `Row`?
        =SUM($$'Group[*].Titel') => #REF!: nothing in the form is named `Titel`; did you mean `Title`?
        =$$'Group[5].Title' => #REF!: `Group[5].Title` reaches no field
        =[@Qty] => #REF!: the formula is not in a table, so it must name one
    ";
    check(Language::Excel, None, cases);

    let problems = order("", &calculated("Most", NUMBER, "=Limit")).problems();
    assert!(problems[0].message.ends_with("`Limit` is not in scope here; did you mean `Office.Limit`?"));
}

#[test]
fn names_that_lead_nowhere_are_found_in_every_branch() {
    let mut form = order("", "");
    let source = "=IF(1; Qty+Rate+$$'Row[-1].Qty'; Qyt+SUM(Row[Prise]))";
    let formula = Formula::compile(source, Syntax::OpenFormula, &Limits::default()).unwrap();
    let this = Node::Form(node(&mut form, "Group[0].Row[0].Item"));
    let faults = formula.unresolved(&mut form.model, this, &book(SALES));
    assert_eq!(faults.iter().map(|fault| fault.position().unwrap().column).collect::<Vec<_>>(), [34, 42]);
}

#[test]
fn a_result_takes_the_fields_type() {
    let cases = [
        ("<value><date/></value>", "=EDATE(Due; 1)", "2026-04-01"),
        ("<ui><dateTimeEdit/></ui><value><text/></value>", "=Due+1", "2026-03-02"),
        ("<value><time/></value>", "=At+TIME(7; 30; 0)", "01:30:00"),
        ("<value><dateTime/></value>", "=Due+At", "2026-03-01T18:00:00"),
        (CHECK_BOX, "=Size>1", "yes"),
        ("", "=Size>1", "TRUE"),
        (NUMBER, "=Code", "7"),
        (NUMBER, "=Blank", ""),
    ];
    for (kind, source, expected) in cases {
        let form = order("", &calculated("Result", kind, source));
        assert_eq!(form.get("Result").unwrap().to_string(), expected, "{source}");
        assert_eq!(form.problems(), []);
    }
}

#[test]
fn an_error_value_empties_the_field_and_is_reported() {
    let mut form = order("", &calculated("Share", NUMBER, "=100/Office.Limit"));
    assert_eq!(form.get("Share").unwrap(), Value::from(2));
    form.set("Office.Limit", 0).unwrap();
    assert_eq!(form.get("Share").unwrap(), Value::Null);
    let [problem] = &form.problems()[..] else { unreachable!() };
    assert_eq!(problem.kind, ProblemKind::Script);
    assert!(problem.message.ends_with("column 5: #DIV/0!: division by zero"), "{}", problem.message);
}

#[test]
fn a_test_passes_on_true_and_refuses_text() {
    let kinds = |source| {
        let field = format!(r#"<field name="N"><value><float>3</float></value>{}</field>"#, script("validate", source));
        order("", &field).problems().iter().map(|problem| problem.kind).collect::<Vec<_>>()
    };
    assert_eq!(kinds("=N<5"), []);
    assert_eq!(kinds("=N>5"), [ProblemKind::Rule]);
    assert_eq!(kinds(r#"=IF(N>5; TRUE(); "too few")"#), [ProblemKind::Script]);
}

#[test]
fn ranges_follow_rows_as_they_come_and_go() {
    let in_row = calculated("Amount", NUMBER, "=[@Qty]*[@Price]*(Rate*2)") + &calculated("Number", NUMBER, "=ROW()-1");
    let totals = calculated("Total", NUMBER, "=SUM(Row[Amount])") + &calculated("Fees", NUMBER, "=ROWS(Unused)");
    let mut form = order(&in_row, &totals);
    assert_eq!(form.get("Total").unwrap(), Value::from(41));

    let (rows, unused) = (node(&mut form, "Group[0]._Row"), node(&mut form, "_Unused"));
    form.model.remove_instance(rows, 0).unwrap();
    form.model.set_instances(unused, 2).unwrap();
    form.runtime.finish(&mut form.model);
    assert_eq!(
        ["Total", "Fees", "Group[0].Row[0].Number"].map(|path| form.get(path).unwrap()),
        [38, 2, 1].map(Value::from)
    );

    form.set("Group[1].Row[0].Qty", 1).unwrap();
    assert_eq!(form.get("Total").unwrap(), Value::from(11));

    // Otherwise adding rows one by one would take quadratic time.
    let (amount, group) = (node(&mut form, "Group[0].Row[0].Amount"), node(&mut form, "Group[0]"));
    let reads = form.runtime.reads_of(amount, Duty::Calculate);
    assert!(!reads.iter().any(|read| matches!(read, Source::Members(owner, _) if *owner == group)), "{reads:?}");
}

#[test]
fn a_subtotal_can_leave_out_hidden_rows() {
    let mut form = order("", &calculated("Shown", NUMBER, "=SUBTOTAL(109; Row[Qty])"));
    let row = node(&mut form, "Group[0].Row[1]");
    form.model.set_attribute(row, "presence", "hidden");
    form.runtime.finish(&mut form.model);
    assert_eq!(form.get("Shown").unwrap(), Value::from(12));
}

#[test]
fn the_caller_can_stand_in_a_cell_and_ask_for_an_array() {
    let mut form = order("", "");
    assert_eq!(form.eval(Language::OpenFormula, "=January", Some("Sales.F3")).unwrap(), Value::from(20));
    assert_eq!(form.eval(Language::Excel, "=NA()", None).unwrap_err().error_value(), Some("#N/A"));
    let rows = form.eval_array(Language::Excel, "=12/Row[Qty]", Some("Group[0]")).unwrap();
    let column: Vec<_> = rows.concat().into_iter().map(|cell| cell.map_err(|error| error.error_value())).collect();
    assert_eq!(column, [Ok(6.into()), Ok(3.into()), Err(Some("#DIV/0!"))]);
}
