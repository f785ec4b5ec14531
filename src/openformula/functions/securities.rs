//! Securities that pay once, at maturity.

use super::Body::Number;
use super::coupons::term;
use crate::openformula::calendar::{Basis, add_months, days};
use crate::openformula::decimal::snap;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The interest accrued from issue to settlement. `basis` is that of `YEARFRAC`.
    "ACCRINTM(issue; settlement; rate; par; basis?)" = Number(|c| simple(c, |years, rate, par| par * rate * years)),
        r#""2026-01-01"; "2026-07-01"; 0.08; 1000"# => "40";
    /// The yearly rate of discount.
    "DISC(settlement; maturity; price; redemption; basis?)"
        = Number(|c| simple(c, |years, price, paid| (1.0 - price / paid) / years)),
        r#""2026-01-01"; "2026-07-01"; 98; 100"# => "0.04";
    /// A price such as 1.02 for 1 and 2/16, as a decimal number.
    "DOLLARDE(price; denominator)" = Number(|c| fractional(c, 1)), "1.02; 16" => "1.125";
    /// A decimal price, with its fraction written as a numerator.
    "DOLLARFR(price; denominator)" = Number(|c| fractional(c, -1)), "1.125; 16" => "1.02";
    /// The yearly rate of interest on an investment.
    "INTRATE(settlement; maturity; investment; redemption; basis?)" = Number(|c| simple(c, gain)),
        r#""2026-01-01"; "2026-07-01"; 100; 102"# => "0.04";
    /// The price of a discounted security.
    "PRICEDISC(settlement; maturity; discount; redemption; basis?)"
        = Number(|c| simple(c, |years, rate, paid| paid * (1.0 - rate * years))),
        r#""2026-01-01"; "2026-07-01"; 0.04; 100"# => "98";
    /// The price, for a face value of 100, of a security that pays its interest at maturity.
    "PRICEMAT(settlement; maturity; issue; rate; yield; basis?)" = Number(|c| at_maturity(c)?.price(c)),
        r#""2026-04-01"; "2026-10-01"; "2026-01-01"; 0.08; 0.12"# => "98";
    /// What a discounted investment pays at maturity.
    "RECEIVED(settlement; maturity; investment; discount; basis?)"
        = Number(|c| simple(c, |years, price, rate| price / (1.0 - rate * years))),
        r#""2026-01-01"; "2026-07-01"; 98; 0.04"# => "100";
    /// The yield of a Treasury bill, as a bond's would be stated.
    "TBILLEQ(settlement; maturity; discount)" = Number(|c| bill(c, |days, rate| 365.0 * rate / (360.0 - rate * days))),
        r#""2026-01-01"; "2026-04-01"; 0.04"# => "0.0409652";
    /// The price of a Treasury bill with a face value of 100.
    "TBILLPRICE(settlement; maturity; discount)"
        = Number(|c| bill(c, |days, rate| 100.0 * (1.0 - rate * days / 360.0))),
        r#""2026-01-01"; "2026-04-01"; 0.04"# => "99";
    /// The yield of a Treasury bill.
    "TBILLYIELD(settlement; maturity; price)" = Number(|c| bill(c, |days, price| gain(days / 360.0, price, 100.0))),
        r#""2026-01-01"; "2026-04-01"; 99"# => "0.040404";
    /// The yield of a discounted security.
    "YIELDDISC(settlement; maturity; price; redemption; basis?)" = Number(|c| simple(c, gain)),
        r#""2026-01-01"; "2026-07-01"; 80; 100"# => "0.5";
    /// The yield of a security that pays its interest at maturity.
    "YIELDMAT(settlement; maturity; issue; rate; price; basis?)" = Number(|c| at_maturity(c)?.yearly_yield(c)),
        r#""2026-04-01"; "2026-10-01"; "2026-01-01"; 0.08; 98"# => "0.12";
}

fn gain(years: f64, price: f64, paid: f64) -> f64 {
    (paid / price - 1.0) / years
}

/// A function of the years between the first two arguments, and of the next two.
fn simple(call: &mut Call, result: fn(f64, f64, f64) -> f64) -> Calc<f64> {
    let ((from, to), [third, fourth]) = (term(call)?, call.positive(2)?);
    Ok(result(call.basis(4)?.years(from, to), third, fourth))
}

fn bill(call: &mut Call, result: fn(f64, f64) -> f64) -> Calc<f64> {
    let ((settlement, maturity), [third]) = (term(call)?, call.positive(2)?);
    require(maturity <= add_months(settlement, 12.0)?)?;
    Ok(result(days(settlement, maturity), third))
}

/// One payment of principal and simple interest. Its yield or its price is the fifth argument.
pub(super) struct LastPayment {
    paid: f64,
    /// The interest at settlement.
    accrued: f64,
    /// From settlement to maturity.
    years: f64,
}

impl LastPayment {
    /// Reads settlement, maturity, the date from which interest runs, and its rate.
    pub fn new(call: &mut Call, redemption: f64, basis: Basis) -> Calc<LastPayment> {
        let ((settlement, maturity), since, [rate]) = (term(call)?, call.date(2)?, call.not_negative(3)?);
        require(since <= settlement)?;
        let interest = |until| 100.0 * rate * basis.years(since, until);
        let years = basis.years(settlement, maturity);
        Ok(LastPayment { paid: redemption + interest(maturity), accrued: interest(settlement), years })
    }

    pub fn price(&self, call: &mut Call) -> Calc<f64> {
        call.not_negative(4).map(|[yearly]| self.paid / (1.0 + yearly * self.years) - self.accrued)
    }

    pub fn yearly_yield(&self, call: &mut Call) -> Calc<f64> {
        call.positive(4).map(|[price]| gain(self.years, price + self.accrued, self.paid))
    }
}

fn at_maturity(call: &mut Call) -> Calc<LastPayment> {
    let basis = call.basis(5)?;
    LastPayment::new(call, 100.0, basis)
}

fn fractional(call: &mut Call, direction: i32) -> Calc<f64> {
    let (price, denominator) = (snap(call.number(0)?), call.whole(1)?);
    require(denominator >= 1.0)?;
    Ok(price.trunc() + price.fract() * (10f64.powf(denominator.log10().ceil()) / denominator).powi(direction))
}
