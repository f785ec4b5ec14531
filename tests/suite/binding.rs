//! How the template merges with the data.

use xfacalc::{Data, Form, Format, LoadOptions, Options, Template};

use crate::support::{form, number, rows, text, values, xdp};

fn bound(name: &str, path: &str) -> String {
    text(name, &format!(r#"<bind match="dataRef" ref="{}"/>"#, path.replace('>', "&gt;")))
}

fn subform(name: &str, inner: &str) -> String {
    format!(r#"<subform name="{name}">{inner}</subform>"#)
}

/// The saved record, on one line and without its root.
fn data(form: &mut Form) -> String {
    let xml = String::from_utf8(form.to_bytes(Format::Xml).unwrap()).unwrap();
    let lines: Vec<_> = xml.lines().map(str::trim).collect();
    lines[2..lines.len() - 1].concat()
}

#[test]
fn namesakes_take_their_values_in_turn() {
    let form = form(&text("a", "").repeat(3), "<a>1</a><a>2</a>");
    assert_eq!(values(&form), "a=1 a[1]=2 a[2]=");
}

#[test]
fn a_default_fills_a_missing_value_and_not_an_empty_one() {
    let default = "<value><text>x</text></value>";
    let mut form = form(&(text("a", default) + &text("b", default)), "<a/>");
    assert_eq!(data(&mut form), "<a/><b>x</b>");
}

#[test]
fn a_value_further_out_moves_into_its_group_unless_another_field_has_it_directly() {
    let body = subform("Page", &(text("a", "") + &text("b", ""))) + &text("b", "");
    let mut form = form(&body, "<a>1</a><b>2</b>");
    assert_eq!(values(&form), "Page.a=1 Page.b= b=2");
    assert_eq!(data(&mut form), "<b>2</b><Page><a>1</a><b/></Page>");
}

#[test]
fn flat_data_fills_rows() {
    let form = form(&rows("Row", &(text("a", "") + &text("b", ""))), "<a>1</a><b>2</b><a>3</a>");
    assert_eq!(values(&form), "Row.a=1 Row.b=2 Row[1].a=3 Row[1].b=");
}

#[test]
fn rows_stay_within_occur_and_surplus_data_is_kept() {
    let body = subform("Row", &format!(r#"<occur min="2" max="3"/>{}"#, text("a", "")));
    assert_eq!(values(&form(&body, "<Row><a>1</a></Row>")), "Row.a=1 Row[1].a=");
    let given = "<Row><a>1</a></Row>".repeat(4);
    let mut form = form(&body, &given);
    assert_eq!(form.validate().fields.len(), 3);
    assert_eq!(data(&mut form), given);
}

#[test]
fn initial_counts_only_with_no_data() {
    let body = subform("Row", &format!(r#"<occur min="0" max="-1" initial="2"/>{}"#, text("a", ""))) + &text("b", "");
    assert_eq!(values(&form(&body, "")), "Row.a= Row[1].a= b=");
    assert_eq!(values(&form(&body, "<b>1</b>")), "b=1");
}

#[test]
fn global_fields_share_one_value_under_the_record() {
    let global = text("g", r#"<bind match="global"/>"#);
    let mut form = form(&(subform("One", &global) + &subform("Two", &global)), "");
    form.set("One.g", "x").unwrap();
    assert_eq!(values(&form), "One.g=x Two.g=x");
    assert_eq!(data(&mut form).matches("<g>x</g>").count(), 1);
}

#[test]
fn a_reference_reads_attributes_and_makes_what_is_missing() {
    let mut form =
        form(&(bound("a", "$.customer.id") + &bound("b", "$record.order.line[1].code")), r#"<customer id="7"/>"#);
    form.set("b", "z").unwrap();
    assert_eq!(values(&form), "a=7 b=z");
    assert!(data(&mut form).ends_with("<line><code>z</code></line></order>"));
}

#[test]
fn predicates_in_both_languages_pick_the_same_rows() {
    for path in ["$.Row.[qty > 1]", "$.Row.(qty.value > 1)"] {
        let binding = format!(r#"<bind match="dataRef" ref="{}"/>"#, path.replace('>', "&gt;"));
        let form = form(
            &rows("Big", &(binding + &text("qty", ""))),
            &[3, 1, 2].map(|n| format!("<Row><qty>{n}</qty></Row>")).concat(),
        );
        assert_eq!(values(&form), "Big.qty=3 Big[1].qty=2", "{path}");
    }
}

#[test]
fn a_bad_predicate_is_reported_with_its_place() {
    let problems = form(&bound("a", "$.Row.[qty >]"), "<Row><qty>1</qty></Row>").problems();
    assert!(problems[0].message.starts_with("the binding `$.Row.[qty >]` of `a` fails at column 6"), "{problems:?}");
}

#[test]
fn a_repeating_choice_follows_the_order_of_the_data() {
    let member = |name: &str| {
        subform(name, &format!(r#"<bind match="dataRef" ref='$.Item.[kind == "{name}"]'/>{}"#, text("n", "")))
    };
    let body = format!(
        r#"<subformSet relation="choice"><occur min="0" max="-1"/>{}{}</subformSet>"#,
        member("A"),
        member("B")
    );
    let items =
        [("A", 1), ("B", 2), ("A", 3)].map(|(kind, n)| format!("<Item><kind>{kind}</kind><n>{n}</n></Item>")).concat();
    assert_eq!(values(&form(&body, &items)), "#subformSet.A.n=1 #subformSet[1].B.n=2 #subformSet[2].A[1].n=3");
}

fn group(inner: &str) -> String {
    let member =
        |name, on| format!(r#"<field name="{name}"><ui><checkButton/></ui><items><text>{on}</text></items></field>"#);
    format!(r#"<exclGroup name="g">{inner}{}{}</exclGroup>"#, member("yes", "Y"), member("no", "N"))
}

#[test]
fn an_exclusion_group_keeps_the_form_that_its_data_has() {
    for (inner, given, saved) in [
        ("", "<g>Y</g>", "<g>N</g>"),
        ("", "<g><yes>Y</yes><no/></g>", "<g><yes/><no>N</no></g>"),
        (r#"<bind match="none"/>"#, "<yes>Y</yes><no/>", "<yes/><no>N</no>"),
    ] {
        let mut form = form(&group(inner), given);
        assert_eq!(values(&form), "g=Y g.yes=Y g.no=");
        form.set("g", "N").unwrap();
        assert_eq!((values(&form).as_str(), data(&mut form).as_str()), ("g=N g.yes= g.no=N", saved));
    }
}

#[test]
fn a_list_takes_its_choices_from_the_data_and_stays_empty() {
    let list = r#"<field name="c"><ui><choiceList/></ui><bindItems ref="$.lands.land[*]" labelRef="label" valueRef="code"/></field>"#;
    let mut form = form(list, r#"<lands><land code="cz" label="Czechia"/><land code="pl" label="Poland"/></lands>"#);
    assert_eq!(values(&form), "c=");
    form.set("c", "pl").unwrap();
    assert_eq!(form.validate().fields[0].display, "Poland");
}

#[test]
fn a_multi_select_list_has_a_value_for_each_choice() {
    let list = r#"<field name="c"><ui><choiceList open="multiSelect"/></ui><items><text>a</text><text>b</text></items></field>"#;
    let mut form = form(list, "<c><value>b</value></c>");
    form.eval(xfacalc::Language::FormCalc, "c.setItemState(0, 1)", None).unwrap();
    assert_eq!(data(&mut form), "<c><value>a</value><value>b</value></c>");
}

#[test]
fn a_property_is_set_from_the_data() {
    let field = text("a", r#"<validate/><setProperty target="validate.nullTest" ref="$.level"/>"#);
    assert!(!form(&field, "<level>error</level>").validate().valid);
}

#[test]
fn a_bind_picture_reads_and_writes_the_data() {
    let field = r#"<field name="d"><value><date/></value><bind><picture>DD.MM.YYYY</picture></bind></field>"#;
    let mut form = form(field, "<d>02.03.2026</d>");
    assert_eq!(values(&form), "d=2026-03-02");
    form.set("d", "2027-12-31").unwrap();
    assert_eq!(data(&mut form), "<d>31.12.2027</d>");
}

#[test]
fn numbers_are_saved_with_acrobats_decimals() {
    let decimal = r#"<field name="b"><value><decimal/></value></field>"#;
    let mut form = form(&(number("a", "") + decimal), "");
    form.set("a", 1459.5).unwrap();
    form.set("b", 2.345).unwrap();
    assert_eq!(data(&mut form), "<a>1459.50000000</a><b>2.35</b>");
}

#[test]
fn rich_text_is_plain_to_scripts_and_saved_as_it_came() {
    let xhtml = r#"<a><body xmlns="http://www.w3.org/1999/xhtml"><p>One <b>two</b></p></body></a>"#;
    let mut form = form(&text("a", ""), xhtml);
    assert_eq!((values(&form).as_str(), data(&mut form).as_str()), ("a=One two", xhtml));
    let cdata = r#"<a xfa:contentType="text/html"><![CDATA[<p>One <b>two</b></p>]]></a>"#;
    let template = Template::from_bytes(xdp(&text("a", ""), cdata), &LoadOptions::default()).unwrap();
    let mut form = template.fill(Data::default(), &Options::default()).unwrap();
    assert_eq!(values(&form), "a=One two");
    assert!(data(&mut form).contains("<![CDATA[<p>One <b>two</b></p>]]>"));
}

#[test]
fn a_master_page_is_not_counted_among_the_subforms_of_its_name() {
    let body = format!(
        r#"<pageSet><pageArea name="Page1">{}</pageArea></pageSet>{}"#,
        text("m", ""),
        subform("Page1", &text("a", ""))
    );
    assert_eq!(values(&form(&body, "")), "#pageSet.Page1.m= Page1.a=");
}

#[test]
fn prototypes_lend_what_is_not_written() {
    let body = r##"<proto><field id="p" access="readOnly"><value><text>lent</text></value></field></proto>
        <field name="a" use="#p"/><field name="b" usehref=".#p"><value><text>own</text></value></field>"##;
    assert_eq!(values(&form(body, "")), "a=lent b=own");
}

#[test]
fn a_ring_of_prototypes_is_named() {
    let body = r##"<field name="a" id="a" use="#b"/><field name="b" id="b" use="#a"/>"##;
    let error = Template::from_bytes(xdp(body, ""), &LoadOptions::default()).unwrap_err();
    assert!(
        error.message().contains("ring: ") && error.message().contains("#a") && error.message().contains("#b"),
        "{error}"
    );
}

#[test]
fn fields_under_a_predicate_that_picks_nothing_stay_out_of_the_data_and_are_saved() {
    let body = subform("Big", &format!(r#"<bind match="dataRef" ref="$.Row.[qty == 9]"/>{}"#, bound("a", "$.qty")));
    let mut form = form(&body, "<Row><qty>1</qty></Row>");
    form.set("a", "kept").unwrap();
    assert_eq!(data(&mut form), "<Row><qty>1</qty></Row>");
    let saved = Template::from_bytes(form.to_bytes(Format::Xdp).unwrap(), &LoadOptions::default()).unwrap();
    assert_eq!(values(&saved.fill(Data::default(), &Options::default()).unwrap()), "Big.a=kept");
}

#[test]
fn every_record_gets_the_saved_data_however_large() {
    let saved = xdp(&text("a", ""), &format!("<a>kept</a>{}", "<spare/>".repeat(25_000)));
    let template = Template::from_bytes(saved, &LoadOptions::default()).unwrap();
    for _ in 0..2 {
        let mut form = template.fill(Data::default(), &Options::default()).unwrap();
        assert_eq!((values(&form).as_str(), data(&mut form).matches("<spare/>").count()), ("a=kept", 25_000));
        form.set("a", "changed").unwrap();
    }
}
