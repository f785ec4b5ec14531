//! Cases are pairs of a script and its outcome: a value as FormCalc spells it, or an error with its place.

mod accessors;
mod functions;
mod inspect;
mod language;
mod limits;

use crate::{Data, Form, Language, LoadOptions, Options, Result, Template, Value};

fn outcome(result: Result<Value>) -> String {
    match result {
        Ok(Value::Null) => "null".into(),
        Ok(Value::Text(text)) => format!("\"{text}\""),
        Ok(other) => other.to_string(),
        Err(error) => {
            error.position().map(|at| format!("{}:{}: ", at.line, at.column)).unwrap_or_default() + error.message()
        }
    }
}

fn blank_form(options: &Options) -> Form {
    Template::empty().unwrap().fill(Data::default(), options).unwrap()
}

fn run_with(options: &Options, script: &str) -> String {
    outcome(blank_form(options).eval(Language::FormCalc, script, None))
}

fn run_in(xdp: &str, at: &str, script: &str) -> String {
    let template = Template::from_bytes(xdp, &LoadOptions::default()).unwrap();
    outcome(template.fill(Data::default(), &Options::default()).unwrap().eval(Language::FormCalc, script, Some(at)))
}

fn run(script: &str) -> String {
    run_with(&Options::default(), script)
}

/// Reports every case that differs, and not only the first.
#[track_caller]
fn check_by(run: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    let outcomes = cases.iter().map(|(script, expected)| (script, expected, run(script)));
    let wrong: Vec<_> = outcomes
        .filter(|(_, expected, outcome)| outcome != *expected)
        .map(|(script, expected, outcome)| format!("{script}\n    gives {outcome}\n    not   {expected}"))
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_by(run, cases);
}

#[test]
fn a_session_keeps_what_compiled() {
    let mut form = blank_form(&Options::default());
    let mut enter = |script| outcome(form.eval(Language::FormCalc, script, None));
    assert_eq!(enter("var rate = 2 func times(n) do n * rate endfunc"), "2");
    assert_eq!(enter("var rate = ("), "1:13: expected a value, found the end of the script");
    assert_eq!(enter("rate = rate + 1 times(1 / 0)"), "1:25: division by zero");
    assert_eq!(enter("times(5)"), "15");
}
