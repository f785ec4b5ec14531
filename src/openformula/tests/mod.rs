//! Tests of the language, with no form.

use super::{Formula, Outcome, Scalar, Syntax, Workbook};
use crate::host::Host;
use crate::limits::Limits;
use crate::options::Options;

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
