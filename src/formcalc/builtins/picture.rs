//! Writing and reading values by picture clauses.

use super::Body::{Lenient, Strict};
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::picture::Picture;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Format", &["picture", "values..."], Lenient(format))
        .help(
            "A value written by a picture, or the empty string if it does not fit. Dates and times go in as ISO 8601.",
        )
        .example(r#"Format("num{z,zz9.99}", 1250.5)"#, r#""1,250.50""#),
    builtin("Parse", &["picture", "text"], Strict(parse))
        .help("The value of a text read by a picture, or the empty string if it does not fit.")
        .example(r#"Parse("date{D/M/YYYY}", "7/4/2031")"#, r#""2031-04-07""#),
];

fn format(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [_, values @ ..] = args.values else { return Ok(Value::Null) };
    let picture = Picture::compile(&args.text(0)).ok();
    Ok(picture.and_then(|picture| picture.format_all(values, &args.context(&args.locale()))).unwrap_or_default().into())
}

fn parse(args: &Arguments<'_>) -> ScriptResult<Value> {
    let picture = Picture::compile(&args.text(0)).ok();
    let value = picture.and_then(|picture| picture.parse(&args.text(1), &args.context(&args.locale())));
    Ok(value.unwrap_or_else(|| "".into()))
}
