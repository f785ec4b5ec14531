//! The reference page, and the proof that its examples are true.

use std::fmt::Write;

use super::{EXCEL_PREFIX, Entry, FAMILIES};
use crate::openformula::tests::{book, show_array};

const PAGE: &str = "docs/openformula-functions.md";

const INTRODUCTION: &str = "\
# Formula functions

Every function works in both [syntaxes](formulas.md); Excel's has commas for the semicolons. Names are in either case,
and arguments in square brackets may be left out. Where one name means two things, Excel's syntax gets the function
marked \"in Excel\". Results are shown to six digits. Examples that read cells read this sheet, `Stock`:

| | A | B |
|---|---|---|
| 1 | Item | Count |
| 2 | Ink | 10 |
| 3 | Pad | 20 |
| 4 | Pen | `=[.B2]+[.B3]` |

<!-- Made from src/openformula/functions. To renew it: UPDATE_DOCS=1 cargo test manual -->
";

const SHEETS: &str = r#"{"sheets": {"Stock": {"A1": "Item", "B1": "Count", "A2": "Ink", "B2": 10, "A3": "Pad", "B3": 20,
    "A4": "Pen", "B4": {"formula": "=[.B2]+[.B3]"}}}}"#;

#[derive(Debug)]
pub(super) struct Text {
    pub help: &'static str,
    pub example: &'static str,
    pub result: &'static str,
}

fn example(entry: &Entry) -> String {
    let example = entry.function.manual.example;
    example.strip_prefix('=').map_or_else(|| format!("{}({example})", entry.name), String::from)
}

fn row(entry: &Entry) -> String {
    let Text { help, result, .. } = entry.function.manual;
    let in_excel = entry.name.strip_prefix(EXCEL_PREFIX).into_iter().chain(entry.function.aliases.iter().copied());
    let in_excel: Vec<String> = in_excel.map(|name| format!("`{name}`")).collect();
    let aliases = if in_excel.is_empty() { String::new() } else { format!(" In Excel: {}.", in_excel.join(", ")) };
    let cells = [
        format!("`{}`", entry.usage(entry.name, "; ")),
        format!("{}{aliases}", help.trim()),
        format!("`{}` gives `{result}`", example(entry)),
    ];
    format!("| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

#[test]
fn every_example_gives_its_result() {
    let book = book(SHEETS);
    let wrong = super::ENTRIES.iter().filter_map(|entry| {
        let (formula, expected) = (example(entry), entry.function.manual.result);
        assert!(formula.contains(&format!("{}(", entry.name)), "{formula} does not show {}", entry.name);
        let actual = show_array(&book, &formula);
        (actual != expected).then(|| format!("{formula} gives {actual}, not {expected}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn no_name_is_declared_twice() {
    let names: std::collections::HashSet<&str> = super::ENTRIES.iter().map(|entry| entry.name).collect();
    assert_eq!(names.len(), super::ENTRIES.len());
}

#[test]
fn the_reference_page_is_current() {
    let mut page = String::from(INTRODUCTION);
    for (title, functions) in FAMILIES {
        write!(page, "\n## {title}\n\n| Function | Gives | Example |\n|---|---|---|\n").unwrap();
        functions.iter().for_each(|function| writeln!(page, "{}", row(&Entry::new(function))).unwrap());
    }
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(PAGE);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "{PAGE} is stale: run UPDATE_DOCS=1 cargo test manual");
}
