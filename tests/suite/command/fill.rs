//! `fill` and `validate`, and the flags that feed them.

use serde_json::{Value as Json, json};

use super::{order, words};
use crate::pdf::fixture::{Cipher, Fixture};
use crate::support::{Folder, button, calculate, event, number, rows, text, xdp};

fn form(body: &str, data: &str) -> Folder {
    Folder::with(&[("form.xdp", &xdp(body, data))])
}

/// The first field's value after `fill form.xdp` with more flags.
fn first_value(folder: &Folder, flags: &str) -> Json {
    folder.run(&words(&format!("fill form.xdp --json {flags}"))).exits(0).json()["fields"][0]["value"].take()
}

#[test]
fn the_report_is_the_documented_json() {
    let fields = json!([{"path": "form[0].Price[0]", "value": 2.5, "display": "2.5"}]);
    let report = form(&number("Price", ""), "<Price>2.5</Price>").run(&words("fill form.xdp --json")).exits(0).json();
    assert_eq!(report, json!({"valid": true, "fields": fields, "problems": [], "messages": []}));
}

#[test]
fn values_are_a_table_that_keeps_only_the_indexes_that_matter() {
    let body = text("名前", "") + &text("Blank", "") + &rows("Row", &number("N", ""));
    let ran =
        form(&body, "<名前>Ada</名前><Row><N>1</N></Row><Row><N>2</N></Row>").run(&words("fill form.xdp")).exits(0);
    let expected = "\
Field          Value
form.名前      Ada
form.Row[0].N  1
form.Row[1].N  2
(1 empty field left out; --all shows them)

valid
";
    assert_eq!((ran.out.as_str(), ran.err.as_str()), (expected, ""));
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = std::fs::read_to_string(crate::support::project_file("README.md")).unwrap();
    let shown = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    for data in ["order.json", "order.xml"] {
        let out = order().run(&["fill", "order.xdp", "--data", data]).exits(0).out;
        shown.lines().filter(|line| *line != "...").for_each(|line| assert!(out.contains(line), "{line}\n{out}"));
    }
}

#[test]
fn an_invalid_form_is_written_unless_strict() {
    let folder = order();
    for (flags, code) in [("validate", 1), ("validate --json", 1), ("fill", 0), ("fill --strict", 1)] {
        assert!(folder.run(&words(&format!("{flags} order.xdp"))).exits(code).out.contains("Name the supplier."));
    }
    folder.write("out.xml", "old");
    assert!(folder.run(&words("fill order.xdp --strict -o out.xml")).exits(1).err.contains("wrote nothing"));
    assert_eq!(folder.read("out.xml"), "old");
    let ran = folder.run(&words("fill order.xdp -o out.xml")).exits(0);
    assert!(ran.out.is_empty() && ran.err.contains("error[required] order.Parties.Supplier.Name: Name the supplier."));
    assert!(folder.read("out.xml").contains("<Total>0.00</Total>"));
}

#[test]
fn strict_sees_what_saving_does() {
    let body = format!(r#"<field name="A"><validate nullTest="error"/>{}</field>"#, event("preSave", "$ = null"));
    let folder = form(&body, "<A>x</A>");
    folder.run(&words("fill form.xdp --strict -o out.pdf")).exits(1);
    assert!(!folder.path("out.pdf").exists());
}

#[test]
fn deny_makes_a_warning_an_error() {
    let folder = order();
    folder.write("altered.xml", folder.read("order.xml").replace("</order>", "<Total>1</Total></order>"));
    folder.run(&words("validate order.xdp --data altered.xml")).exits(0);
    folder.run(&words("validate order.xdp --data order.xml --deny recalculated")).exits(0);
    let ran = folder.run(&words("validate order.xdp --data altered.xml --deny recalculated")).exits(1);
    assert!(ran.out.contains("error[recalculated] order.Summary.Total"), "{ran:?}");
}

#[test]
fn steps_apply_in_the_order_given_after_the_data() {
    let folder = form(&(number("N", &event("preSubmit", "$ = $ + 1")) + &button("Double", "N = N * 2")), "");
    folder.write("data.xml", "<form><N>7</N></form>");
    for (flags, expected) in [
        ("--set N=3 --click Double --fire preSubmit", json!(7)),
        ("--set N=3 --fire preSubmit --click Double", json!(8)),
        ("--click Double --set N=3 --click Double --click Double", json!(12)),
        ("--click Double --data data.xml", json!(14)),
        ("--data data.xml --set N=", json!(null)),
    ] {
        assert_eq!(first_value(&folder, flags), expected, "{flags}");
    }
}

#[test]
fn a_value_may_hold_an_equals_sign() {
    let folder = form(&rows("Row", &text("Note", "")), "");
    assert_eq!(first_value(&folder, "--set Row[0].Note=a=b"), "a=b");
}

#[test]
fn flags_set_what_scripts_see() {
    let cases = [
        (r#"$host.messageBox("?", "", 2, 2)"#, "", json!("4")),
        (r#"$host.messageBox("?", "", 2, 2)"#, "--answer no", json!("3")),
        (r#"$host.response("Who?")"#, "--response Ada", json!("Ada")),
        ("Num2Date(Date())", "--now 2026-03-01T23:30:00Z --tz Asia/Tokyo --locale de_DE", json!("02.03.2026")),
    ];
    for (script, flags, expected) in cases {
        assert_eq!(first_value(&form(&text("A", &calculate(script)), ""), flags), expected, "{script} {flags}");
    }
    let on_server = form(&text("A", r#"<calculate><script runAt="server">"ran"</script></calculate>"#), "<A>old</A>");
    assert_eq!(first_value(&on_server, ""), "old");
    assert_eq!(first_value(&on_server, "--reset"), json!(null));
    assert_eq!(first_value(&on_server, "--run-at server"), "ran");
    let random = form(&text("A", &calculate("Uuid()")), "");
    assert_eq!(first_value(&random, "--seed 1"), first_value(&random, "--seed 1"));
    assert_ne!(first_value(&random, "--seed 1"), first_value(&random, "--seed 2"));
}

#[test]
fn a_limit_can_be_lowered_and_raised() {
    let folder = form(&rows("Row", &number("N", "")), &"<Row><N>1</N></Row>".repeat(3));
    let refusal = folder.run(&words("fill form.xdp --limit rows=2")).exits(2).err;
    assert!(refusal.contains("the limit `rows` is 2") && refusal.contains("--limit"), "{refusal}");
    folder.run(&words("fill form.xdp --limit rows=2 --limit rows=3 --limit time=1e30")).exits(0);
}

#[test]
fn fragments_are_read_only_from_the_folder_given() {
    let folder = form(r#"<subform name="Part" usehref="parts.xdp#som($template.form.Part)"/>"#, "");
    folder.write("parts.xdp", xdp(&format!(r#"<subform name="Part">{}</subform>"#, number("N", &calculate("7"))), ""));
    assert_eq!(first_value(&folder, "--fragments ."), 7);
    let ran = folder.run(&words("validate form.xdp")).exits(0);
    assert!(ran.out.contains("warning[document]") && ran.out.contains("parts.xdp"), "{ran:?}");
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = order();
    let piped = |line: &str, file: &str| folder.pipe(&words(line), folder.read(file));
    assert!(piped("fill - --data order.xml -o -", "order.xdp").exits(0).out.contains("<Total>2566.58</Total>"));
    assert!(piped("fill order.xdp --data - -o - --format json", "order.json").exits(0).out.contains("2566.58"));
    assert!(piped("fill - -o - --format pdf", "order.xdp").exits(0).out.starts_with("%PDF-"));
    assert!(piped("fill - --data -", "order.xdp").exits(2).err.contains("only one input"));
    assert!(
        piped("fill - --limit file-bytes=1K", "order.xdp").exits(2).err.contains("standard input: the file is too")
    );
}

#[test]
fn the_password_comes_from_the_flag_or_the_environment() {
    let folder = Folder::with(&[]);
    folder.write("form.pdf", Fixture::new().encrypted(Cipher::Aes128, "sesame").bytes());
    folder.run(&words("fill form.pdf --password sesame")).exits(0);
    let with_variable = |line| folder.command(&words(line)).env("XFACALC_PASSWORD", "sesame").output().unwrap();
    assert!(with_variable("fill form.pdf").status.success());
    assert!(!String::from_utf8_lossy(&with_variable("fill --help").stdout).contains("sesame"));
}

#[test]
fn flatten_leaves_an_ordinary_pdf() {
    let folder = Folder::with(&[]);
    folder.write("form.pdf", Fixture::new().bytes());
    folder.run(&words("fill form.pdf --set Name=Ada --flatten -o flat.pdf")).exits(0);
    assert!(folder.run(&words("fill flat.pdf")).exits(2).err.contains("ordinary PDF"));
}
