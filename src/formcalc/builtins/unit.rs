//! Lengths with units, such as `2.5cm`.

use super::Body::Mandatory;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::value::{Value, parse_number};

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("UnitType", &["length"], Mandatory(|args| Ok(length(&args.text(0)).1.symbol.into())))
        .help("The unit of a length: `in`, `cm`, `mm`, `pt` or `mp`. A missing or unknown unit is inches.")
        .example(r#"UnitType("12 millimeters")"#, r#""mm""#),
    builtin("UnitValue", &["length", "unit?"], Mandatory(unit_value))
        .help("The size of a length, in its own unit or in another.")
        .example(r#"UnitValue("0.5in", "pt")"#, "36"),
];

struct Unit {
    symbol: &'static str,
    name: &'static str,
    in_an_inch: f64,
}

const INCH: Unit = Unit { symbol: "in", name: "inches", in_an_inch: 1.0 };
const UNITS: &[Unit] = &[
    INCH,
    Unit { symbol: "cm", name: "centimeters", in_an_inch: 2.54 },
    Unit { symbol: "mm", name: "millimeters", in_an_inch: 25.4 },
    Unit { symbol: "pt", name: "points", in_an_inch: 72.0 },
    Unit { symbol: "pt", name: "picas", in_an_inch: 6.0 },
    Unit { symbol: "mp", name: "millipoints", in_an_inch: 72_000.0 },
];

fn length(text: &str) -> (f64, &'static Unit) {
    let name = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '0'..='9' | '.' | '+' | '-'));
    let size = parse_number(&text[..text.len() - name.len()]).unwrap_or(0.0);
    let is_named = |spelling: &str| spelling.eq_ignore_ascii_case(name.trim_end());
    (size, UNITS.iter().find(|unit| is_named(unit.symbol) || is_named(unit.name)).unwrap_or(&INCH))
}

fn unit_value(args: &Arguments<'_>) -> ScriptResult<Value> {
    let (size, unit) = length(&args.text(0));
    Ok(args.given(1).map_or(size, |_| size * length(&args.text(1)).1.in_an_inch / unit.in_an_inch).into())
}
