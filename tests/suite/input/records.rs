//! Streams of records.

use std::io::{Cursor, Read};

use xfacalc::{RecordOptions, Records};

use super::*;
use crate::support::Folder;

fn blank() -> Template {
    let due = r#"<field name="Due"><value><date/></value></field>"#;
    saved_with(&(order() + due), "<Row><Qty>9</Qty><Price>9</Price></Row><Row><Qty>9</Qty><Price>9</Price></Row>")
}

/// Each record as its name, total, date and input problems; or as its error.
fn summary(records: Records, template: &Template) -> Vec<String> {
    let summary = |data| {
        let form = template.fill(data, &Options::default()).unwrap();
        let values = ["Name", "Total", "Due"].map(|name| value(&form, name));
        [&values[..], &input_problems(&form)].concat().join(" ").trim().to_owned()
    };
    records.map(|record| record.into_data().map_or_else(|error| error.to_string(), summary)).collect()
}

fn read(bytes: impl Into<Vec<u8>>, group_by: Option<&str>) -> Vec<String> {
    let (template, mut options) = (blank(), RecordOptions::default());
    options.group_by = group_by.map(str::to_owned);
    match Records::from_reader(Cursor::new(bytes.into()), &template, &options) {
        Ok(records) => summary(records, &template),
        Err(error) => vec![error.to_string()],
    }
}

#[test]
fn records_read_the_same_in_every_format() {
    let csv = "Name,Row[0].Qty,Row[0].Price,Row[1].Qty,Row[1].Price,Due\nZoë,2,1.5,1,1000,2026-04-13\nBo,1,2.5,,,2026-04-03\n";
    let first = r#"{"Name": "Zoë", "Row": [{"Qty": 1, "Price": 1003}], "Due": "2026-04-13"}"#;
    let second = r#"{"Name": "Bo", "Row": [{"Qty": 1, "Price": 2.5}], "Due": "2026-04-03"}"#;
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "Exported on Monday").unwrap();
    let sheet = workbook.add_worksheet().write_row(1, 1, ["Name", "Qty", "Price", "Due"]).unwrap();
    sheet
        .write_row(2, 1, ["Zoë", "1", "1003", "13/04/2026"])
        .unwrap()
        .write_row(4, 1, ["Bo", "1", "", "03/04/2026"])
        .unwrap();
    sheet.write(4, 3, 2.5).unwrap();
    for bytes in [
        csv.into(),
        format!("\u{feff}{csv}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        b"Orders, April\r\n\r\n name ;QTY;Price;Due\r\nZo\xeb;1;1.003;13.04.2026\r\n;;;\r\nBo;1;2,5;03.04.2026"
            .to_vec(),
        "sep=|\nName|Qty|Price|Due\nZoë|1|1003|4/13/2026\nBo|1|2.5|4/3/2026".into(),
        format!("\u{feff}\n{first}\r\n\r\n{second}").into(),
        format!("[\n{first},\n{second}\n]").into(),
        workbook.save_to_buffer().unwrap(),
    ] {
        assert_eq!(read(bytes, None), ["Zoë 1003 2026-04-13", "Bo 2.5 2026-04-03"]);
    }
}

#[test]
fn a_number_cell_keeps_the_zeros_and_the_percent_sign_that_it_shows() {
    let (mut workbook, shown) =
        (rust_xlsxwriter::Workbook::new(), |code| rust_xlsxwriter::Format::new().set_num_format(code));
    let sheet = workbook.add_worksheet().write_row(0, 0, ["Name", "Qty", "Price"]).unwrap();
    sheet
        .write_with_format(1, 0, 2134, &shown("00000"))
        .unwrap()
        .write_with_format(1, 1, 0.07125, &shown("0.0%"))
        .unwrap();
    sheet.write(1, 2, 100).unwrap();
    assert_eq!(read(workbook.save_to_buffer().unwrap(), None), ["02134 7.125"]);
}

#[test]
fn a_bad_record_is_an_error_of_its_own() {
    assert_eq!(
        read("{\"Row\": []}\n{oops\n\n{\"Row\": 1,}\n{\"Row\": []}", None),
        [
            "0",
            "line 2, column 2: broken JSON: key must be a string",
            "line 4, column 11: broken JSON: trailing comma",
            "0"
        ]
    );
    let found = read("Name,Qty,Price,Colr\n\"A\nB\",1,1\n\nC,1,1,5,red\nD,1,2,red\n\"E,1,1\nF,1,1", None);
    let starts = [
        "A\nB 1",
        "line 5, column 1: this row has more cells",
        "D 2  warning: the column `Colr` fits no field",
        "line 7, column 1: a quote opens",
    ];
    assert!(found.len() == 4 && found.iter().zip(starts).all(|(found, start)| found.starts_with(start)), "{found:?}");
    assert_eq!(
        read("a,b\n1,2", None),
        ["line 1, column 1: no column fits a field of the form; the header has `a`, `b`"]
    );
}

#[test]
fn a_broken_first_line_does_not_hide_the_records_after_it() {
    assert_eq!(read("oops\n{\"Row\": []}", None), ["line 1, column 1: broken JSON: expected value", "0"]);
}

#[test]
fn a_column_of_text_does_not_say_how_numbers_are_written() {
    assert_eq!(read("Name,Qty,Price\n\"1,2\",1,1.234", None), ["1,2 1.234"]);
}

#[test]
fn a_last_row_of_totals_is_no_record() {
    let expected = ["Total 2", "line 3, column 1: this last row looks like the table's totals; remove it"];
    assert_eq!(read("Name,Qty,Price\nTotal,1,2\nTotal,1,2", None), expected);
}

#[test]
fn rows_that_share_a_key_make_one_record() {
    let table = "Id,Name,Qty,Row.Price\n1,Ada,1,2\n1,Ada,3,4\n,,5,6\n2,Bo,1,1\n2,Cy,1,1\n1,Ada,1,1\n";
    let expected = [
        "Ada 44",
        "Bo 2  error: `Name` gives one field two values, `Bo` and `Cy`",
        "line 7, column 1: the rows whose `Id` is `1` are not together; sort the table by it",
    ];
    assert_eq!(read(table, Some("id")), expected);
    assert_eq!(read(table, Some("Nme")), ["the table has no column `Nme` to group by; did you mean `Name`?"]);
}

#[test]
fn a_folder_gives_its_files_in_the_order_of_their_names() {
    let files =
        [("b.json", r#"{"Name": "B"}"#), ("a.xml", "<form><Name>A</Name></form>"), ("c.json", "{"), ("notes.txt", "")];
    let (folder, template) = (Folder::with(&files), blank());
    let found = summary(Records::from_path(folder.path(""), &template, &RecordOptions::default()).unwrap(), &template);
    assert!(
        found[..2] == ["A 162", "B 162"] && found.len() == 3 && found[2].contains("c.json:1:1: the JSON is cut off"),
        "{found:?}"
    );
}

#[test]
fn an_endless_stream_is_read_a_record_at_a_time() {
    struct Endless(&'static [u8]);
    impl Read for Endless {
        fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
            { self.0 }.read(out)
        }
    }
    for (header, line) in [("", &b"{}\n"[..]), ("Name\n", b"A\n")] {
        let records =
            Records::from_reader(Cursor::new(header).chain(Endless(line)), &blank(), &RecordOptions::default());
        assert_eq!(records.unwrap().take(3).filter_map(|record| record.into_data().ok()).count(), 3);
    }
}
