//! Choosing among values, and testing them.

use super::Body::Lenient;
use super::string::is_blank;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::formcalc::{operators, promote};
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Choose", &["position", "values..."], Lenient(choose))
        .help("The value at a position, counted from 1, or the empty string if there is none.")
        .example(r#"Choose(2, "low", "middle", "high")"#, r#""middle""#),
    builtin("Oneof", &["value", "values..."], Lenient(one_of))
        .help("Whether the first value equals one of the others.")
        .example("Oneof(8, 2, 4, 8)", "1"),
    builtin("Within", &["value", "lowest", "highest"], Lenient(within))
        .help("Whether a value lies in a range, ends included: as a number if it spells one, else as text.")
        .example(r#"Within("9", 1, 12)"#, "1"),
];

/// Whether a value is more than null or white space.
pub(crate) fn has_value(value: &Value) -> bool {
    value.as_text().map_or(!value.is_null(), |text| !text.chars().all(is_blank))
}

fn choose(args: &Arguments<'_>) -> ScriptResult<Value> {
    if args.given(0).is_none() {
        return Ok(Value::Null);
    }
    let position = args.count(0);
    Ok(args.values.get(position).filter(|_| position > 0).cloned().unwrap_or_else(|| "".into()))
}

fn one_of(args: &Arguments<'_>) -> ScriptResult<Value> {
    let found =
        args.values.split_first().is_some_and(|(value, set)| set.iter().any(|one| operators::equal(value, one)));
    Ok(promote::flag(found))
}

fn within(args: &Arguments<'_>) -> ScriptResult<Value> {
    let Some(value) = args.given(0) else { return Ok(Value::Null) };
    Ok(promote::flag(match value.to_number() {
        Some(number) => (args.number(1)..=args.number(2)).contains(&number),
        None => {
            let (text, locale) = (args.text(0), args.locale());
            locale.compare(&args.text(1), &text).is_le() && locale.compare(&text, &args.text(2)).is_le()
        }
    }))
}
