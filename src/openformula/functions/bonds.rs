//! Securities that pay coupons. Prices are for a face value of 100.

use super::Body::Number;
use super::coupons::{Period, Schedule, term};
use super::securities::LastPayment;
use crate::math::annuity::{Due, present_value};
use crate::math::find_rate;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, require};

functions! {
    /// The interest accrued from issue to settlement, or with `from_issue` false from the first coupon.
    "ACCRINT(issue; first; settlement; rate; par; frequency; basis?; from_issue?)" = Number(accrued),
        r#""2026-01-01"; "2026-07-01"; "2026-10-01"; 0.08; 1000; 2"# => "60";
    /// The Macaulay duration, in years.
    "DURATION(settlement; maturity; rate; yield; frequency; basis?)" = Number(duration),
        r#""2026-01-01"; "2028-01-01"; 0.1; 0.1; 1"# => "1.90909";
    /// The modified duration, in years.
    "MDURATION(settlement; maturity; rate; yield; frequency; basis?)"
        = Number(|c| Ok(duration(c)? / (1.0 + c.number(3)? / c.whole(4)?))),
        r#""2026-01-01"; "2028-01-01"; 0.1; 0.1; 1"# => "1.73554";
    /// The price of a bond whose first period is short or long.
    "ODDFPRICE(settlement; maturity; issue; first; rate; yield; redemption; frequency; basis?)"
        = Number(|c| odd_first(c)?.price(c, 5)),
        r#""2026-07-01"; "2028-01-01"; "2026-04-01"; "2027-01-01"; 0.1; 0; 100; 1"# => "115";
    /// The yield of a bond whose first period is short or long.
    "ODDFYIELD(settlement; maturity; issue; first; rate; price; redemption; frequency; basis?)"
        = Number(|c| odd_first(c)?.yearly_yield(c, 5)),
        r#""2026-07-01"; "2028-01-01"; "2026-04-01"; "2027-01-01"; 0.1; 99.99723; 100; 1"# => "0.1";
    /// The price of a bond in a last period that is short or long.
    "ODDLPRICE(settlement; maturity; last; rate; yield; redemption; frequency; basis?)"
        = Number(|c| odd_last(c)?.price(c)), r#""2026-04-01"; "2026-10-01"; "2026-01-01"; 0.08; 0.12; 100; 2"# => "98";
    /// The yield of a bond in a last period that is short or long.
    "ODDLYIELD(settlement; maturity; last; rate; price; redemption; frequency; basis?)"
        = Number(|c| odd_last(c)?.yearly_yield(c)),
        r#""2026-04-01"; "2026-10-01"; "2026-01-01"; 0.08; 98; 100; 2"# => "0.12";
    /// The price of a bond, without accrued interest.
    "PRICE(settlement; maturity; rate; yield; redemption; frequency; basis?)" = Number(|c| regular(c)?.price(c, 3)),
        r#""2026-01-01"; "2030-01-01"; 0.05; 0.05; 100; 2"# => "100";
    /// The yield of a bond.
    "YIELD(settlement; maturity; rate; price; redemption; frequency; basis?)"
        = Number(|c| regular(c)?.yearly_yield(c, 3)), r#""2026-01-01"; "2030-01-01"; 0.05; 100; 100; 2"# => "0.05";
}

/// What a buyer is to receive. Times are in coupon periods.
struct Bond {
    frequency: f64,
    coupon: f64,
    redemption: f64,
    /// The time to the next coupon.
    wait: f64,
    /// The time for which the next coupon pays.
    next: f64,
    /// How many coupons follow that one.
    later: f64,
    /// The part of `next` that the seller has earned.
    accrued: f64,
}

impl Bond {
    fn price_at(&self, rate: f64) -> f64 {
        let at_next = self.next * self.coupon - present_value(rate, self.later, self.coupon, self.redemption, Due::End);
        at_next / (1.0 + rate).powf(self.wait) - self.accrued * self.coupon
    }

    fn price(&self, call: &mut Call, index: usize) -> Calc<f64> {
        let [yearly] = call.not_negative(index)?;
        Ok(self.price_at(yearly / self.frequency))
    }

    fn yearly_yield(&self, call: &mut Call, index: usize) -> Calc<f64> {
        let [price] = call.positive(index)?;
        call.eval.spend(100)?;
        Ok(find_rate(0.02, |rate| self.price_at(rate) - price).ok_or(ErrorValue::Num)? * self.frequency)
    }
}

fn regular(call: &mut Call) -> Calc<Bond> {
    let Period { coupons, length, elapsed, left, .. } = Period::of(call, 5)?;
    let ([rate], [redemption], frequency) = (call.not_negative(2)?, call.positive(4)?, call.whole(5)?);
    let (coupon, later) = (100.0 * rate / frequency, f64::from(coupons - 1));
    Ok(Bond { frequency, coupon, redemption, wait: left / length, next: 1.0, later, accrued: elapsed / length })
}

fn odd_first(call: &mut Call) -> Calc<Bond> {
    let ((settlement, maturity), issue, first) = (term(call)?, call.date(2)?, call.date(3)?);
    require(issue <= settlement && settlement < first && first <= maturity)?;
    let ([rate], [redemption], schedule) = (call.not_negative(4)?, call.positive(6)?, Schedule::new(call, first, 7)?);
    Ok(Bond {
        frequency: schedule.frequency,
        coupon: 100.0 * rate / schedule.frequency,
        redemption,
        wait: schedule.periods(settlement, first)?,
        next: schedule.periods(issue, first)?,
        later: Schedule { anchor: maturity, ..schedule }.around(first)?.coupons.into(),
        accrued: schedule.periods(issue, settlement)?,
    })
}

fn odd_last(call: &mut Call) -> Calc<LastPayment> {
    let (last, [redemption]) = (call.date(2)?, call.positive(5)?);
    let basis = Schedule::new(call, last, 6)?.basis;
    LastPayment::new(call, redemption, basis)
}

fn duration(call: &mut Call) -> Calc<f64> {
    let (period, [rate, yearly], frequency) = (Period::of(call, 4)?, call.not_negative(2)?, call.whole(4)?);
    call.eval.spend(period.coupons as usize)?;
    let (mut weighted, mut worth) = (0.0, 0.0);
    for number in 1..=period.coupons {
        let time = f64::from(number) - period.elapsed / period.length;
        let paid = (rate / frequency + f64::from(number == period.coupons)) / (1.0 + yearly / frequency).powf(time);
        weighted += time * paid;
        worth += paid;
    }
    Ok(weighted / worth / frequency)
}

fn accrued(call: &mut Call) -> Calc<f64> {
    let (issue, first, settlement) = (call.date(0)?, call.date(1)?, call.date(2)?);
    let ([rate, par], frequency, basis) = (call.positive(3)?, call.whole(5)?, call.basis(6)?);
    require(issue < settlement && [1.0, 2.0, 4.0, 12.0].contains(&frequency))?;
    let schedule = Schedule { anchor: first, frequency, basis };
    let mut from = if call.logical_or(7, true)? || settlement <= first { issue } else { first };
    let mut years = 0.0;
    while from < settlement {
        call.eval.spend(10)?;
        let to = schedule.around(from)?.end.min(settlement);
        years += basis.years(from, to);
        from = to;
    }
    Ok(par * rate * years)
}
