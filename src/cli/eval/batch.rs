//! `eval --batch`: a line of JSON out for each line in.

use std::io::BufRead;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::{Scope, named};
use crate::cli::arguments::{STANDARD_INPUT, instant, standard_input};
use crate::cli::{Failure, Result, Verdict, output};

#[derive(Deserialize)]
#[serde(expecting = "an object with an `expr`")]
struct Request {
    expr: String,
    locale: Option<String>,
    tz: Option<String>,
    now: Option<String>,
    #[serde(default)]
    array: bool,
}

pub(super) fn run(scope: &Scope) -> Result<Verdict> {
    // What is wrong with the flags stops the run, and does not fail every line.
    scope.opened()?;
    for line in standard_input()?.lock().split(b'\n') {
        let line = line.map_err(|cause| Failure::about(STANDARD_INPUT, cause))?;
        let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line);
        if !line.trim_ascii().is_empty() {
            output::json_line(&reply(scope, line))?;
        }
    }
    Ok(Verdict::Yes)
}

fn reply(scope: &Scope, line: &[u8]) -> Json {
    let request: Json = match serde_json::from_slice(line) {
        Ok(request) => request,
        Err(cause) => return json!({"id": null, "error": format!("the line is not JSON: {cause}")}),
    };
    match value_of(scope, &request) {
        Ok(value) => json!({"id": request["id"], "value": value}),
        Err(message) => json!({"id": request["id"], "error": message}),
    }
}

/// Each line has a form of its own, so that none can change another's answer.
fn value_of(scope: &Scope, request: &Json) -> Result<Json, String> {
    let request = Request::deserialize(request).map_err(|cause| cause.to_string())?;
    let mut options = scope.options();
    options.locale = request.locale.or(options.locale);
    options.time_zone = request.tz.or(options.time_zone);
    options.now =
        request.now.as_deref().map(instant).transpose().map_err(|hint| format!("`now`: {hint}"))?.or(options.now);
    let answer = scope.form(&options).and_then(|mut form| scope.evaluate(&mut form, &request.expr, request.array));
    answer.map(|answer| answer.to_json()).map_err(|error| named(&error).to_owned())
}
