//! Tests of the language, with no form. Each function's own example is tested with the reference page.

mod bridge;
mod excel;
mod functions;
mod language;
mod limits;
mod settings;

use super::{Formula, Outcome, Scalar, Syntax, Workbook};
use crate::host::Host;
use crate::limits::Limits;
use crate::options::Options;

const SALES: &str = r#"{
    "sheets": {
        "Sales": {
            "A1": "Region", "B1": "Jan", "C1": "Feb", "D1": "Item #",
            "A2": "East", "B2": 10, "C2": 1, "D2": "a*b",
            "A3": "West", "B3": 20, "C3": 2, "D3": "axb",
            "A4": "Eastern", "B4": 30, "C4": 4, "D4": "7",
            "A5": "Total", "B5": {"formula": "=SUBTOTAL(9; [.B2:.B4])"}, "C5": {"formula": "=SUM([.C2:.C4])"}
        },
        "Next year": {
            "A1": "Jan", "A3": 5, "A4": 6, "A6": 100, "B2": 1000,
            "C1": {"formula": "=[.C2]"}, "C2": {"formula": "=[.C1]"}
        }
    },
    "names": {"Rate": "=0.5", "January": "=[Sales.B2:.B4]", "Endless": "=Endless+Endless"},
    "sheet_names": {"Next year": {"Rate": "=0.25"}},
    "tables": {"Orders": {"range": "Sales.A1:D5", "totals": true}},
    "column_labels": [{"labels": "Sales.B1:C1", "data": "Sales.B2:C4"}],
    "row_labels": [{"labels": "Sales.A2:A4", "data": "Sales.B2:C4"}]
}"#;

pub(super) fn book(json: &str) -> Workbook {
    Workbook::from_json(json, &Limits::default()).unwrap()
}

/// A value as a formula would spell it, to six digits.
fn spell(value: &Scalar) -> String {
    match value {
        Scalar::Number(number) => format!("{number:.5e}").parse::<f64>().unwrap().to_string(),
        Scalar::Text(text) => format!("\"{text}\""),
        other => other.to_string(),
    }
}

/// The result of an OpenFormula formula in array mode.
pub(super) fn show_array(book: &Workbook, source: &str) -> String {
    let formula = Formula::compile(source, Syntax::OpenFormula, &Limits::default()).unwrap();
    let outcome = formula.evaluate(book, &Host::for_test(&Options::default()), None, true).unwrap();
    let Outcome::Rows(rows) = outcome else { unreachable!() };
    let text = rows.iter().map(|row| row.iter().map(spell).collect::<Vec<_>>().join(";")).collect::<Vec<_>>().join("|");
    if rows.concat().len() == 1 { text } else { format!("{{{text}}}") }
}

/// Where and how formulas are worked out.
struct Bench {
    book: Workbook,
    syntax: Syntax,
    options: Options,
    at: &'static str,
}

impl Bench {
    fn new(syntax: Syntax, at: &'static str) -> Bench {
        Bench { book: book(SALES), syntax, options: Options::default(), at }
    }

    /// The value; or an error's name; or with `explained`, and for a failure, the column and the message.
    fn show(&self, source: &str, explained: bool) -> String {
        let (host, at) = (Host::for_test(&self.options), self.book.locate(self.at).unwrap());
        let formula = Formula::compile(source, self.syntax, &self.options.limits);
        match formula.and_then(|formula| formula.evaluate(&self.book, &host, Some(at), false)) {
            Ok(Outcome::Value(value)) => spell(&value),
            Ok(Outcome::Rows(_)) => unreachable!(),
            Ok(Outcome::Error(error, _)) if !explained => error.name().into(),
            Ok(Outcome::Error(_, why)) | Err(why) => format!("{}: {why}", why.position().map_or(0, |at| at.column)),
        }
    }

    /// Checks lines of `formula => result`. A result that starts with a column, as `3: ...` does, is a message.
    #[track_caller]
    fn check(&self, cases: &str) {
        let wrong = cases.lines().filter(|line| !line.trim().is_empty()).filter_map(|line| {
            let (source, expected) = line.trim().split_once(" => ").unwrap();
            let explained = expected.split_once(": ").is_some_and(|(column, _)| column.parse::<u32>().is_ok());
            let actual = self.show(source, explained);
            (actual != expected).then(|| format!("{source} gives {actual}, not {expected}"))
        });
        let wrong: Vec<String> = wrong.collect();
        assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
    }
}

#[track_caller]
fn check(cases: &str) {
    Bench::new(Syntax::OpenFormula, "Sales.F3").check(cases);
}
