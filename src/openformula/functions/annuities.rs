//! Loans, savings and cash flows. Money paid out is negative.

use super::Body::Number;
use crate::math::annuity::{self, Due, net_present_value};
use crate::math::find_rate;
use crate::openformula::decimal::sum;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, divide, require};

functions! {
    /// The interest paid on a loan over some periods.
    "CUMIPMT(rate; periods; present; first; last; at_start)" = Number(|c| cumulative(c, Loan::interest)),
        "0.1; 2; 2100; 1; 2; 0" => "-320";
    /// The principal repaid on a loan over some periods.
    "CUMPRINC(rate; periods; present; first; last; at_start)" = Number(|c| cumulative(c, Loan::principal)),
        "0.1; 2; 2100; 1; 2; 0" => "-2100";
    /// The effective yearly rate of a nominal one that compounds so many times a year.
    "EFFECT(rate; times)" = Number(|c| compounding(c).map(|(rate, n)| (n * (rate / n).ln_1p()).exp_m1())),
        "0.1; 2" => "0.1025";
    /// The future value of equal payments. Each is due at the end of its period, unless `at_start` is 1.
    "FV(rate; periods; payment; present?; at_start?)" = Number(|c| solve(c, annuity::future_value)),
        "0.1; 2; -100" => "210";
    /// What a sum grows to at a series of rates.
    "FVSCHEDULE(principal; rates[])" = Number(scheduled), "100; {0.1;0.2}" => "132";
    /// The interest within one payment of a loan.
    "IPMT(rate; period; periods; present; future?; at_start?)" = Number(|c| in_period(c, Loan::interest)),
        "0.1; 1; 2; 2100" => "-210";
    /// The rate at which periodic cash flows have no net present value.
    "IRR(flows[]; guess?)" = Number(internal_rate), "{-100;110}" => "0.1";
    /// The interest in a period, from 0, of a loan whose principal is repaid in equal parts.
    "ISPMT(rate; period; periods; present)"
        = Number(|c| c.numbers(0).and_then(|[rate, k, n, loan]| Ok(loan * rate * (divide(k, n)? - 1.0)))),
        "0.1; 1; 4; 1000" => "-75";
    /// The rate of return when outlays are financed at one rate and income is reinvested at another.
    "MIRR(flows[]; finance_rate; reinvestment_rate)" = Number(modified_rate), "{-100;0;121}; 0.05; 0.05" => "0.1";
    /// The nominal yearly rate, compounded so many times a year, of an effective one.
    "NOMINAL(rate; times)" = Number(nominal), "0.1025; 2" => "0.1";
    /// The number of payments.
    "NPER(rate; payment; present; future?; at_start?)" = Number(|c| solve(c, annuity::periods)),
        "0.1; -1210; 2100" => "2";
    /// The present value of cash flows at the end of periods 1, 2 and so on.
    "NPV(rate; flows[]...)" = Number(|c| Ok(net_present_value(c.number(0)?, c.sequence(1..)?))),
        "0.1; 110; 242" => "300";
    /// The number of periods in which a sum grows to another.
    "PDURATION(rate; present; future)"
        = Number(|c| c.positive(0).map(|[rate, from, to]| (to / from).ln() / rate.ln_1p())), "0.1; 100; 121" => "2";
    /// The payment in each period of a loan.
    "PMT(rate; periods; present; future?; at_start?)"
        = Number(|c| c.positive::<1>(1).and_then(|_| solve(c, annuity::payment))), "0.1; 2; 2100" => "-1210";
    /// The principal within one payment of a loan.
    "PPMT(rate; period; periods; present; future?; at_start?)" = Number(|c| in_period(c, Loan::principal)),
        "0.1; 1; 2; 2100" => "-1000";
    /// The present value of equal payments.
    "PV(rate; periods; payment; future?; at_start?)" = Number(|c| solve(c, annuity::present_value)),
        "0.1; 2; -1210" => "2100";
    /// The rate for one period of a loan.
    "RATE(periods; payment; present; future?; at_start?; guess?)" = Number(rate), "2; -1210; 2100" => "0.1";
    /// The rate at which a sum grows to another.
    "RRI(periods; present; future)" = Number(growth_rate), "2; 100; 121" => "0.1";
    /// The yearly rate at which dated cash flows have no net present value.
    "XIRR(flows[]; dates[]; guess?)" = Number(dated_rate), "{-100;110}; {46082;46447}" => "0.1";
    /// The value of dated cash flows on the first date.
    "XNPV(rate; flows[]; dates[])" = Number(dated_value), "0.1; {-100;220}; {46082;46447}" => "100";
}

/// A search for a rate goes through the cash flows about this many times.
const PASSES_OF_A_SEARCH: usize = 30;

fn due(call: &mut Call, index: usize) -> Calc<Due> {
    Ok(if call.logical_or(index, false)? { Due::Start } else { Due::End })
}

fn solve(call: &mut Call, unknown: fn(f64, f64, f64, f64, Due) -> f64) -> Calc<f64> {
    let [rate, second, third, fourth] = call.numbers(0)?;
    Ok(unknown(rate, second, third, fourth, due(call, 4)?))
}

fn rate(call: &mut Call) -> Calc<f64> {
    let ([periods], [payment, present, future]) = (call.positive(0)?, call.numbers(1)?);
    call.eval.spend(PASSES_OF_A_SEARCH)?;
    annuity::rate(periods, payment, present, future, due(call, 4)?, call.number_or(5, 0.1)?).ok_or(ErrorValue::Num)
}

struct Loan {
    rate: f64,
    present: f64,
    payment: f64,
    due: Due,
}

impl Loan {
    fn new(rate: f64, periods: f64, present: f64, future: f64, due: Due) -> Loan {
        Loan { rate, present, payment: annuity::payment(rate, periods, present, future, due), due }
    }

    fn interest(&self, period: f64) -> f64 {
        let owed = annuity::future_value(self.rate, period - 1.0, self.payment, self.present, self.due);
        match self.due {
            Due::End => owed * self.rate,
            Due::Start if period == 1.0 => 0.0,
            Due::Start => owed * self.rate / (1.0 + self.rate),
        }
    }

    fn principal(&self, period: f64) -> f64 {
        self.payment - self.interest(period)
    }
}

fn in_period(call: &mut Call, part: fn(&Loan, f64) -> f64) -> Calc<f64> {
    let [rate, period, periods, present, future] = call.numbers(0)?;
    require((1.0..=periods).contains(&period))?;
    Ok(part(&Loan::new(rate, periods, present, future, due(call, 5)?), period))
}

fn cumulative(call: &mut Call, part: fn(&Loan, f64) -> f64) -> Calc<f64> {
    let [rate, periods, present] = call.positive(0)?;
    let (first, last, kind) = (call.whole(3)?, call.whole(4)?, call.number(5)?);
    require(1.0 <= first && first <= last && last <= periods && (kind == 0.0 || kind == 1.0))?;
    call.eval.spend((last - first) as usize)?;
    let loan = Loan::new(rate, periods, present, 0.0, due(call, 5)?);
    Ok(sum((first as u64..=last as u64).map(|period| part(&loan, period as f64))))
}

fn compounding(call: &mut Call) -> Calc<(f64, f64)> {
    let (rate, times) = (call.number(0)?, call.whole(1)?);
    require(rate >= 0.0 && times >= 1.0).map(|()| (rate, times))
}

fn nominal(call: &mut Call) -> Calc<f64> {
    let (rate, times) = compounding(call)?;
    require(rate > 0.0).map(|()| times * (rate.ln_1p() / times).exp_m1())
}

fn growth_rate(call: &mut Call) -> Calc<f64> {
    let ([periods], [present, future]) = (call.positive(0)?, call.numbers(1)?);
    Ok(divide(future, present)?.powf(periods.recip()) - 1.0)
}

fn scheduled(call: &mut Call) -> Calc<f64> {
    let principal = call.number(0)?;
    Ok(call.sequence(1..)?.iter().fold(principal, |value, rate| value * (1.0 + rate)))
}

/// The first argument's cash flows, which have a rate of return only if they go both ways.
fn two_way_flows(call: &mut Call) -> Calc<Vec<f64>> {
    let flows = call.sequence(..1)?;
    require(flows.iter().any(|flow| *flow > 0.0) && flows.iter().any(|flow| *flow < 0.0))?;
    call.eval.spend(flows.len().saturating_mul(PASSES_OF_A_SEARCH)).map(|()| flows)
}

fn internal_rate(call: &mut Call) -> Calc<f64> {
    let flows = two_way_flows(call)?;
    let worth = |rate: f64| flows.iter().rev().fold(0.0, |later, flow| flow + later / (1.0 + rate));
    find_rate(call.number_or(1, 0.1)?, worth).ok_or(ErrorValue::Num)
}

fn modified_rate(call: &mut Call) -> Calc<f64> {
    let (flows, [finance, reinvestment]) = (two_way_flows(call)?, call.numbers(1)?);
    let count = flows.len() as f64;
    let income =
        net_present_value(reinvestment, flows.iter().map(|flow| flow.max(0.0))) * (1.0 + reinvestment).powf(count);
    let outlay = net_present_value(finance, flows.iter().map(|flow| flow.min(0.0))) * (1.0 + finance);
    Ok((-income / outlay).powf((count - 1.0).recip()) - 1.0)
}

/// The worth of cash flows at any rate, given the argument that holds their dates.
fn dated(call: &mut Call, flows: Vec<f64>, index: usize) -> Calc<impl Fn(f64) -> f64 + use<>> {
    let dates = call.sequence(index..=index)?;
    let first = dates.first().filter(|_| dates.len() == flows.len()).ok_or(ErrorValue::Num)?.floor();
    let years: Vec<f64> = dates.iter().map(|date| (date.floor() - first) / 365.0).collect();
    require(years.iter().all(|years| *years >= 0.0))?;
    Ok(move |rate: f64| flows.iter().zip(&years).map(|(flow, years)| flow / (1.0 + rate).powf(*years)).sum())
}

fn dated_rate(call: &mut Call) -> Calc<f64> {
    let flows = two_way_flows(call)?;
    find_rate(call.number_or(2, 0.1)?, dated(call, flows, 1)?).ok_or(ErrorValue::Num)
}

fn dated_value(call: &mut Call) -> Calc<f64> {
    let (rate, flows) = (call.number(0)?, call.sequence(1..2)?);
    require(rate > -1.0)?;
    Ok(dated(call, flows, 2)?(rate))
}
