//! Divisors, arrangements and bits.

use super::Body::{Number, Summary};
use crate::openformula::decimal::snap;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The bits that both numbers have. Numbers have up to 48 bits.
    "BITAND(one; other)" = Number(|c| Ok((bits(c, 0)? & bits(c, 1)?) as f64)), "12; 10" => "8";
    /// The bits moved left.
    "BITLSHIFT(number; places)" = Number(|c| shift(c, 1.0)), "3; 2" => "12";
    /// The bits that either number has.
    "BITOR(one; other)" = Number(|c| Ok((bits(c, 0)? | bits(c, 1)?) as f64)), "12; 10" => "14";
    /// The bits moved right.
    "BITRSHIFT(number; places)" = Number(|c| shift(c, -1.0)), "13; 2" => "3";
    /// The bits that just one number has.
    "BITXOR(one; other)" = Number(|c| Ok((bits(c, 0)? ^ bits(c, 1)?) as f64)), "12; 10" => "6";
    /// The ways to choose some of so many things.
    "COMBIN(total; chosen)" = Number(|c| part_of(c).map(|[n, k]| choose(n, k))), "5; 2" => "10";
    /// The ways to choose, with repeats allowed.
    "COMBINA(total; chosen)" = Number(with_repeats), "5; 2" => "15";
    /// The factorial.
    "FACT(number)" = Number(|c| c.counts(0).map(|[n]| falling(n, n, 1.0))), "5" => "120";
    /// The product of every second number, down from this one.
    "FACTDOUBLE(number)" = Number(|c| c.counts(0).map(|[n]| falling(n, (n / 2.0).ceil(), 2.0))), "7" => "105";
    /// The greatest common divisor.
    "GCD(numbers[]...)" = Summary(|all| fold(all, 0.0, divisor)), "12; 18" => "6";
    /// The least common multiple.
    "LCM(numbers[]...)" = Summary(|all| fold(all, 1.0, |a, b| a / divisor(a, b).max(1.0) * b)), "4; 6" => "12";
    /// The ways to deal things into groups of these sizes.
    "MULTINOMIAL(sizes[]...)" = Summary(multinomial), "2; 3" => "10";
    /// The ways to put some of so many things in order.
    "PERMUT(total; chosen)" = Number(|c| part_of(c).map(|[n, k]| falling(n, k, 1.0))), "5; 2" => "20";
    /// The ways to put things in order, with repeats allowed.
    "PERMUTATIONA(total; chosen)" = Number(|c| c.counts(0).map(|[n, k]| n.powf(k))), "5; 2" => "25";
}

const BEYOND_BITS: f64 = (1u64 << 48) as f64;

/// Any product of more factors than this overflows.
const MOST_FACTORS: f64 = 1100.0;

fn bits(call: &mut Call, index: usize) -> Calc<u64> {
    let [number] = call.counts(index)?;
    require(number < BEYOND_BITS).map(|()| number as u64)
}

fn shift(call: &mut Call, direction: f64) -> Calc<f64> {
    Ok(libm::ldexp(bits(call, 0)? as f64, (call.whole(1)? * direction) as i32).floor())
}

fn part_of(call: &mut Call) -> Calc<[f64; 2]> {
    let [total, chosen] = call.counts(0)?;
    require(chosen <= total).map(|()| [total, chosen])
}

fn with_repeats(call: &mut Call) -> Calc<f64> {
    let [total, chosen] = call.counts(0)?;
    require(total > 0.0 || chosen == 0.0).map(|()| choose(total + chosen - 1.0, chosen))
}

/// The product of `count` numbers, each `step` below the last.
fn falling(first: f64, count: f64, step: f64) -> f64 {
    (0..count.min(MOST_FACTORS) as u32).rev().map(|index| first - f64::from(index) * step).product()
}

fn choose(total: f64, chosen: f64) -> f64 {
    let fewer = chosen.min(total - chosen).max(0.0);
    let factors = (1..=fewer.min(MOST_FACTORS) as u32).map(f64::from);
    factors.fold(1.0, |ways, index| (ways / index * (total - fewer + index)).round())
}

fn divisor(mut one: f64, mut other: f64) -> f64 {
    while other > 0.0 {
        (one, other) = (other, one % other);
    }
    one
}

fn fold(all: &[f64], first: f64, mut combine: impl FnMut(f64, f64) -> f64) -> Calc<f64> {
    all.iter().try_fold(first, |result, number| {
        require(*number >= 0.0 && result.is_finite()).map(|()| combine(result, snap(*number).floor()))
    })
}

fn multinomial(sizes: &[f64]) -> Calc<f64> {
    let mut total = 0.0;
    fold(sizes, 1.0, |ways, size| {
        total += size;
        ways * choose(total, size)
    })
}
