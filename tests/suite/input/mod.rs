//! What callers give: data, names, values, rules and tables; and what a form says of itself.

mod data;
mod description;
mod names;
mod records;
mod rules;
mod values;

use serde_json::Value as Json;
use xfacalc::{Data, Form, Format, LoadOptions, Options, ProblemKind, Template};

use crate::support::{calculate, number, rows, text, xdp};

/// A name, rows of a quantity, a price and their amount, and a total.
fn order() -> String {
    let row = number("Qty", "") + &number("Price", "") + &number("Amount", &calculate("Qty * Price"));
    text("Name", "")
        + &rows("Row", &row)
        + &number("Total", &calculate(r#"if (_Row.count) then Sum(Row[*].Amount) else 0 endif"#))
}

fn subform(name: &str, body: &str) -> String {
    format!(r#"<subform name="{name}">{body}</subform>"#)
}

fn bound_to(path: &str) -> String {
    format!(r#"<bind match="dataRef" ref="{path}"/>"#)
}

const UNBOUND: &str = r#"<bind match="none"/>"#;

fn check_box(name: &str, on: &str, inner: &str) -> String {
    format!(
        r#"<field name="{name}"><ui><checkButton/></ui><items><text>{on}</text><text>0</text></items>{inner}</field>"#
    )
}

fn caption(label: &str) -> String {
    format!("<caption><value><text>{label}</text></value></caption>")
}

/// A list of countries, by name and by code.
fn countries(name: &str, attributes: &str) -> String {
    format!(
        r#"<field name="{name}"><ui><choiceList {attributes}/></ui><items><text>France</text><text>Peru</text></items>
        <items save="1"><text>FR</text><text>PE</text></items></field>"#
    )
}

fn saved_with(body: &str, saved: &str) -> Template {
    Template::from_bytes(xdp(body, saved), &LoadOptions::default()).unwrap()
}

/// Fills a form from JSON, XML or another form.
fn fill(template: &Template, data: impl Into<Vec<u8>>) -> Form {
    template.fill(Data::from_bytes(data, &LoadOptions::default()).unwrap(), &Options::default()).unwrap()
}

fn output(form: &mut Form, format: Format) -> String {
    String::from_utf8(form.to_bytes(format).unwrap()).unwrap()
}

fn json_of(form: &mut Form) -> Json {
    serde_json::from_str(&output(form, Format::Json)).unwrap()
}

fn value(form: &Form, name: &str) -> String {
    form.get(name).unwrap().to_string()
}

/// The problems of one kind, each as its severity and its message.
fn problems(form: &Form, kind: ProblemKind) -> Vec<String> {
    let of_kind = form.problems().into_iter().filter(|problem| problem.kind == kind);
    of_kind.map(|problem| format!("{}: {}", problem.severity, problem.message)).collect()
}

fn input_problems(form: &Form) -> Vec<String> {
    problems(form, ProblemKind::Input)
}

const NONE: [&str; 0] = [];
