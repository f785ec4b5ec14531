//! PDF and XDP output.

mod append;
pub mod fixture;
mod flatten;
mod output;
mod state;
mod widgets;

use xfacalc::{Data, Form, Format, LoadOptions, Options, ProblemKind, Template};

fn open(bytes: &[u8]) -> Form {
    Template::from_bytes(bytes, &LoadOptions::default()).unwrap().fill(Data::default(), &Options::default()).unwrap()
}

fn fill(bytes: &[u8], values: &[(&str, &str)]) -> Form {
    let mut form = open(bytes);
    values.iter().for_each(|&(field, value)| form.set(field, value).unwrap());
    form
}

fn filled_pdf(bytes: &[u8], values: &[(&str, &str)]) -> Vec<u8> {
    fill(bytes, values).to_bytes(Format::Pdf).unwrap()
}

fn value(form: &mut Form, field: &str) -> String {
    form.get(field).unwrap().to_string()
}

/// Each `document` warning, after its path.
fn warnings(form: &Form) -> Vec<String> {
    let problems = form.problems().into_iter().filter(|problem| problem.kind == ProblemKind::Document);
    problems.map(|problem| format!("{}: {}", problem.path, problem.message)).collect()
}

#[track_caller]
fn assert_warns(form: &Form, expected: &[&str]) {
    let warnings = warnings(form);
    let fits = warnings.len() == expected.len() && warnings.iter().zip(expected).all(|(got, part)| got.contains(part));
    assert!(fits, "{warnings:#?}");
}
