//! What kind of value something is, and what lies outside the formula.

use super::Body::{Any, Logical, Number};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, Operand, Scalar};
use crate::value::parse_number;

functions! {
    /// Always `#N/A`: formulas cannot talk to other programs.
    "DDE(server; topic; item; mode?)"
        = Any(|c| Err(c.eval.explain(ErrorValue::NotAvailable, "formulas cannot talk to other programs"))),
        r#""app"; "file"; "A1""# => "#N/A";
    /// 1 to 7 for `#NULL!`, `#DIV/0!`, `#VALUE!`, `#REF!`, `#NAME?`, `#NUM!` and `#N/A`.
    "ERROR.TYPE(value)"
        = Number(|c| c.value(0).err().map(|error| f64::from(error as u8)).ok_or(ErrorValue::NotAvailable)),
        "1/0" => "2";
    /// Always `#REF!`: there are no pivot tables.
    "GETPIVOTDATA(field[]; table[]; constraints?...)"
        = Any(|c| Err(c.eval.explain(ErrorValue::Ref, "there are no pivot tables"))), r#""Count"; [.A1]"# => "#REF!";
    /// The label, or with none the address. Nothing is opened.
    "HYPERLINK(address; label?)" = Any(hyperlink), r#""https://example.org/"; "Help""# => r#""Help""#;
    /// A fact about the evaluator, such as `release` or `recalc`. It tells a form nothing of the machine's files.
    "INFO(category)" = Any(info), r#""recalc""# => r#""Automatic""#;
    /// Whether a cell or a field is empty.
    "ISBLANK(value)" = Logical(|c| Ok(c.scalar(0) == Scalar::Empty)), "[.A9]" => "TRUE";
    /// Whether the value is an error other than `#N/A`.
    "ISERR(value)" = Logical(|c| Ok(c.value(0).is_err_and(|error| error != ErrorValue::NotAvailable))),
        "NA()" => "FALSE";
    /// Whether the value is an error.
    "ISERROR(value)" = Logical(|c| Ok(c.value(0).is_err())), "1/0" => "TRUE";
    /// Whether the whole part is even.
    "ISEVEN(number)" = Logical(|c| Ok(c.whole(0)? % 2.0 == 0.0)), "2.9" => "TRUE";
    /// Whether the value is true or false.
    "ISLOGICAL(value)" = Logical(|c| Ok(matches!(c.scalar(0), Scalar::Logical(_)))), "1" => "FALSE";
    /// Whether the value is `#N/A`.
    "ISNA(value)" = Logical(|c| Ok(c.value(0) == Err(ErrorValue::NotAvailable))), "NA()" => "TRUE";
    /// Whether the value is anything but text.
    "ISNONTEXT(value)" = Logical(|c| Ok(!matches!(c.scalar(0), Scalar::Text(_)))), "1" => "TRUE";
    /// Whether the value is a number.
    "ISNUMBER(value)" = Logical(|c| Ok(matches!(c.scalar(0), Scalar::Number(_)))), r#""1""# => "FALSE";
    /// Whether the whole part is odd.
    "ISODD(number)" = Logical(|c| Ok(c.whole(0)? % 2.0 != 0.0)), "-3" => "TRUE";
    /// Whether the value is text.
    "ISTEXT(value)" = Logical(|c| Ok(matches!(c.scalar(0), Scalar::Text(_)))), r#""1""# => "TRUE";
    /// A number as it is, a logical as 1 or 0, and text as 0.
    "N(value)" = Number(|c| if let Scalar::Text(_) = c.scalar(0) { Ok(0.0) } else { c.number(0) }), "TRUE()" => "1";
    /// The error `#N/A`.
    "NA()" = Any(|_| Err(ErrorValue::NotAvailable)), "" => "#N/A";
    /// The number that a text spells with these separators. The decimal one is a point by default.
    "NUMBERVALUE(text; decimal?; grouping?)" = Number(number_value), r#""1.234,5"; ","; ".""# => "1234.5";
    /// 1 for a number, 2 for text, 4 for a logical, 16 for an error and 64 for an array.
    "TYPE(value[])" = Number(kind), r#""a""# => "2";
    /// The number, amount, percentage, date or time that a text spells in the locale or in ISO 8601.
    "VALUE(text)" = Number(value), r#""$1,234.50""# => "1234.5";
}

fn hyperlink(call: &mut Call) -> Calc<Operand> {
    let address = call.value(0)?;
    Ok(if call.has(1) { call.value(1)? } else { address }.into())
}

fn info(call: &mut Call) -> Calc<Operand> {
    let category = call.text(0)?.to_lowercase();
    let (most, used) = (call.eval.cells.host().limits().memory_bytes as f64, call.eval.bytes as f64);
    Ok(match category.as_str() {
        "directory" => "./".into(),
        "memavail" => (most - used).into(),
        "memused" => used.into(),
        "totmem" => most.into(),
        "numfile" => (call.eval.book.sheet_names().len() as f64).into(),
        "origin" => "$A:$A$1".into(),
        "osversion" | "system" => std::env::consts::OS.into(),
        "recalc" => "Automatic".into(),
        "release" => env!("CARGO_PKG_VERSION").into(),
        _ => return Err(call.eval.unreadable(&category, "a category of information")),
    })
}

fn kind(call: &mut Call) -> Calc<f64> {
    if let Operand::Array(_) = call.operand(0) {
        return Ok(64.0);
    }
    Ok(match call.scalar(0) {
        Scalar::Empty | Scalar::Number(_) => 1.0,
        Scalar::Text(_) => 2.0,
        Scalar::Logical(_) => 4.0,
        Scalar::Error(_) => 16.0,
    })
}

fn value(call: &mut Call) -> Calc<f64> {
    let Scalar::Text(text) = call.scalar(0) else { return call.number(0) };
    call.eval.scan(&text)?;
    call.eval.reader().value(&text).map_or_else(|| call.number(0), Ok)
}

fn number_value(call: &mut Call) -> Calc<f64> {
    let (text, grouping) = (call.text(0)?, call.text(2)?);
    let decimal = if call.has(1) { call.text(1)? } else { ".".into() };
    if decimal.chars().count() != 1 || grouping.contains(&*decimal) {
        return Err(ErrorValue::Value);
    }
    let mut spelt = match text.split_once(&*decimal) {
        Some((units, fraction)) => format!("{}.{fraction}", units.replace(&*grouping, "")),
        None => text.replace(&*grouping, ""),
    };
    spelt.retain(|letter| !letter.is_whitespace());
    let bare = spelt.trim_end_matches('%');
    let number = parse_number(bare).ok_or_else(|| call.eval.unreadable(&text, "a number"))?;
    Ok(number / 100f64.powf((spelt.len() - bare.len()) as f64))
}
