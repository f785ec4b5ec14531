//! Data in JSON, XML and other forms, over the saved data and out again.

use lopdf::Object;
use serde_json::json;

use super::*;
use crate::pdf::fixture::Fixture;
use crate::support::{event, script, template};

const SAVED: &str = "<Name>Ada</Name><Row><Qty>1</Qty><Price>10</Price></Row><Row><Qty>2</Qty><Price>10</Price></Row>";

#[test]
fn values_are_laid_over_the_saved_ones_and_a_list_replaces_the_saved_rows() {
    let template = saved_with(&order(), SAVED);
    for (data, name, total) in [
        (r#"{"Name": "Bo"}"#, "Bo", "30"),
        (r#"{"form": {"Name": null}}"#, "", "30"),
        (r#"{"Row": [{"Qty": 3, "Price": 2}]}"#, "Ada", "6"),
        (r#"{"Row": {"Qty": 3}}"#, "Ada", "0"),
        (r#"{"Row": []}"#, "Ada", "0"),
        (r#"{"Row[1].Qty": 5}"#, "Ada", "60"),
        (r#"{"Row[2]": {"Qty": 1, "Price": 1}}"#, "Ada", "31"),
        (r#"{" name ": "Bo", "ROW": [{"qty": "3", "price ": "$2.00"}]}"#, "Bo", "6"),
        ("<form><Name>Bo</Name></form>", "Bo", "30"),
        ("<other><row><QTY>3</QTY><Price>$2.00</Price></row></other>", "Ada", "6"),
    ] {
        let form = fill(&template, data);
        assert_eq!((&*value(&form, "Name"), &*value(&form, "Total")), (name, total), "{data}");
        assert_eq!(input_problems(&form), NONE, "{data}");
    }
}

#[test]
fn only_the_given_rows_exist_even_where_a_blank_form_starts_with_more() {
    let template = template(&order().replace(r#"min="0""#, r#"min="0" initial="3""#));
    assert_eq!(json_of(&mut fill(&template, r#"{"Row": []}"#))["Row"], json!([]));
    assert_eq!(json_of(&mut fill(&template, "{}"))["Row"].as_array().unwrap().len(), 3);
}

#[test]
fn a_value_lands_at_its_bound_node_by_the_datas_name_or_the_fields() {
    let row = bound_to("$.items.item[*]") + &number("F2", &bound_to("$.qty"));
    let template = template(&(text("F1", &bound_to("$.customer.name")) + &rows("Row", &row)));
    let expected = json!({"customer": {"name": "Ada"}, "items": {"item": [{"qty": 1}, {"qty": 2}]}});
    for data in
        [expected.clone(), json!({"F1": "Ada", "Row": [{"F2": 1}, {"qty": 2}]}), json!({"F1": "Ada", "F2": [1, 2]})]
    {
        let mut form = fill(&template, data.to_string());
        assert_eq!((json_of(&mut form), input_problems(&form)), (expected.clone(), vec![]), "{data}");
    }
}

#[test]
fn flat_data_reaches_fields_further_in_despite_the_saved_groups() {
    let template = saved_with(&subform("Page", &order()), &format!("<Page>{SAVED}</Page>"));
    for data in [
        r#"{"Name": "Bo", "Row": [{"Qty": 3, "Price": 2}]}"#,
        "<form><Name>Bo</Name><Row><Qty>3</Qty><Price>2</Price></Row></form>",
    ] {
        let form = fill(&template, data);
        assert_eq!((&*value(&form, "Name"), &*value(&form, "Total")), ("Bo", "6"), "{data}");
    }
}

#[test]
fn a_data_description_gives_json_its_namespace_attributes_and_order() {
    let description = r#"<dd:dataDescription xmlns:dd="http://ns.adobe.com/data-description/" dd:name="form">
        <t:form xmlns:t="urn:t"><t:a/><t:cost unit=""/></t:form></dd:dataDescription></xfa:datasets>"#;
    let body =
        text("A", &bound_to("$.a")) + &number("Cost", &bound_to("$.cost")) + &text("Unit", &bound_to("$.cost.unit"));
    let source = xdp(&body, "").replace("<form></form>", "").replace("</xfa:datasets>", description);
    let template = Template::from_bytes(source, &LoadOptions::default()).unwrap();
    let data = json!({"cost": {"unit": "kg", "#text": 2}, "a": "x"});
    let mut form = fill(&template, data.to_string());
    let xml = output(&mut form, Format::Xml);
    assert!(xml.contains("<t:form xmlns:t=\"urn:t\">\n  <t:a>x</t:a>\n  <t:cost unit=\"kg\">2</t:cost>"), "{xml}");
    assert_eq!(json_of(&mut form), data);
}

#[test]
fn a_key_that_fits_nothing_is_kept_and_warned_of_once() {
    let mut form = fill(&template(&order()), r#"{"Nmae": "Bo", "Row": [{"Qyt": 1}, {"Qyt": 2}], "ref": {"id": 7}}"#);
    let expected = [
        "warning: the key `Nmae` fits no field; did you mean `Name`?",
        "warning: the key `Qyt` in `Row` fits no field; did you mean `Qty`?",
        "warning: the key `ref` fits no field",
    ];
    assert_eq!(input_problems(&form), expected);
    let json = json_of(&mut form);
    assert_eq!((&json["Nmae"], &json["Row"][1]["Qyt"], &json["ref"]), (&json!("Bo"), &json!("2"), &json!({"id": "7"})));
}

#[test]
fn a_key_that_the_merge_finds_in_an_outer_group_is_no_stray() {
    let body = text("A", &bound_to("who.a")) + &subform("Page", &text("B", &bound_to("who.b")));
    let form = fill(&template(&body), r#"{"who": {"a": 1, "b": 2}}"#);
    assert_eq!((&*value(&form, "B"), input_problems(&form)), ("2", vec![]));
}

#[test]
fn json_output_has_no_rows_that_only_a_summarys_binding_made() {
    let body = rows("Year", &text("Sum", "")) + &text("Third", &bound_to("$.Year[2].Sum"));
    assert_eq!(json_of(&mut fill(&template(&body), r#"{"Year": [{"Sum": "1"}]}"#)), json!({"Year": [{"Sum": "1"}]}));
}

#[test]
fn data_that_cannot_be_placed_is_an_error_that_names_the_cause() {
    let pages = subform("A", &text("City", "")) + &subform("B", &text("City", ""));
    let template = template(&(order().replace(r#"max="-1""#, r#"max="2""#) + &pages));
    for (data, cause) in [
        (r#"{"Name": "a", "name": "b"}"#, "the keys `Name` and `name` give one field two values, `a` and `b`"),
        (r#"{"Name": "a", "Name": "b"}"#, "two values"),
        (r#"{"Name": "a", "form.Name": "b"}"#, "`Name` and `form.Name` give one field two values"),
        (r#"{"City": "x"}"#, "`City` fits several fields: `form[0].A[0].City[0]`, `form[0].B[0].City[0]`"),
        (r#"{"Row": [{}, {}, {}]}"#, "`Row` is given 3 times, and the form has room for 2"),
        (r#"{"Row[2].Qty": 1}"#, "`Row` may have at most 2 rows"),
        (r#"{"Name": {"first": "a"}}"#, "`Name` is a field, so it takes a value"),
        (r#"{"A": 1}"#, "`A` is a group, so it takes an object"),
    ] {
        let found = input_problems(&fill(&template, data));
        assert!(found.len() == 1 && found[0].starts_with("error") && found[0].contains(cause), "{data}: {found:?}");
    }
    assert_eq!(input_problems(&fill(&template, r#"{"Name": "a", "name": "a"}"#)), NONE);
    assert_eq!(
        input_problems(&fill(&template, "<x><y>1</y></x>")),
        ["warning: no value in the data fits a field of this form"]
    );
}

#[test]
fn json_output_fills_the_form_again_with_its_unbound_fields() {
    let loose =
        format!(r#"<subform name="Loose"><occur min="0" max="-1"/>{UNBOUND}{}</subform>"#, text("Memo", UNBOUND));
    let body = text("Note", UNBOUND)
        + &rows("Row", &(number("Qty", "") + &text("Note", UNBOUND)))
        + &loose
        + &countries("To", r#"open="multiSelect""#);
    let template = saved_with(&body, "<Note>stale</Note><Row><Qty>9</Qty></Row>");
    let mut form = template.fill(Data::default(), &Options::default()).unwrap();
    for (name, text) in [("form.Note", "a"), ("Row[1].Note", "b"), ("Loose[1].Memo", "c"), ("To", "Peru; France")] {
        form.set(name, text).unwrap();
    }
    let expected = json!({
        "$.Note": "stale", "Row": [{"Qty": 9, "Note": null}, {"Qty": null, "Note": "b"}], "To": ["PE", "FR"],
        "Note": "a", "Loose[0].Memo[0]": null, "Loose[1].Memo[0]": "c",
    });
    assert_eq!(json_of(&mut form), expected);
    assert_eq!(fill(&template, expected.to_string()).validate(), form.validate());
}

#[test]
fn xml_output_warns_of_a_value_that_it_cannot_hold() {
    let mut form = fill(&template(&(text("Note", UNBOUND) + &text("Empty", UNBOUND))), r#"{"Note": "a"}"#);
    output(&mut form, Format::Json);
    assert_eq!(problems(&form, ProblemKind::Document), NONE);
    output(&mut form, Format::Xml);
    let warning = "warning: Note is not bound to the data, so XML cannot hold its value; JSON, XDP and PDF can";
    assert_eq!(problems(&form, ProblemKind::Document), [warning]);
}

#[test]
fn a_submitted_form_gives_its_values_and_nothing_else() {
    let honest = order() + &text("Note", UNBOUND);
    let forged = honest.replace("Qty * Price", "1").replace("<calculate>", r#"<calculate override="ignore">"#);
    let mut submitted = fill(&template(&forged), r#"{"Note": "hi", "Row": [{"Qty": 3, "Price": 2}]}"#);
    submitted.set("Total", 5).unwrap();
    for format in [Format::Xdp, Format::Pdf] {
        let form = fill(&saved_with(&honest, SAVED), submitted.to_bytes(format).unwrap());
        assert_eq!((&*value(&form, "Note"), &*value(&form, "Total")), ("hi", "6"));
        let altered = [
            "warning: Amount was 1 in the data, and is 6 when calculated",
            "warning: Total was 5 in the data, and is 6 when calculated",
        ];
        assert_eq!(problems(&form, ProblemKind::Recalculated), altered);
    }
}

#[test]
fn a_form_that_was_submitted_with_no_rows_has_none() {
    let template = saved_with(&order(), SAVED);
    let submitted = fill(&template, r#"{"Row": []}"#).to_bytes(Format::Xdp).unwrap();
    assert_eq!(json_of(&mut fill(&template, submitted)), json!({"Name": "Ada", "Total": 0, "Row": []}));
}

#[test]
fn only_a_given_total_is_reported_as_recalculated() {
    let template = saved_with(&order(), &format!("{SAVED}<Total>30</Total>"));
    for (data, count) in
        [(r#"{"Row": []}"#, 0), (r#"{"Total": "$30.00"}"#, 0), (r#"{"Total": 31}"#, 1), (r#"{"form.Total": 31}"#, 1)]
    {
        assert_eq!(problems(&fill(&template, data), ProblemKind::Recalculated).len(), count, "{data}");
    }
}

#[test]
fn typed_data_fires_events_in_document_order_and_adds_rows_as_needed() {
    let log = |name| event("exit", &format!(r#"Log = Concat(Log, "{name}", $)"#));
    let adds_a_row = check_box("More", "1", &event("click", "_Row.addInstance(1)"));
    let row = number("Qty", &log("q"))
        + &number("Twice", &calculate("Qty * 2")).replace("<field ", r#"<field access="readOnly" "#);
    let template = saved_with(
        &(text("Log", "") + &text("A", &log("a")) + &adds_a_row + &rows("Row", &row)),
        "<Row><Qty>9</Qty></Row>",
    );
    let data = Data::from_json(
        r#"{"Row": [{"Qty": 1, "id": "x"}, {"Qty": 2, "Twice": 5}], "More": true, "A": "!", "ref": 7}"#,
    )
    .unwrap();
    let mut options = Options::default();
    assert_eq!(value(&template.fill(data.clone(), &options).unwrap(), "Log"), "");
    options.as_typed = true;
    let mut form = template.fill(data, &options).unwrap();
    let expected = json!({"Log": "a!q1q2", "A": "!", "More": "1", "ref": "7", "Row": [{"Qty": 1, "Twice": 2, "id": "x"}, {"Qty": 2, "Twice": 4}]});
    assert_eq!(json_of(&mut form), expected);
    assert_eq!((input_problems(&form).len(), problems(&form, ProblemKind::Recalculated).len()), (2, 1));
}

#[test]
fn a_list_takes_its_choices_from_the_data_or_from_a_script() {
    let from_data =
        r#"<field name="A"><ui><choiceList/></ui><bindItems ref="$.c[*]" labelRef="name" valueRef="id"/></field>"#;
    let stock = script("javascript", r#"this.addItem("Peru", "PE")"#);
    let by_script =
        format!(r#"<field name="B"><ui><choiceList/></ui><event activity="initialize">{stock}</event></field>"#);
    let template = template(&(from_data.to_owned() + &by_script));
    let form = fill(&template, r#"{"c": [{"id": "FR", "name": "France"}], "A": "france", "B": "Peru"}"#);
    assert_eq!((&*value(&form, "A"), &*value(&form, "B"), input_problems(&form)), ("FR", "PE", vec![]));
    assert_eq!(value(&fill(&template, r#"{"c": [{"id": "FR", "name": "France"}]}"#), "A"), "");
}

#[test]
fn rich_text_is_plain_to_scripts_and_keeps_its_markup_while_untouched() {
    let markup = r#"<body xmlns="http://www.w3.org/1999/xhtml"><p>a <b>b</b></p></body>"#;
    let body = text("Rich", r#"<value><exData contentType="text/html"/></value>"#);
    for mut form in [
        fill(&template(&body), format!("<form><Rich>{markup}</Rich></form>")),
        fill(&saved_with(&body, &format!("<Rich>{markup}</Rich>")), r#"{"Rich": "a b"}"#),
    ] {
        assert_eq!(value(&form, "Rich"), "a b");
        assert!(output(&mut form, Format::Xml).contains(markup));
    }
}

#[test]
fn data_reads_the_same_in_any_encoding() {
    let template = template(&order());
    for text in [r#"{"Name": "Café Müller"}"#, "\r\n<?xml version=\"1.0\"?>\r<form><Name>Café Müller</Name></form>"]
    {
        let marked = format!("\u{feff}{text}");
        let latin = text.chars().map(|letter| letter as u8).collect();
        let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [latin, little, big, marked.into_bytes()] {
            assert_eq!(value(&fill(&template, bytes), "Name"), "Café Müller");
        }
    }
    let form = fill(&template, "<form><Name>A & B</Name></form>");
    assert_eq!((&*value(&form, "Name"), problems(&form, ProblemKind::Document).len()), ("A & B", 1));
}

#[test]
fn a_file_that_is_no_data_is_refused_with_the_place_and_the_cause() {
    for (data, message) in [
        (" \n", "the data is empty"),
        ("{\n\"a\": 1,}", "line 2, column 8: broken JSON: trailing comma"),
        ("{\"a\": [", "line 1, column 7: the JSON is cut off"),
        ("[{}]", "the data of one form must be a JSON object"),
        (&"[".repeat(100_000), "line 1, column 128: the JSON nests more than 127 levels deep"),
        ("<a><b></a>", "line 1, column 7: broken XML"),
        ("a,b\n1,2", "this is not data"),
    ] {
        let error = Data::from_bytes(data, &LoadOptions::default()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_submitted_pdf_gives_the_values_that_only_its_widgets_hold() {
    let filled = Fixture::new().with_data("<Name/>").with_widget_value("Agree", "Y");
    let filled = filled
        .with_widget_value("Name", Object::string_literal("Ada"))
        .with_widget_value("Note", Object::string_literal("unbound"));
    let form = fill(&Template::from_bytes(Fixture::new().bytes(), &LoadOptions::default()).unwrap(), filled.bytes());
    assert_eq!(["Name", "Note", "Agree"].map(|name| value(&form, name)), ["Ada", "unbound", "Y"]);
}
