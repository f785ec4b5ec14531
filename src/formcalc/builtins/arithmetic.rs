//! Rounding, remainders and totals.

use super::Body::{Lenient, Strict};
use super::{Arguments, Builtin, builtin};
use crate::error::{ScriptError, ScriptResult};
use crate::formcalc::promote;
use crate::math;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Abs", &["number"], Strict(|args| Ok(args.number(0).abs().into())))
        .help("The number without its sign.")
        .example("Abs(-4.5)", "4.5"),
    builtin("Avg", &["numbers..."], Lenient(average))
        .help("The mean of the values that are not null.")
        .example("Avg(2, null, 7)", "4.5"),
    builtin("Ceil", &["number"], Strict(|args| Ok(args.number(0).ceil().into())))
        .help("The nearest whole number that is not smaller.")
        .example("Ceil(-2.7)", "-2"),
    builtin("Count", &["values..."], Lenient(|args| Ok(numbers(args).count().into())))
        .help("How many values are not null.")
        .example(r#"Count(0, "", null)"#, "2"),
    builtin("Floor", &["number"], Strict(|args| Ok(args.number(0).floor().into())))
        .help("The nearest whole number that is not greater.")
        .example("Floor(-2.2)", "-3"),
    builtin("Max", &["numbers..."], Lenient(|args| Ok(numbers(args).reduce(f64::max).into())))
        .help("The greatest of the values that are not null.")
        .example("Max(-8, null, -2)", "-2"),
    builtin("Min", &["numbers..."], Lenient(|args| Ok(numbers(args).reduce(f64::min).into())))
        .help("The least of the values that are not null.")
        .example("Min(8, null, 2)", "2"),
    builtin("Mod", &["dividend", "divisor"], Strict(remainder))
        .help("The remainder, with the sign of the dividend.")
        .example("Mod(-17, 5)", "-2"),
    builtin("Round", &["number", "places?"], Strict(round))
        .help("The number rounded to between 0 and 12 places. An exact half goes away from zero.")
        .example("Round(2.375, 2)", "2.38"),
    builtin("Sum", &["numbers..."], Lenient(|args| Ok(total(args).into())))
        .help("The total of the values that are not null, or null if all are.")
        .example(r#"Sum(1.5, null, "2")"#, "3.5"),
];

fn numbers(args: &Arguments<'_>) -> impl Iterator<Item = f64> {
    args.values.iter().filter(|value| !value.is_null()).map(promote::number)
}

fn total(args: &Arguments<'_>) -> Option<f64> {
    numbers(args).reduce(|total, number| total + number)
}

fn average(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok(total(args).map(|total| total / numbers(args).count() as f64).into())
}

fn remainder(args: &Arguments<'_>) -> ScriptResult<Value> {
    match args.number(1) {
        0.0 => Err(ScriptError::runtime("division by zero")),
        divisor => Ok((args.number(0) % divisor).into()),
    }
}

fn round(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok(math::round(args.number(0), args.count(1).min(12) as i32).into())
}
