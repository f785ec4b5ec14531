//! Numbers spelt out in English.

use super::Body::Strict;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::math;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[builtin("WordNum", &["number", "style?", "locale?"], Strict(word_num))
    .help("The number in English, whatever the locale. Style 1 adds dollars; style 2, dollars and cents.")
    .example("WordNum(42.05, 2)", r#""Forty-two Dollars And Five Cents""#)];

const LARGEST: f64 = 922_337_203_685_477_550.0;
const OUT_OF_RANGE: &str = "**********";

const UNITS: [&str; 20] = [
    "Zero",
    "One",
    "Two",
    "Three",
    "Four",
    "Five",
    "Six",
    "Seven",
    "Eight",
    "Nine",
    "Ten",
    "Eleven",
    "Twelve",
    "Thirteen",
    "Fourteen",
    "Fifteen",
    "Sixteen",
    "Seventeen",
    "Eighteen",
    "Nineteen",
];
const TENS: [&str; 8] = ["Twenty", "Thirty", "Forty", "Fifty", "Sixty", "Seventy", "Eighty", "Ninety"];
const SCALES: [(u32, &str); 6] =
    [(15, "Quadrillion"), (12, "Trillion"), (9, "Billion"), (6, "Million"), (3, "Thousand"), (2, "Hundred")];

fn word_num(args: &Arguments<'_>) -> ScriptResult<Value> {
    let Some(number) = args.given(0).and_then(Value::to_number).filter(|number| (0.0..=LARGEST).contains(number))
    else {
        return Ok(OUT_OF_RANGE.into());
    };
    Ok(match args.count(1) {
        1 => amount(number as u64, "Dollar"),
        2 => {
            let money = math::round(number, 2);
            let cents = (money.fract() * 100.0).round() as u64;
            format!("{} And {}", amount(money as u64, "Dollar"), amount(cents, "Cent"))
        }
        _ => spell(number as u64),
    }
    .into())
}

fn amount(count: u64, unit: &str) -> String {
    format!("{} {unit}{}", spell(count), if count == 1 { "" } else { "s" })
}

fn spell(number: u64) -> String {
    let mut scales = SCALES.iter().map(|&(zeros, name)| (10_u64.pow(zeros), name));
    if let Some((size, name)) = scales.find(|(size, _)| number >= *size) {
        let head = format!("{} {name}", spell(number / size));
        return if number.is_multiple_of(size) { head } else { format!("{head} {}", spell(number % size)) };
    }
    let (tens, units) = (number as usize / 10, number as usize % 10);
    match (tens, units) {
        (0 | 1, _) => UNITS[number as usize].into(),
        (_, 0) => TENS[tens - 2].into(),
        _ => format!("{}-{}", TENS[tens - 2], UNITS[units].to_lowercase()),
    }
}
