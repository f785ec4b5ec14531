//! When a bond pays its coupons.

use chrono::NaiveDate;

use super::Body::Number;
use crate::openformula::calendar::{Basis, add_months, days, end_of_month, months};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The days from the last coupon to settlement. Coupons come 1, 2 or 4 times a year; `basis` is that of `YEARFRAC`.
    "COUPDAYBS(settlement; maturity; frequency; basis?)" = Number(|c| Ok(Period::of(c, 2)?.elapsed)),
        r#""2026-03-01"; "2030-01-01"; 2"# => "60";
    /// The days in the coupon period of the settlement.
    "COUPDAYS(settlement; maturity; frequency; basis?)" = Number(|c| Ok(Period::of(c, 2)?.length)),
        r#""2026-03-01"; "2030-01-01"; 2; 1"# => "181";
    /// The days from settlement to the next coupon.
    "COUPDAYSNC(settlement; maturity; frequency; basis?)" = Number(|c| Ok(Period::of(c, 2)?.left)),
        r#""2026-03-01"; "2030-01-01"; 2"# => "120";
    /// The date of the next coupon after settlement.
    "COUPNCD(settlement; maturity; frequency; basis?)"
        = Number(|c| Period::of(c, 2).map(|period| c.serial(period.end))),
        r#"=MONTH(COUPNCD("2026-03-01"; "2030-01-01"; 2))"# => "7";
    /// The number of coupons after settlement.
    "COUPNUM(settlement; maturity; frequency; basis?)" = Number(|c| Ok(Period::of(c, 2)?.coupons.into())),
        r#""2026-03-01"; "2030-01-01"; 2"# => "8";
    /// The date of the last coupon on or before settlement.
    "COUPPCD(settlement; maturity; frequency; basis?)"
        = Number(|c| Period::of(c, 2).map(|period| c.serial(period.start))),
        r#"=MONTH(COUPPCD("2026-03-01"; "2030-01-01"; 2))"# => "1";
}

/// Regular dates on either side of one that is known.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    pub anchor: NaiveDate,
    pub frequency: f64,
    pub basis: Basis,
}

/// The coupon period around a date. Lengths are in days.
pub(super) struct Period {
    pub start: NaiveDate,
    pub end: NaiveDate,
    /// How many periods before the schedule's anchor it starts.
    pub coupons: i32,
    pub length: f64,
    pub elapsed: f64,
    pub left: f64,
}

/// The first two arguments, settlement and maturity.
pub(super) fn term(call: &mut Call) -> Calc<(NaiveDate, NaiveDate)> {
    let (settlement, maturity) = (call.date(0)?, call.date(1)?);
    require(settlement < maturity).map(|()| (settlement, maturity))
}

impl Schedule {
    /// Reads the frequency at `index`, and the basis after it.
    pub fn new(call: &mut Call, anchor: NaiveDate, index: usize) -> Calc<Schedule> {
        let frequency = call.whole(index)?;
        require([1.0, 2.0, 4.0].contains(&frequency))?;
        Ok(Schedule { anchor, frequency, basis: call.basis(index + 1)? })
    }

    /// The date so many periods before the anchor. If that ends its month, they all do.
    pub fn before(self, periods: i32) -> Calc<NaiveDate> {
        let date = add_months(self.anchor, f64::from(-periods) * 12.0 / self.frequency)?;
        Ok(if self.anchor == end_of_month(self.anchor) { end_of_month(date) } else { date })
    }

    pub fn around(self, date: NaiveDate) -> Calc<Period> {
        let estimate = (f64::from(months(date, self.anchor)) * self.frequency / 12.0).floor() as i32;
        let coupons = estimate + i32::from(self.before(estimate)? > date);
        let (start, end) = (self.before(coupons)?, self.before(coupons - 1)?);
        let length = match self.basis {
            Basis::Actual => days(start, end),
            Basis::Actual365 => 365.0 / self.frequency,
            _ => 360.0 / self.frequency,
        };
        let elapsed = self.basis.days(start, date);
        let left = if self.basis.has_30_day_months() { length - elapsed } else { days(date, end) };
        Ok(Period { start, end, coupons, length, elapsed, left })
    }

    /// The periods between two dates, parts of periods included.
    pub fn periods(self, from: NaiveDate, to: NaiveDate) -> Calc<f64> {
        let (first, last) = (self.around(from)?, self.around(to)?);
        let head = self.basis.days(from, to.min(first.end)) / first.length;
        let rest = f64::from(first.coupons - last.coupons - 1) + last.elapsed / last.length;
        Ok(if to <= first.end { head } else { head + rest })
    }
}

impl Period {
    /// The period of the settlement, given where the frequency stands among the arguments.
    pub fn of(call: &mut Call, index: usize) -> Calc<Period> {
        let (settlement, maturity) = term(call)?;
        Schedule::new(call, maturity, index)?.around(settlement)
    }
}
