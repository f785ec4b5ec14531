//! `extract`, `fields` and `schema`: what a form holds, with no script run.

use super::{order, words};
use crate::pdf::fixture::Fixture;
use crate::support::{Folder, calculate, number, xdp};

#[test]
fn the_data_comes_out_as_it_was_saved() {
    let body = number("Total", &calculate("2")) + &number("Absent", &calculate("3"));
    let folder = Folder::with(&[("form.xdp", &xdp(&body, "<Total>1.50</Total><Unbound>x</Unbound>"))]);
    let expected =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<form>\n  <Total>1.50</Total>\n  <Unbound>x</Unbound>\n</form>\n";
    assert_eq!(folder.run(&words("extract form.xdp")).exits(0).out, expected);
    assert!(folder.run(&words("extract form.xdp --json")).exits(0).out.contains("\"Total\": 1.5"));
}

#[test]
fn a_filled_pdf_gives_back_what_fills_the_form_again() {
    let folder = order();
    let filled = folder.run(&words("fill order.xdp --data order.json -o filled.pdf --json")).exits(0).json();
    for out in ["out.xml", "out.json", "out.xdp"] {
        folder.run(&["extract", "filled.pdf", "-o", out]).exits(0);
        assert_eq!(folder.run(&["fill", "order.xdp", "--data", out, "--json"]).exits(0).json(), filled, "{out}");
    }
    assert_eq!(folder.run(&words("fill out.xdp --json")).exits(0).json(), filled);
}

#[test]
fn a_value_in_a_widget_alone_is_extracted_with_a_warning() {
    let folder = Folder::with(&[]);
    folder.write("form.pdf", Fixture::new().with_widget_value("Name", lopdf::Object::string_literal("Ada")).bytes());
    let ran = folder.run(&words("extract form.pdf")).exits(0);
    assert!(ran.out.contains(">Ada<") && ran.err.contains("widgets"), "{ran:?}");
}

#[test]
fn a_damaged_template_and_a_submission_with_none_can_be_taken_apart() {
    let sound = xdp("<field name=\"A\"/>", "<A>1</A>");
    let (start, end) = (sound.find("<template").unwrap(), sound.find("<xfa:datasets").unwrap());
    let folder = Folder::with(&[
        ("damaged.xdp", &sound.replace("name=\"A\"", "name=\"A\" name=\"B\"")),
        ("submission.xdp", &[&sound[..start], &sound[end..]].concat()),
    ]);
    folder.run(&words("validate damaged.xdp")).exits(2);
    assert!(folder.run(&words("extract damaged.xdp --packet template")).exits(0).out.contains("name=\"B\""));
    assert!(folder.run(&words("extract submission.xdp")).exits(0).out.contains("<A>1</A>"));
    assert!(folder.run(&words("extract damaged.xdp --packet config")).exits(2).err.contains("has template, datasets"));
    assert!(folder.run(&words("extract damaged.xdp -o out.pdf")).exits(2).err.contains("out.pdf"));
}

#[test]
fn fields_are_found_by_their_captions() {
    let expected = "\
order.Items.Row  (Row: 1 or more rows)
  Price  number  Unit price
                 picture num{$z,zzz,zz9.99}
";
    assert_eq!(order().run(&["fields", "order.xdp", "--find", "price UNIT"]).exits(0).out, expected);
    let found = order().run(&words("fields order.xdp --find AddRow --json")).exits(0).json();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["type"]), (1, &"button".into()));
    assert!(order().run(&words("fields order.xdp --find zebra")).exits(0).err.starts_with("found nothing"));
}

#[test]
fn the_example_record_fills_the_form() {
    let folder = order();
    assert!(folder.run(&words("schema order.xdp")).exits(0).json()["$schema"].is_string());
    let example = folder.run(&words("schema order.xdp --example")).exits(0).out;
    let report = folder.pipe(&words("fill order.xdp --data - --json"), &example).exits(0).out;
    assert!(example.contains("Quantity") && !report.contains("\"input\""), "{report}");
}
