//! `xfacalc batch`.

use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use calamine::{Data as Cell, Reader};
use serde_json::{Value, json};

use crate::support::{Folder, Ran, calculate, number, rows, text, validate, xdp};

/// `Total` is twice `Count`, which must be below 10.
fn folder() -> Folder {
    let fields = [text("Name", ""), number("Count", &validate("$ < 10")), number("Total", &calculate("Count * 2"))];
    Folder::with(&[("form.xdp", &xdp(&fields.concat(), ""))])
}

fn named(names: &[&str]) -> String {
    names.iter().enumerate().map(|(index, name)| format!("{}\n", json!({"Name": name, "Count": index % 10}))).collect()
}

fn batch(folder: &Folder, records: &str, flags: &[&str]) -> Ran {
    folder.pipe(&[&["batch", "form.xdp", "-"], flags].concat(), records)
}

fn lines(ran: &Ran) -> Vec<Value> {
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A record's data, whether or not the root is named.
fn data(line: &Value) -> &Value {
    line["data"].get("form").unwrap_or(&line["data"])
}

fn listing(folder: &Folder, name: &str) -> Vec<String> {
    let files = std::fs::read_dir(folder.path(name)).unwrap();
    let mut names: Vec<_> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A run that has answered `records`, and waits for more.
fn waiting(folder: &Folder, records: &str, flags: &[&str]) -> Child {
    let mut child = folder.command(&[&["batch", "form.xdp", "-"], flags].concat()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(records.as_bytes()).unwrap();
    let answers = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(records.lines().count());
    assert_eq!(answers.count(), records.lines().count());
    child
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn lines_keep_the_order_of_the_records() {
    let ran = batch(&folder(), &named(&["x"; 500]), &["--jobs", "4"]).exits(0);
    assert!(ran.err.starts_with("500 records in "), "{}", ran.err);
    assert_eq!(lines(&ran).len(), 500);
    for (index, line) in lines(&ran).iter().enumerate() {
        assert_eq!((&line["record"], &data(line)["Total"]), (&json!(index + 1), &json!(index % 10 * 2)));
    }
}

#[test]
fn a_bad_record_is_reported_and_the_rest_go_on() {
    let (folder, records) = (folder(), "{\"Count\": 12}\n\n{\"Count\": \n{\"Count\": 1}\n");
    let ran = batch(&folder, records, &["-o", "all"]).exits(1);
    let found = lines(&ran);
    assert_eq!(found.iter().map(|line| &line["valid"]).collect::<Vec<_>>(), [false, false, true]);
    assert_eq!((&found[0]["problems"][0]["kind"], &found[1]["data"]), (&json!("rule"), &Value::Null));
    assert!(ran.err.contains("record 2: ") && ran.err.contains("1 valid, 1 not valid, 1 could not run"), "{}", ran.err);
    assert_eq!(listing(&folder, "all"), ["000001.pdf", "000003.pdf"]);
    batch(&folder, records, &["-o", "good", "--strict", "--format", "xdp"]).exits(1);
    assert_eq!(listing(&folder, "good"), ["000003.xdp"]);
}

#[test]
fn the_first_record_may_be_the_bad_one() {
    let found = lines(&batch(&folder(), "oops\r\n{\"Count\": 1}\r\n", &[]).exits(1));
    assert_eq!(found.iter().map(|line| &line["valid"]).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn tables_and_folders_are_records_too() {
    let folder = folder();
    let body = [text("Name", ""), rows("Row", &number("Price", "")), number("Total", &calculate("Sum(Row[*].Price)"))];
    folder.write("rows.xdp", xdp(&body.concat(), ""));
    folder.write("rows.csv", "Orders\n\nName;Price\na;1,5\na;2\nb;7\n");
    let found = lines(&folder.run(&["batch", "rows.xdp", "rows.csv", "--group-by", "Name"]).exits(0));
    assert_eq!(found.iter().map(|line| &data(line)["Total"]).collect::<Vec<_>>(), [3.5, 7.0]);

    batch(&folder, &named(&["a", "b"]), &["-o", "filled", "--name", "{Name}"]).exits(0);
    let found = lines(&folder.run(&["batch", "form.xdp", "filled"]).exits(0));
    assert!(found[1]["source"].as_str().unwrap().ends_with("b.pdf") && data(&found[1])["Total"] == 2, "{found:?}");
}

#[test]
fn names_neither_escape_nor_collide() {
    let (folder, values) = (folder(), ["../up", "/root", "Ann", "ann", "Ann", "Ann~5", "", "é", "E\u{301}"]);
    let ran = batch(&folder, &named(&values), &["-o", "out", "--name", "{Name}.json"]).exits(0);
    let stems = ["_.._up", "_root", "Ann", "ann~4", "Ann~5", "Ann_5", "000007", "é", "E\u{301}~9"];
    for (index, (line, stem)) in lines(&ran).iter().zip(stems).enumerate() {
        assert_eq!(line["file"], format!("{stem}.json"));
        assert!(folder.read(&format!("out/{stem}.json")).contains(&format!("\"Count\": {index}")));
    }
    assert_eq!(
        (listing(&folder, "out").len(), listing(&folder, "")),
        (9, vec!["form.xdp".to_owned(), "out".to_owned()])
    );
}

#[test]
fn a_file_from_before_is_replaced_only_on_request() {
    let (folder, records) = (folder(), named(&["a", "b"]));
    let flags = ["-o", "out", "--name", "{Name}.xml"];
    folder.write("out/a.xml", "precious");
    for _ in 0..2 {
        let found = lines(&batch(&folder, &records, &flags).exits(1));
        assert!(found[0]["problems"][0]["message"].as_str().unwrap().contains("--overwrite"));
        assert_eq!((&found[1]["valid"], &*folder.read("out/a.xml")), (&json!(true), "precious"));
    }
    batch(&folder, &records, &[&flags[..], &["--overwrite"]].concat()).exits(0);
    assert!(folder.read("out/a.xml").contains("<Name>a"));
}

#[test]
fn resume_redoes_only_what_is_missing() {
    let (folder, names) = (folder(), ["a", "b", "A", "c", "B", "a"]);
    let flags = |out| ["-o", out, "--name", "{Name}.xml", "--report", "report.csv", "--resume"];
    let unbroken = batch(&folder, &named(&names), &flags("whole")).exits(0);
    let report = folder.read("report.csv");

    kill(waiting(&folder, &named(&names[..4]), &flags("out")));
    std::fs::remove_file(folder.path("out/A~3.xml")).unwrap();
    folder.write("out/b.xml", "left as it is");
    folder.write("out/.xfacalc-batch/journal", folder.read("out/.xfacalc-batch/journal") + "{\"cut sh");
    let resumed = batch(&folder, &named(&names), &flags("out")).exits(0);

    assert!(resumed.err.contains("3 done before"), "{}", resumed.err);
    assert_eq!((resumed.out, folder.read("report.csv")), (unbroken.out, report));
    assert_eq!(listing(&folder, "out"), listing(&folder, "whole"));
    assert_eq!(folder.read("out/A~3.xml"), folder.read("whole/A~3.xml"));
    assert_eq!(folder.read("out/b.xml"), "left as it is");
}

#[test]
fn a_folder_is_not_shared_with_another_run() {
    let (folder, records) = (folder(), named(&["a", "b"]));
    let refusal =
        |records: &str, flags: &[&str]| batch(&folder, records, &[&["-o", "out"], flags].concat()).exits(2).err;
    let running = waiting(&folder, &records, &["-o", "out"]);
    assert!(refusal(&records, &["--resume"]).contains("another batch"));
    kill(running);
    assert!(refusal(&records, &[]).contains("--resume"));
    assert!(refusal(&records, &["--resume", "--reset"]).contains("another form or flags"));
    assert!(refusal(&named(&["a", "z"]), &["--resume"]).contains("record 2 has changed"));
    batch(&folder, &named(&["a", "z"]), &["-o", "out", "--overwrite"]).exits(0);
}

#[test]
fn text_in_a_report_is_never_a_formula() {
    let (folder, values) = (folder(), ["=1+1", "@SUM(A1)", "-2", "a;=3", "plain, \"text\""]);
    let report = |name| batch(&folder, &named(&values), &["--report", name, "--column", "Name", "--column", "Total"]);
    report("report.csv").exits(0);
    let mut table = csv::Reader::from_path(folder.path("report.csv")).unwrap();
    let cells: Vec<_> = table.records().map(|row| row.unwrap()[6].to_owned()).collect();
    assert_eq!(cells, ["'=1+1", "'@SUM(A1)", "'-2", "a;'=3", "plain, \"text\""]);

    report("report.xlsx").exits(0);
    let mut book = calamine::open_workbook_auto(folder.path("report.xlsx")).unwrap();
    let sheet = book.worksheet_range("Records").unwrap();
    assert!(sheet.rows().skip(1).map(|row| &row[6]).eq(&values.map(|value| Cell::String(value.to_owned()))));
    assert_eq!((&sheet[(2, 3)], &sheet[(2, 7)]), (&Cell::Bool(true), &Cell::Float(2.0)));
    assert!(book.worksheet_formula("Records").unwrap().is_empty());
}

#[test]
fn a_mistake_that_would_fail_every_record_writes_nothing() {
    let folder = folder();
    folder.write("in.csv", "Name\na\n");
    for (flags, words) in [
        (["--name", "{Nme}"], "Name"),
        (["--name", "../{Name}"], "cannot hold '/'"),
        (["--report", "report.txt"], ".csv or .xlsx"),
        (["--report", "in.csv"], "replace the records"),
        (["--report", "missing/report.csv"], "missing"),
        (["--tz", "Mars"], "Mars"),
        (["--flatten", "--strict"], "flatten"),
    ] {
        let ran = folder.run(&[&["batch", "form.xdp", "in.csv", "-o", "out"], &flags[..]].concat()).exits(2);
        assert!(ran.err.contains(words), "{}", ran.err);
        assert_eq!(listing(&folder, ""), ["form.xdp", "in.csv"]);
    }
}

#[test]
fn files_are_still_written_when_nobody_reads_the_lines() {
    let folder = folder();
    let mut child = waiting(&folder, &named(&["a"]), &["-o", "out", "--format", "xml"]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(named(&["b", "c"]).as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(listing(&folder, "out").len(), 3);
}
