//! `explain`, as text and as SVG.

use crate::support::*;

fn explained(body: &str, data: &str, field: &str) -> String {
    form(body, data).explain(field).unwrap().to_string()
}

#[test]
fn shows_the_scripts_and_values_each_way() {
    let body = number("Price", "")
        + &number("Net", &(calculate("Price * 2") + &validate("$ < 10")))
        + &number("Gross", &calculate("Net + Price"));
    let expected = "\
Net = 12
│ error[rule]: Net is not valid
│ calculate (FormCalc): Price * 2
│ validate (FormCalc): $ < 10
└─ Price = 6 (input)

What depends on Net:
└─ Gross = 18
     calculate (FormCalc): Net + Price";
    assert_eq!(explained(&body, "<Price>6</Price>", "Net"), expected);
}

#[test]
fn names_the_event_that_set_a_field_until_a_person_does() {
    let mut form = form(&(text("Stamp", "") + &button("Sign", r#"Stamp = "signed""#)), "");
    form.click("Sign").unwrap();
    assert!(
        form.explain("Stamp").unwrap().to_string().starts_with(r#"Stamp = "signed" (set by the click script of Sign)"#)
    );
    form.set("Stamp", "mine").unwrap();
    assert!(form.explain("Stamp").unwrap().to_string().starts_with(r#"Stamp = "mine" (input)"#));
}

#[test]
fn cuts_a_long_table_down_to_its_first_and_its_failing_rows() {
    let balance = calculate("if ($.parent.index == 0) then Amount else Row[-1].Balance + Amount endif");
    let row = number("Amount", &validate("$ < 5")) + &number("Balance", &balance);
    let body = rows("Row", &row) + &number("Total", &calculate("Sum(Row[*].Amount)"));
    let data: String =
        (0..2000).map(|n| format!("<Row><Amount>{}</Amount></Row>", if n == 1500 { 9 } else { 1 })).collect();
    let mut form = form(&body, &data);
    let total = form.explain("Total").unwrap().to_string();
    assert!(
        total.contains("Row[1500].Amount = 9") && total.contains("1997 more, as far as Row[1999].Amount"),
        "{total}"
    );
    for field in ["Total", "Row[1999].Balance", "Row[0].Amount"] {
        let text = form.explain(field).unwrap().to_string();
        assert!(text.lines().count() < 25, "{text}");
    }
}

#[test]
fn marks_a_cycle() {
    let body = number("A", &calculate("B + 1")) + &number("B", &calculate("A + 1"));
    let explanation = form(&body, "").explain("A").unwrap();
    assert!(explanation.to_string().contains("(a cycle)") && explanation.to_string().contains("error[cycle]"));
    assert!(explanation.to_svg().contains(r#"class="link cycle""#));
}

#[test]
fn draws_the_forms_text_as_text() {
    let body = text("Note", "") + &text("Copy", &calculate(r#"Concat(Note, "<b>")"#));
    let folder = Folder::with(&[("form.xdp", &xdp(&body, "<Note>&lt;/text>&lt;script>&amp;</Note>"))]);
    folder.run(&["explain", "form.xdp", "Copy", "-o", "graph.svg"]).exits(0);
    let svg = folder.read("graph.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.descendants().all(|node| !node.has_tag_name("script") && !node.has_tag_name("b")));
    assert!(picture.descendants().any(|node| node.text() == Some(r#"= "</text><script>&""#)), "{svg}");
    folder.run(&["explain", "form.xdp", "Copy", "-o", "graph.png"]).exits(2);
}
