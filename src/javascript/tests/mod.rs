//! Scripts run through the public API, on one small form.

mod acrobat;
mod facts;
mod forms;
mod language;
mod limits;

use std::time::{Duration, SystemTime};

use crate::{Data, Form, Language, LoadOptions, Options, Template};

const ORDER: &str = r#"
    <variables>
        <script name="lib" contentType="application/x-javascript">
            var calls = 0;
            function count() { return ++calls; }
            function total() { return Qty.rawValue * Price.rawValue; }
            function own() { return inner(); }
            function inner() { return this.calls; }
            function fail() {
                return Missing.rawValue;
            }
            this.added = "on this";
        </script>
        <script name="list" contentType="application/x-javascript">&lt;rows>&lt;row/>&lt;/rows></script>
        <script name="broken" contentType="application/x-javascript">function f( {</script>
    </variables>
    <field name="Qty"><ui><numericEdit/></ui><value><integer>3</integer></value></field>
    <field name="Price"><ui><numericEdit/></ui><value><float>2.5</float></value></field>
    <field name="Name"><value><text>Ada</text></value></field>
    <field name="Empty"><event activity="click"/></field>
    <field name="Signed"><ui><signature/></ui></field>
    <subform name="Row">
        <occur initial="2" max="-1"/>
        <field name="Qty"><ui><numericEdit/></ui><value><integer>7</integer></value></field>
        <field name="Date"><value><text>today</text></value></field>
        <field name="color"><value><text>red</text></value></field>
    </subform>"#;

/// Sunday 1 March 2026, 14:30 in Prague.
fn options() -> Options {
    let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_772_371_800);
    Options { now: Some(now), time_zone: Some("Europe/Prague".into()), ..Options::default() }
}

fn template(body: &str) -> Template {
    let xml = format!(
        r#"<template xmlns="http://www.xfa.org/schema/xfa-template/3.3/"><subform name="order">{body}</subform></template>"#
    );
    Template::from_bytes(xml, &LoadOptions::default()).unwrap()
}

fn fill(body: &str, options: &Options) -> Form {
    template(body).fill(Data::default(), options).unwrap()
}

/// The script's result as JSON, or its error.
fn outcome(form: &mut Form, at: Option<&str>, script: &str) -> String {
    match form.eval(Language::JavaScript, script, at) {
        Ok(crate::Value::Text(text)) => format!("'{text}'"),
        Ok(value) => serde_json::to_string(&value).unwrap(),
        Err(error) => error.to_string(),
    }
}

/// Each line of the table is `script ⇒ outcome`, run on a fresh form. `␤` stands for a line break.
#[track_caller]
fn check_at(at: Option<&str>, table: &str) {
    let template = template(ORDER);
    let mut wrong = String::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (script, expected) = line.split_once(" ⇒ ").unwrap();
        let got = outcome(&mut template.fill(Data::default(), &options()).unwrap(), at, &script.replace('␤', "\n"));
        if got != expected {
            wrong += &format!("\n{line}\n    got {got}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[track_caller]
fn check(table: &str) {
    check_at(None, table);
}

/// A field with one JavaScript script. `holder` is `calculate`, `validate` or an event's activity.
fn scripted(name: &str, holder: &str, script: &str) -> String {
    let (open, close) = match holder {
        "calculate" | "validate" => (holder.to_owned(), holder),
        activity => (format!(r#"event activity="{activity}""#), "event"),
    };
    format!(
        r#"<field name="{name}"><{open}><script contentType="application/x-javascript"><![CDATA[{script}]]></script></{close}></field>"#
    )
}
