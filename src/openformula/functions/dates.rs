//! Dates and times, as serial numbers.

use chrono::{Datelike, NaiveDate, Timelike};
use rustc_hash::FxHashSet;

use super::Body::Number;
use crate::openformula::calendar::{
    SECONDS_IN_A_DAY, add_days, add_months, days, days_360, end_of_month, ends_february, full_year, months,
};
use crate::openformula::eval::{Call, Origin};
use crate::openformula::value::{Calc, ErrorValue, Scalar, require};

functions! {
    /// The serial number of a date. Months and days roll over, and a year below 100 follows the null year.
    "DATE(year; month; day)" = Number(date), "2026; 3; 1" => "46082";
    /// Excel's `DATE`, which adds 1900 to a year below that.
    "COM.MICROSOFT.DATE(year; month; day)" = Number(excel_date), "126; 3; 1" => "46082";
    /// Whole years (`y`), months (`m`) or days (`d`) between dates; or what is left over (`ym`, `md`, `yd`).
    "DATEDIF(start; end; unit)" = Number(difference), r#""1990-06-15"; "2026-03-01"; "y""# => "35";
    /// The serial number of the date that a text spells.
    "DATEVALUE(text)" = Number(|c| spelt(c, |date, _| date)), r#""March 1, 2026""# => "46082";
    /// The day of the month.
    "DAY(date)" = Number(|c| Ok(c.date(0)?.day().into())), r#""2026-03-09""# => "9";
    /// The days from the start to the end.
    "DAYS(end; start)" = Number(|c| Ok(c.number(0)? - c.number(1)?)), r#""2026-03-01"; "2026-02-01""# => "28";
    /// The days between dates with 30 to each month, by the American method or the European.
    "DAYS360(start; end; european?)" = Number(days_of_360), r#""2026-02-01"; "2026-03-01""# => "30";
    /// The same day so many months later, or the last day of a shorter month.
    "EDATE(date; months)" = Number(|c| later(c).map(|date| c.serial(date))), r#"=DAY(EDATE("2026-01-31"; 1))"# => "28";
    /// The last day of the month so many months later.
    "EOMONTH(date; months)" = Number(|c| later(c).map(|date| c.serial(end_of_month(date)))),
        r#"=DAY(EOMONTH("2026-03-09"; 1))"# => "30";
    /// The hour, from 0 to 23.
    "HOUR(time)" = Number(|c| Ok(clock(c, 3)?.hour().into())), "0.75" => "18";
    /// The week of the year by ISO 8601.
    "ISOWEEKNUM(date)" = Number(|c| Ok(c.date(0)?.iso_week().week().into())), r#""2027-01-01""# => "53";
    /// The minute, from 0 to 59.
    "MINUTE(time)" = Number(|c| Ok(clock(c, 3)?.minute().into())), r#""12:45""# => "45";
    /// The month, from 1 to 12.
    "MONTH(date)" = Number(|c| Ok(c.date(0)?.month().into())), r#""2026-03-09""# => "3";
    /// The working days between dates, both included. `weekend` has seven values from Sunday, true for a day off.
    "NETWORKDAYS(start; end; holidays[]?; weekend[]?)" = Number(working_days), r#""2026-03-02"; "2026-03-09""# => "6";
    /// The date and time, in the time zone of the run.
    "NOW()" = Number(|c| Ok(c.eval.epoch().serial_of(c.eval.cells.host().local_now()))), "=NOW()>=TODAY()" => "TRUE";
    /// The nearest second, from 0 to 59.
    "SECOND(time)" = Number(|c| Ok(clock(c, 0)?.second().into())), r#""12:45:30""# => "30";
    /// A time or a duration, in days.
    "TIME(hours; minutes; seconds)" = Number(time), "36; 0; 0" => "1.5";
    /// Excel's `TIME`, which drops fractions and whole days.
    "COM.MICROSOFT.TIME(hours; minutes; seconds)" = Number(excel_time), "36; 0; 0" => "0.5";
    /// The part of a day that a text spells.
    "TIMEVALUE(text)" = Number(|c| spelt(c, |_, time| Some(time.unwrap_or(0.0).fract()))), r#""6:00 PM""# => "0.75";
    /// The date, in the time zone of the run.
    "TODAY()" = Number(|c| Ok(c.serial(c.eval.cells.host().local_now().date()))), "=HOUR(TODAY())" => "0";
    /// The day of the week. Type 1, the default, counts Sunday as 1; 2 Monday as 1; 3 Monday as 0; 11 to 17 Monday to
    /// Sunday as 1.
    "WEEKDAY(date; type?)" = Number(weekday), r#""2026-03-02"; 2"# => "1";
    /// The week of the year, where week 1 holds 1 January. The type is that of `WEEKDAY`, or 21 or 150 for ISO 8601.
    "WEEKNUM(date; type?)" = Number(week), r#""2026-01-04""# => "2";
    /// The date so many working days later. `weekend` is as for `NETWORKDAYS`.
    "WORKDAY(date; days; holidays[]?; weekend[]?)" = Number(working_day), r#"=DAY(WORKDAY("2026-03-06"; 1))"# => "9";
    /// The year.
    "YEAR(date)" = Number(|c| Ok(c.date(0)?.year().into())), "46082" => "2026";
    /// The years between dates. A basis of 0, the default, counts days as US 30/360; 1 as actual/actual; 2 as
    /// actual/360; 3 as actual/365; 4 as European 30/360.
    "YEARFRAC(start; end; basis?)" = Number(|c| Ok(c.basis(2)?.years(c.date(0)?, c.date(1)?))),
        r#""2026-01-01"; "2026-07-01""# => "0.5";
}

fn date_in(call: &mut Call, year: f64) -> Calc<f64> {
    let january = NaiveDate::from_ymd_opt(year as i32, 1, 1).filter(|_| year >= 0.0).ok_or(ErrorValue::Num)?;
    let date = add_days(add_months(january, call.whole(1)? - 1.0)?, call.whole(2)? - 1.0)?;
    Ok(call.serial(date))
}

fn date(call: &mut Call) -> Calc<f64> {
    match call.whole(0)? {
        year @ 0.0..100.0 => date_in(call, full_year(year as i32, call.eval.book.settings.null_year).into()),
        year => date_in(call, year),
    }
}

fn excel_date(call: &mut Call) -> Calc<f64> {
    let year = call.whole(0)?;
    date_in(call, if (0.0..1900.0).contains(&year) { year + 1900.0 } else { year })
}

fn time(call: &mut Call) -> Calc<f64> {
    let [hours, minutes, seconds] = call.numbers(0)?;
    Ok((hours * 3600.0 + minutes * 60.0 + seconds) / SECONDS_IN_A_DAY)
}

fn excel_time(call: &mut Call) -> Calc<f64> {
    let seconds = call.whole(0)? * 3600.0 + call.whole(1)? * 60.0 + call.whole(2)?;
    require(seconds >= 0.0).map(|()| seconds % SECONDS_IN_A_DAY / SECONDS_IN_A_DAY)
}

fn clock(call: &mut Call, places: u32) -> Calc<impl Timelike> {
    let serial = call.number(0)?;
    call.eval.epoch().moment(serial.rem_euclid(1.0), places)
}

fn spelt(call: &mut Call, part: fn(Option<f64>, Option<f64>) -> Option<f64>) -> Calc<f64> {
    let text = call.text(0)?;
    let found = call.eval.reader().moment(&text).and_then(|(date, time)| part(date, time));
    found.ok_or_else(|| call.eval.unreadable(&text, "a date or a time"))
}

fn later(call: &mut Call) -> Calc<NaiveDate> {
    add_months(call.date(0)?, call.whole(1)?)
}

fn difference(call: &mut Call) -> Calc<f64> {
    let (start, end, unit) = (call.date(0)?, call.date(1)?, call.text(2)?);
    require(start <= end)?;
    let whole_months = months(start, end) - i32::from(end.day() < start.day());
    let days_after = |months: i32| Ok(days(add_months(start, months.into())?, end));
    match unit.to_lowercase().as_str() {
        "y" => Ok((whole_months / 12).into()),
        "m" => Ok(whole_months.into()),
        "d" => days_after(0),
        "ym" => Ok((whole_months % 12).into()),
        "md" => days_after(whole_months),
        "yd" => days_after(whole_months / 12 * 12),
        _ => Err(call.eval.unreadable(&unit, "one of y, m, d, ym, md and yd")),
    }
}

fn days_of_360(call: &mut Call) -> Calc<f64> {
    let (start, end, european) = (call.date(0)?, call.date(1)?, call.logical_or(2, false)?);
    let start_day = if !european && ends_february(start) { 30 } else { start.day().min(30) };
    Ok(days_360(start, start_day, end, if european || start_day == 30 { end.day().min(30) } else { end.day() }))
}

/// Days since the start of the week, which the type of `WEEKDAY` sets.
fn into_week(date: NaiveDate, kind: f64) -> Calc<u32> {
    let first = match kind as u32 {
        1 => 6,
        2 | 3 => 0,
        kind @ 11..=17 => kind - 11,
        _ => return Err(ErrorValue::Num),
    };
    Ok((date.weekday().num_days_from_monday() + 7 - first) % 7)
}

fn weekday(call: &mut Call) -> Calc<f64> {
    let (date, kind) = (call.date(0)?, call.whole_or(1, 1.0)?);
    Ok(f64::from(into_week(date, kind)?) + f64::from(kind != 3.0))
}

fn week(call: &mut Call) -> Calc<f64> {
    let (date, kind) = (call.date(0)?, call.whole_or(1, 1.0)?);
    require(kind != 3.0)?;
    Ok(f64::from(match kind {
        21.0 | 150.0 => date.iso_week().week(),
        _ => (date.ordinal0() + 6 - into_week(date, kind)?) / 7 + 1,
    }))
}

struct Workdays {
    holidays: FxHashSet<NaiveDate>,
    /// From Sunday.
    days_off: [bool; 7],
}

impl Workdays {
    fn new(call: &mut Call) -> Calc<Workdays> {
        let mut week =
            Workdays { holidays: FxHashSet::default(), days_off: [true, false, false, false, false, false, true] };
        if call.has(2) {
            call.each(2..3, |eval, value, origin| {
                match (eval.number(&value), value) {
                    (Err(_), Scalar::Text(_)) if origin == Origin::Cell => {}
                    (serial, _) => week.holidays.extend([eval.epoch().date(serial?)?]),
                }
                Ok(())
            })?;
        }
        if call.has(3) {
            let flags: Vec<bool> = call.matrix(3)?.1.iter().map(|flag| *flag != 0.0).collect();
            week.days_off = flags.try_into().map_err(|_| ErrorValue::Value)?;
        }
        Ok(week)
    }

    fn has(&self, date: &NaiveDate) -> bool {
        !self.days_off[date.weekday().num_days_from_sunday() as usize] && !self.holidays.contains(date)
    }
}

fn working_days(call: &mut Call) -> Calc<f64> {
    let (start, end, week) = (call.date(0)?, call.date(1)?, Workdays::new(call)?);
    let span = days(start, end);
    call.eval.spend(span.abs() as usize)?;
    let count = start.min(end).iter_days().take(span.abs() as usize + 1).filter(|date| week.has(date)).count();
    Ok((count as f64).copysign(span))
}

fn working_day(call: &mut Call) -> Calc<f64> {
    let (mut date, count, week) = (call.date(0)?, call.whole(1)?, Workdays::new(call)?);
    require(count == 0.0 || week.days_off.contains(&false))?;
    let mut left = count.abs();
    while left > 0.0 {
        call.eval.spend(1)?;
        date = add_days(date, count.signum())?;
        left -= f64::from(week.has(&date));
    }
    Ok(call.serial(date))
}
