//! Writing off an asset.

use super::Body::Number;
use crate::openformula::decimal::round;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, divide, require};

functions! {
    /// Straight-line depreciation by the French method, in which period 0 is the part from purchase to `first_end`.
    "AMORLINC(cost; bought; first_end; salvage; period; rate; basis?)" = Number(french),
        r#"1000; "2026-07-01"; "2027-01-01"; 0; 0; 0.2"# => "100";
    /// Depreciation in a period at a fixed rate of decline. `months` is the length of the first year.
    "DB(cost; salvage; life; period; months?)" = Number(fixed_rate), "1000; 250; 2; 1" => "500";
    /// Depreciation in a period at a multiple, 2 by default, of the straight-line rate.
    "DDB(cost; salvage; life; period; factor?)" = Number(declining), "1000; 100; 5; 2" => "240";
    /// Straight-line depreciation in each period.
    "SLN(cost; salvage; life)"
        = Number(|c| c.numbers(0).and_then(|[cost, salvage, life]| divide(cost - salvage, life))),
        "1000; 100; 5" => "180";
    /// Depreciation in a period by the sum of the years' digits.
    "SYD(cost; salvage; life; period)" = Number(years_digits), "1000; 100; 5; 1" => "300";
    /// Declining depreciation between two times, which changes to a straight line when that is more.
    "VDB(cost; salvage; life; start; end; factor?; no_switch?)" = Number(variable), "1000; 0; 5; 3; 4" => "108";
}

fn french(call: &mut Call) -> Calc<f64> {
    let ([cost], bought, first_end) = (call.positive(0)?, call.date(1)?, call.date(2)?);
    let (salvage, period, [rate]) = (call.number(3)?, call.whole(4)?, call.positive(5)?);
    require(bought <= first_end && (0.0..=cost).contains(&salvage) && period >= 0.0)?;
    let (full, first) = (cost * rate, cost * rate * call.basis(6)?.years(bought, first_end));
    Ok(if period == 0.0 { first } else { (cost - salvage - first - (period - 1.0) * full).min(full).max(0.0) })
}

fn fixed_rate(call: &mut Call) -> Calc<f64> {
    let ([cost], salvage, [life, period]) = (call.positive(0)?, call.number(1)?, call.positive(2)?);
    let part = call.whole_or(4, 12.0)? / 12.0;
    require(salvage >= 0.0 && part > 0.0 && part <= 1.0)?;
    let rate = round(1.0 - (salvage / cost).powf(life.recip()), 3.0);
    let period = period.floor();
    let opening = cost * (1.0 - part * rate) * (1.0 - rate).powf(period - 2.0);
    Ok(match period {
        ..=1.0 => cost * rate * part,
        _ if period <= life => opening * rate,
        _ if period <= life + 1.0 => opening * rate * (1.0 - part),
        _ => 0.0,
    })
}

fn declining(call: &mut Call) -> Calc<f64> {
    let ([cost, salvage, life, period], factor) = (call.numbers(0)?, call.number_or(4, 2.0)?);
    require((0.0..=cost).contains(&salvage) && (1.0..=life).contains(&period) && factor > 0.0)?;
    let value_after = |periods: f64| cost * (1.0 - factor / life).max(0.0).powf(periods);
    Ok((value_after(period - 1.0) - value_after(period).max(salvage)).max(0.0))
}

fn years_digits(call: &mut Call) -> Calc<f64> {
    let [cost, salvage, life, period] = call.numbers(0)?;
    divide((cost - salvage) * (life + 1.0 - period) * 2.0, (life + 1.0) * life)
}

fn variable(call: &mut Call) -> Calc<f64> {
    let [cost, salvage, life, start, end] = call.numbers(0)?;
    let (factor, switches) = (call.number_or(5, 2.0)?, !call.logical_or(6, false)?);
    require(salvage <= cost && life > 0.0 && (0.0..=end).contains(&start) && end <= life && factor >= 0.0)?;
    call.eval.spend(end as usize)?;
    let (mut value, mut total) = (cost, 0.0);
    for elapsed in (0..end.ceil() as u64).map(|count| count as f64) {
        let declining = (value * factor / life).min(value - salvage);
        let straight = if switches { (value - salvage) / (life - elapsed) } else { 0.0 };
        let written_off = declining.max(straight);
        total += written_off * (end.min(elapsed + 1.0) - start.max(elapsed)).max(0.0);
        value -= written_off;
    }
    Ok(total)
}
