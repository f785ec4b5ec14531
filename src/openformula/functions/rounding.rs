//! Rounding to places and to multiples.

use super::Body::{Number, Unary};
use crate::openformula::decimal::{away_from_zero, round_with, snap};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, require};

functions! {
    /// Rounds up to a multiple of a step of the same sign. With a mode other than 0, away from zero.
    "CEILING(number; step?; mode?)" = Number(|c| same_signs(c).and_then(|()| by_mode(c, f64::ceil))),
        "-2.5; -1" => "-2";
    /// Excel's `CEILING`: up if the step is positive, and away from zero if it is negative.
    "COM.MICROSOFT.CEILING(number; step)" = Number(|c| by_step(c, f64::ceil)), "-2.5; -1" => "-3";
    /// `CEILING` with a step of either sign.
    "CEILING.MATH(number; step?; mode?)" or "CEILING.PRECISE" or "ISO.CEILING" = Number(|c| by_mode(c, f64::ceil)),
        "-2.5; 2" => "-2";
    /// Rounds away from zero to an even number.
    "EVEN(number)" = Unary(|x| away_from_zero(snap(x) / 2.0) * 2.0), "2.1" => "4";
    /// Rounds down to a multiple of a step of the same sign. With a mode other than 0, towards zero.
    "FLOOR(number; step?; mode?)" = Number(|c| same_signs(c).and_then(|()| by_mode(c, f64::floor))), "-2.5; -1" => "-3";
    /// Excel's `FLOOR`: down if the step is positive, and towards zero if it is negative.
    "COM.MICROSOFT.FLOOR(number; step)" = Number(excel_floor), "-2.5; -1" => "-2";
    /// `FLOOR` with a step of either sign.
    "FLOOR.MATH(number; step?; mode?)" or "FLOOR.PRECISE" = Number(|c| by_mode(c, f64::floor)), "-2.5; 2" => "-4";
    /// Rounds down to a whole number.
    "INT(number)" = Unary(|x| snap(x).floor()), "-2.5" => "-3";
    /// The nearest multiple; of two, the greater.
    "MROUND(number; step)" = Number(|c| c.numbers(0).map(|[x, step]| multiple(x, step.abs(), |n| (n + 0.5).floor()))),
        "1.37; 0.05" => "1.35";
    /// Excel's `MROUND`: the signs must agree, and halves go away from zero.
    "COM.MICROSOFT.MROUND(number; step)" = Number(|c| same_signs(c).and_then(|()| by_step(c, f64::round))),
        "-5; -2" => "-6";
    /// Rounds away from zero to an odd number.
    "ODD(number)" = Unary(|x| (((snap(x).abs() + 1.0) / 2.0).ceil() * 2.0 - 1.0).copysign(x + 0.0)), "1.5" => "3";
    /// Rounds to so many decimal places, halves away from zero. Negative places round to tens, hundreds and so on.
    "ROUND(number; places?)" = Number(|c| to_places(c, f64::round)), "1.005; 2" => "1.01";
    /// Rounds towards zero.
    "ROUNDDOWN(number; places?)" = Number(|c| to_places(c, f64::trunc)), "-1.29; 1" => "-1.2";
    /// Rounds away from zero.
    "ROUNDUP(number; places?)" = Number(|c| to_places(c, away_from_zero)), "-1.21; 1" => "-1.3";
    /// Cuts off what follows so many decimal places.
    "TRUNC(number; places?)" = Number(|c| to_places(c, f64::trunc)), "2.99" => "2";
}

fn to_places(call: &mut Call, to_whole: fn(f64) -> f64) -> Calc<f64> {
    Ok(round_with(call.number(0)?, call.whole(1)?, to_whole))
}

fn multiple(number: f64, step: f64, to_whole: fn(f64) -> f64) -> f64 {
    if step == 0.0 {
        return 0.0;
    }
    let count = to_whole(snap(number / step));
    // 27 / 20 is the number nearest to 1.35, while 27 * 0.05 is not.
    let in_one = snap(step.recip());
    if in_one.fract() == 0.0 && in_one != 0.0 { count / in_one } else { count * step }
}

fn same_signs(call: &mut Call) -> Calc<()> {
    require(call.number(0)? * call.number(1)? >= 0.0)
}

fn by_mode(call: &mut Call, to_whole: fn(f64) -> f64) -> Calc<f64> {
    let (number, step, by_size) = (call.number(0)?, call.number_or(1, 1.0)?.abs(), call.number(2)? != 0.0);
    Ok(multiple(number, if by_size { step.copysign(number) } else { step }, to_whole))
}

fn by_step(call: &mut Call, to_whole: fn(f64) -> f64) -> Calc<f64> {
    let [number, step] = call.numbers(0)?;
    require(number <= 0.0 || step >= 0.0).map(|()| multiple(number, step, to_whole))
}

fn excel_floor(call: &mut Call) -> Calc<f64> {
    let [number, step] = call.numbers(0)?;
    if step == 0.0 && number != 0.0 { Err(ErrorValue::DivZero) } else { by_step(call, f64::floor) }
}
