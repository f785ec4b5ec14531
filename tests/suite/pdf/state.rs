//! What the data cannot hold survives in the `form` packet, in an XDP and in a PDF.

use xfacalc::{Form, Format, Language};

use super::fixture::Fixture;
use super::output::Output;
use super::{assert_warns, open, value};
use crate::support::{self, button, calculate, event, number, project_file, text};

const UNBOUND: &str = r#"<bind match="none"/>"#;

/// The form after it was saved and opened twice, in each format.
fn reopened(form: &mut Form) -> [Form; 2] {
    [Format::Xdp, Format::Pdf].map(|format| open(&open(&form.to_bytes(format).unwrap()).to_bytes(format).unwrap()))
}

fn eval(form: &mut Form, formcalc: &str) -> String {
    form.eval(Language::FormCalc, formcalc, None).unwrap().to_string()
}

#[test]
fn unbound_values_and_rows_survive_and_no_rows_are_added() {
    let row = format!(
        r#"<subform name="Row"><occur min="0" max="-1" initial="1"/>{UNBOUND}{}</subform>"#,
        text("Cell", UNBOUND)
    );
    let optional = format!(r#"<subform name="Extra"><occur min="0" max="1" initial="1"/>{UNBOUND}</subform>"#);
    let preset = text("Preset", &format!("{UNBOUND}<value><text>default</text></value>"));
    let change = button("Change", "_Row.setInstances(3) _Extra.setInstances(0)");
    let mut form =
        support::form(&[row, optional, text("Twin", UNBOUND), text("Twin", UNBOUND), preset, change].concat(), "");
    form.click("Change").unwrap();
    for (field, value) in [("Row[1].Cell", "<a & b>\r\n"), ("Twin[1]", "second"), ("Preset", "")] {
        form.set(field, value).unwrap();
    }
    let expected = form.validate().fields;
    for mut again in reopened(&mut form) {
        assert_eq!(again.validate().fields, expected);
        assert_eq!(eval(&mut again, "Concat(_Row.count, _Extra.count, Twin[1])"), "30second");
    }
}

#[test]
fn an_override_survives_and_a_calculation_goes_on() {
    let open_to_typing = r#"<calculate override="warning"><script>Price * 2</script></calculate>"#;
    let body =
        [number("Price", ""), number("Typed", open_to_typing), number("Sum", &(calculate("Price * 2") + UNBOUND))];
    let mut form = support::form(&body.concat(), "<Price>1</Price>");
    form.set("Typed", 7).unwrap();
    for mut again in reopened(&mut form) {
        again.set("Price", 5).unwrap();
        assert_eq!([value(&mut again, "Typed"), value(&mut again, "Sum")], ["7", "10"]);
    }
}

#[test]
fn what_scripts_changed_survives() {
    let mut form = open(&Fixture::new().bytes());
    form.click("Trim").unwrap();
    for mut again in reopened(&mut form) {
        let changes = r#"Concat(Address.presence, " ", Country.boundItem("Romania"), Country.length, " ", Code.assist.toolTip.value)"#;
        assert_eq!(eval(&mut again, changes), "hidden RO3 Four <letters>");
    }
}

#[test]
fn saving_a_pdf_fires_the_save_events_around_it() {
    let stage = text("Stage", &(event("preSave", r#"$ = "saving""#) + &event("postSave", r#"$ = "saved""#)));
    let mut form = support::form(&stage, "");
    let saved = form.to_bytes(Format::Pdf).unwrap();
    assert_eq!([value(&mut open(&saved), "Stage"), value(&mut form, "Stage")], ["saving", "saved"]);
}

#[test]
fn an_xdp_becomes_a_pdf_that_viewers_lay_out() {
    let output = Output::of(&open(b"<template><subform name='a'/></template>").to_bytes(Format::Pdf).unwrap());
    assert_eq!(output.entry(output.0.catalog().unwrap(), "NeedsRendering"), Some(&true.into()));
    let xfa = output.xfa().concat();
    assert!(xfa.contains("<dynamicRender>required<") && xfa.contains("<template xmlns=\"http://www.xfa.org/"));

    let mut form = support::form(r#"<draw><value><image href="logo.png"/></value></draw>"#, "");
    form.to_bytes(Format::Pdf).unwrap();
    assert_warns(&form, &["images from other files"]);
}

#[test]
fn the_purchase_orders_pdf_holds_the_template_of_its_xdp() {
    let xdp = std::fs::read_to_string(project_file("forms/purchase-order.xdp")).unwrap().replace("\r\n", "\n");
    let parts = Output::of(&std::fs::read(project_file("forms/purchase-order.pdf")).unwrap()).xfa();
    let template = parts.iter().skip_while(|name| *name != "template").nth(1).unwrap();
    assert!(xdp.contains(template), "run `xfacalc fill forms/purchase-order.xdp -o forms/purchase-order.pdf`");
}
