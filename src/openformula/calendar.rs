//! Serial numbers for dates, and the ways of counting days.

use chrono::{Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use super::decimal::snap;
use super::value::{Calc, ErrorValue};

pub(super) const SECONDS_IN_A_DAY: f64 = 86_400.0;

/// The date whose serial number is 0.
#[derive(Debug, Clone, Copy)]
pub(super) struct Epoch(pub NaiveDate);

impl Epoch {
    pub fn date(self, serial: f64) -> Calc<NaiveDate> {
        add_days(self.0, snap(serial).floor())
    }

    pub fn serial(self, date: NaiveDate) -> f64 {
        days(self.0, date)
    }

    pub fn serial_of(self, moment: NaiveDateTime) -> f64 {
        self.serial(moment.date()) + day_fraction(moment.time())
    }

    /// The moment, rounded to so many decimal places of a second.
    pub fn moment(self, serial: f64, places: u32) -> Calc<NaiveDateTime> {
        let scale = f64::from(10u32.pow(places.min(3)));
        let milliseconds = snap((serial - serial.floor()) * SECONDS_IN_A_DAY * scale).round() * 1000.0 / scale;
        Ok(add_days(self.0, serial.floor())?.and_time(NaiveTime::MIN) + TimeDelta::milliseconds(milliseconds as i64))
    }
}

pub(super) fn day_fraction(time: NaiveTime) -> f64 {
    (f64::from(time.num_seconds_from_midnight()) + f64::from(time.nanosecond()) / 1e9) / SECONDS_IN_A_DAY
}

fn supported(date: Option<NaiveDate>) -> Calc<NaiveDate> {
    date.filter(|date| (1..=9999).contains(&date.year())).ok_or(ErrorValue::Num)
}

pub(super) fn days(from: NaiveDate, to: NaiveDate) -> f64 {
    f64::from(to.num_days_from_ce() - from.num_days_from_ce())
}

pub(super) fn add_days(date: NaiveDate, days: f64) -> Calc<NaiveDate> {
    supported(TimeDelta::try_days(days as i64).and_then(|days| date.checked_add_signed(days)))
}

/// The same day of another month, or the last day if that month is shorter.
pub(super) fn add_months(date: NaiveDate, months: f64) -> Calc<NaiveDate> {
    let count = Months::new(months.abs() as u32);
    supported(if months < 0.0 { date.checked_sub_months(count) } else { date.checked_add_months(count) })
}

/// Whole calendar months from one date's month to the other's.
pub(super) fn months(from: NaiveDate, to: NaiveDate) -> i32 {
    (to.year() - from.year()) * 12 + to.month() as i32 - from.month() as i32
}

pub(super) fn end_of_month(date: NaiveDate) -> NaiveDate {
    date.with_day(date.num_days_in_month().into()).unwrap_or(date)
}

/// The year that one or two digits mean.
pub(super) fn full_year(year: i32, null_year: u16) -> i32 {
    let first = i32::from(null_year);
    first + (year - first).rem_euclid(100)
}

pub(super) fn ends_february(date: NaiveDate) -> bool {
    date.month() == 2 && date == end_of_month(date)
}

/// Days between two dates with 30 to each month, once their days of the month are changed to these.
pub(super) fn days_360(from: NaiveDate, from_day: u32, to: NaiveDate, to_day: u32) -> f64 {
    f64::from(months(from, to) * 30) + f64::from(to_day) - f64::from(from_day)
}

/// A convention for counting the days of a period and of a year.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Us30,
    Actual,
    Actual360,
    Actual365,
    European30,
}

impl Basis {
    pub fn numbered(number: f64) -> Calc<Basis> {
        let all = [Basis::Us30, Basis::Actual, Basis::Actual360, Basis::Actual365, Basis::European30];
        all.get(number as usize).copied().filter(|_| number >= 0.0).ok_or(ErrorValue::Num)
    }

    pub fn has_30_day_months(self) -> bool {
        matches!(self, Basis::Us30 | Basis::European30)
    }

    /// The days between two dates, in either order.
    pub fn days(self, one: NaiveDate, other: NaiveDate) -> f64 {
        let (from, to) = (one.min(other), one.max(other));
        match self {
            Basis::Us30 => {
                let to_30 = (from.day() >= 30 && to.day() == 31) || (ends_february(from) && ends_february(to));
                let from_day = if ends_february(from) { 30 } else { from.day().min(30) };
                days_360(from, from_day, to, if to_30 { 30 } else { to.day() })
            }
            Basis::European30 => days_360(from, from.day().min(30), to, to.day().min(30)),
            _ => days(from, to),
        }
    }

    /// The years between two dates, in either order.
    pub fn years(self, one: NaiveDate, other: NaiveDate) -> f64 {
        let year = match self {
            Basis::Actual => actual_year(one.min(other), one.max(other)),
            Basis::Actual365 => 365.0,
            _ => 360.0,
        };
        self.days(one, other) / year
    }
}

/// The length of a year for a period: the mean of its years if it is longer than one.
fn actual_year(from: NaiveDate, to: NaiveDate) -> f64 {
    let leap_days = || (from.year()..=to.year()).filter_map(|year| NaiveDate::from_ymd_opt(year, 2, 29));
    if (to.year(), to.month(), to.day()) > (from.year() + 1, from.month(), from.day()) {
        return 365.0 + leap_days().count() as f64 / f64::from(to.year() - from.year() + 1);
    }
    let leap =
        if from.year() == to.year() { from.leap_year() } else { leap_days().any(|day| (from..=to).contains(&day)) };
    if leap { 366.0 } else { 365.0 }
}
