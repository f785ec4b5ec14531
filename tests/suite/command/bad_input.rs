//! What cannot run gets exit code 2 and one message; what can be got past is a problem in the report.

use super::{order, words};
use crate::pdf::fixture::{Cipher, Fixture};
use crate::support::{Folder, calculate, number, text, xdp};

#[track_caller]
fn assert_refused(folder: &Folder, line: &str, expected: &str) {
    let ran = folder.run(&words(line)).exits(2);
    assert!(ran.out.is_empty() && ran.err.lines().count() == 1, "{line}: {ran:?}");
    assert!(ran.err.starts_with("error: ") && ran.err.contains(expected), "{line}: {}", ran.err);
    assert!(!folder.path("out.xml").exists(), "{line}");
}

#[test]
fn a_form_that_cannot_be_read_is_named_with_the_place_and_the_cause() {
    let folder = order();
    let (pdf, sound) = (Fixture::new().bytes(), xdp(&text("A", ""), ""));
    folder.write("empty.pdf", "");
    folder.write("words.pdf", "Dear Sir");
    folder.write("cut.pdf", &pdf[..pdf.len() / 2]);
    folder.write("acroform.pdf", regex::bytes::Regex::new("/XFA").unwrap().replace(&pdf, b"/XYZ"));
    folder.write("locked.pdf", Fixture::new().encrypted(Cipher::Aes256, "sesame").bytes());
    folder.write("cut.xdp", &sound[..sound.find("</field>").unwrap()]);
    folder.write("broken.xdp", sound.replace("</ui>", "</iu>"));
    for (form, expected) in [
        ("missing.pdf", "missing.pdf: No such file"),
        (".", ".: Is a directory"),
        ("empty.pdf", "empty.pdf: the file is empty"),
        ("words.pdf", "words.pdf: this is not a form"),
        ("cut.pdf", "cut off"),
        ("acroform.pdf", "AcroForm"),
        ("locked.pdf", "--password"),
        ("locked.pdf --password barley", "locked.pdf: the password is wrong"),
        ("cut.xdp", "cut.xdp:2:"),
        ("broken.xdp", "broken.xdp:2:"),
    ] {
        for command in ["fill -o out.xml", "validate", "fields", "schema", "extract -o out.xml", "eval 1 --form"] {
            assert_refused(&folder, &format!("{command} {form}"), expected);
        }
    }
}

#[test]
fn inputs_that_make_no_sense_stop_the_run() {
    let folder = order();
    folder.write("broken.json", "{\n  \"Notes\": }");
    folder.write("broken.xml", "<order>\n<Notes></order>");
    for (flags, expected) in [
        ("--data missing.json", "missing.json: No such file"),
        ("--data broken.json", "broken.json:2:12: "),
        ("--data broken.xml", "broken.xml:2:"),
        ("--rules missing.toml", "missing.toml: No such file"),
        ("--set Totl=1", "did you mean"),
        ("--set Name=Ada", "ShipTo"),
        ("--click AddRwo", "AddRow"),
        ("--fire submit", "preSubmit"),
        ("--locale klingon", "unknown locale `klingon`"),
        ("--tz Europe/Prage", "Europe/Prague"),
        ("--fragments nowhere", "nowhere: "),
        ("--locales nowhere", "nowhere: "),
        ("--flatten", "--flatten writes a PDF"),
    ] {
        assert_refused(&folder, &format!("fill order.xdp -o out.xml {flags}"), expected);
    }
    assert_refused(&folder, "fill order.xdp -o out.txt", "out.txt: the name must end in");
    assert_refused(&folder, "fill order.xdp -o nowhere/out.xml", "nowhere/out.xml: No such file");
    assert_refused(&folder, "fill order.xdp -o - --json", "both need standard output");
    assert_refused(&folder, "eval 1 --set A=1", "--form");
}

#[test]
fn wrong_usage_exits_2() {
    let folder = order();
    for flags in ["--set Total", "--now yesterday", "--deny everything", "--limit speed=1", "--flatten", "--jsno"] {
        let ran = folder.run(&words(&format!("fill order.xdp {flags}"))).exits(2);
        assert!(ran.out.is_empty() && ran.err.starts_with("error: "), "{ran:?}");
    }
    folder.run(&words("eval --jsno")).exits(2);
}

#[test]
fn a_stray_ampersand_is_a_warning() {
    let folder = Folder::with(&[("form.xdp", &xdp(&text("A", ""), "<A>R & D</A>"))]);
    let ran = folder.run(&words("fill form.xdp")).exits(0);
    assert!(ran.out.contains("R & D") && ran.out.contains("warning[document]: line 3, column"), "{ran:?}");
}

#[test]
fn a_script_error_has_its_place_and_the_other_scripts_run() {
    let body = number("A", &calculate("1 +\n  Nothing")) + &number("B", &calculate("6 * 7"));
    let out = Folder::with(&[("form.xdp", &xdp(&body, ""))]).run(&words("fill form.xdp")).exits(0).out;
    assert!(out.contains("form.B  42"), "{out}");
    assert!(out.contains("error[script] form.A: calculate script, line 2, column 3: "), "{out}");
}
